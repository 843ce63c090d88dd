// From the project to its results. Each stage says what it wants by a hash of its inputs, so an
// edit reruns just what it touches, and undoing it finds the old results still there.

import { refusedMjds, unlistedWarnings } from '#shared/analysis/analyse';
import { withListings } from '#shared/analysis/listed';
import { candidatesOf, type Candidate } from '#shared/detect/candidate';
import { columnAt, type Cells } from '#shared/figures/heatmap';
import { marginalCells } from '#shared/figures/panels/posterior';
import { hashOf, sourceHash } from '#shared/project/hash';
import { maskedToas } from '#shared/project/masks';
import { matchByDate } from '#shared/project/reviews';
import type { Review, Source } from '#shared/project/schema';
import {
  forPlanning,
  haveSameDates,
  isSection,
  searchChoices,
  sectionOver,
  type SectionSetUp,
} from '#shared/project/sections';
import type { JobRequest, RunJob } from '#shared/protocol/jobs';
import { SOURCE_KEY, type Opened, type Planned } from '#shared/protocol/project-jobs';
import { threadsForEach } from '#shared/protocol/run-in-pool';
import { noticedIn } from '#shared/report/notices';
import type { Preparation } from '#shared/solution/sessions';
import { nextTask } from '../host/next-task';
import type { ProjectDocument } from './document.svelte';
import { wantFit, wantSettling, wantVetoes, type Settled } from './candidate-work';
import { CandidateState } from './candidate.svelte';
import type { Preferences } from './preferences.svelte';
import { carriedOver, type Section } from './section.svelte';
import { Task, whenever, type AnyTask } from './task.svelte';

/** With the ToAs that it is for, and the DM model that its residuals have had taken off. */
type Plan = Planned & { sourceKey: string; dm: Preparation['dm'] };

const CELLS_PER_TASK = 500_000;

/** The first drawing of a posterior would read its millions of cells in one go. */
async function readAhead(cells: Cells): Promise<void> {
  const columnsPerTask = Math.ceil(CELLS_PER_TASK / cells.yEdges.length);
  for (let i = cells.xEdges.length - 2; i >= 0; i--) {
    columnAt(cells, i);
    if (i % columnsPerTask === 0) await nextTask();
  }
}

export class Analysis {
  readonly opening = new Task<Opened>();
  readonly planning = new Task<Plan>();
  sections: Section[] = $state.raw([]);
  /** In time order. */
  candidates: CandidateState[] = $state.raw([]);
  /** The solution, with the candidates that stand and without the rest. */
  readonly settling = new Task<Settled>();
  /** What the user is looking at, whose work goes first. */
  watched: () => { section?: Section; candidate?: CandidateState } = () => ({});

  private readonly source = $derived.by(() => this.document.project.source);
  private readonly masks = $derived.by(() => this.document.project.masks);
  private readonly maskRules = $derived.by(() => this.document.project.maskRules);
  private readonly reviews = $derived.by(() => this.document.project.reviews);
  private readonly setUps = $derived.by(() => this.document.project.setUps);
  private readonly sourceKey = $derived(this.keyOf(this.source));

  readonly opened: Opened = $derived.by(() => this.opening.value ?? this.first);
  readonly masked = $derived(
    maskedToas({ masks: this.masks, maskRules: this.maskRules }, this.opened.table),
  );
  /** The latest plan, if it is for these ToAs. */
  readonly plan = $derived(
    this.planning.value?.sourceKey === this.sourceKey ? this.planning.value : null,
  );
  readonly isAutomatic = $derived(!this.setUps.every(isSection));
  /** The project's own list of sections, or else the one that the plan has cut. */
  readonly listed: SectionSetUp[] = $derived.by(() => {
    const planned = this.planning.value?.sections ?? [];
    if (!this.setUps.every(isSection)) {
      return planned.map(({ plan, range }) => sectionOver(range.fromMjd, range.toMjd, plan.setUp));
    }
    return this.setUps.flatMap((setUp) => {
      const parts = planned.filter(
        ({ plan, range }) => haveSameDates(plan.setUp, setUp) && !haveSameDates(range, setUp),
      );
      return parts.length > 0 ? parts.map(({ range }) => ({ ...setUp, ...range })) : setUp;
    });
  });
  private readonly searchedCandidates = $derived(
    this.candidates.filter(({ section }) => section.search.current),
  );
  private readonly isAwaiting = $derived(this.awaited.length > 0);
  private readonly refusedMjds = $derived(
    refusedMjds(this.sections.flatMap(({ plan }) => plan ?? [])),
  );
  /** The candidates, each with all that is known of it, as the command line would give them. */
  readonly outcomes = $derived(
    withListings(
      this.candidates.map(({ outcome }) => outcome),
      this.plan?.listed ?? null,
    ),
  );
  /** A listed glitch is not called missed while a candidate may yet come. */
  readonly noticed = $derived(noticedIn(this.plan, this.isAwaiting ? undefined : this.outcomes));
  private readonly matchedReviews = $derived(matchByDate(this.candidates, this.reviews));
  /** Verdicts and notes on events that the search no longer finds. */
  readonly unmatchedReviews = $derived(
    this.reviews.filter((review) => !this.matchedReviews.includes(review)),
  );

  constructor(
    readonly run: RunJob,
    private readonly preferences: Preferences,
    private readonly document: ProjectDocument,
    private readonly first: Opened,
  ) {
    this.remember(document.project.source, first);
  }

  /** What the jobs that work from the ToAs take. */
  get request(): JobRequest<'planSource'> {
    const { preparation, pins } = this.document.project;
    return {
      key: SOURCE_KEY,
      source: this.source,
      preparation: { ...preparation, pins, masked: [...this.masked.keys()] },
      setUps: this.isAutomatic ? this.setUps : this.setUps.map(forPlanning),
    };
  }

  /** What the solution waits for before it is settled. A search that is held or has failed is not awaited. */
  get awaited(): AnyTask[] {
    return [
      ...this.sections
        .map(({ search }) => search)
        .filter(({ progress, cancelled }) => progress || cancelled),
      ...this.searchedCandidates
        .filter(({ isDecided }) => !isDecided)
        .flatMap(({ vetoTasks }) => Object.values(vetoTasks)),
    ];
  }

  /** Of the solution's glitches that are no candidates, once every section is searched. */
  get unlistedWarnings(): string[] {
    const planned = this.planning.current;
    if (!planned || this.sections.some(({ plan, search }) => plan && !search.current)) return [];
    const found = this.candidates.map(({ found }) => found);
    return unlistedWarnings(planned.glitches, found, this.refusedMjds);
  }

  get tasks(): AnyTask[] {
    return [
      this.opening,
      this.planning,
      ...this.sections.map(({ search }) => search),
      this.settling,
      ...this.candidates.flatMap(({ tasks }) => tasks),
    ];
  }

  /** Whether every result is there, and is for the project as it stands. */
  get isComplete(): boolean {
    return this.tasks.every(({ progress, halted }) => !progress && !halted);
  }

  listingOf(candidate: CandidateState): Candidate['listed'] {
    const outcome = this.outcomes[this.candidates.indexOf(candidate)];
    return outcome && candidate.stands ? outcome.listed : undefined;
  }

  isStale(section: Section): boolean {
    return !this.planning.current || !section.search.current;
  }

  /** Saves reading again a source that has just been read. */
  remember(source: Source, opened: Opened): void {
    this.opening.remember(this.keyOf(source), opened);
  }

  /** Starts all that was held, cancelled or has failed. */
  resume(): void {
    for (const task of this.tasks) if (task.halted) task.start();
  }

  /** Keeps the results in step with the project, for as long as the calling effect lives. */
  follow(): void {
    whenever(
      () => ({ key: this.sourceKey, source: this.source }),
      ({ key, source }) => {
        const request = { key: SOURCE_KEY, source, gather: false };
        this.opening.want(key, (options) => this.run('openSource', request, options), {
          urgent: true,
        });
      },
    );
    whenever(
      () => ({
        request: this.opening.current && this.request,
        catalogue: this.preferences.settings.catalogue,
      }),
      ({ request }) => (request ? this.wantPlan(request) : this.planning.drop()),
    );
    whenever(
      () => [this.listed, this.planning.current, this.watched().section],
      () => this.wantSearches(),
    );
    whenever(
      () => this.sections.map(({ result }) => result),
      (results) => this.carryOverCandidates(candidatesOf(results)),
    );
    $effect.pre(() => {
      const { candidate: watched } = this.watched();
      for (const candidate of this.candidates) {
        wantVetoes(this.run, candidate, this.planning.current, candidate === watched);
      }
    });
    $effect.pre(() => {
      const planned = this.isAwaiting ? null : this.planning.current;
      wantSettling(this.run, this.settling, planned, this.searchedCandidates, this.refusedMjds);
    });
    $effect.pre(() => {
      const { candidate: watched } = this.watched();
      for (const candidate of this.candidates) {
        wantFit(this.run, candidate, this.settling.current, candidate === watched);
      }
    });
    $effect.pre(() => () => this.tasks.forEach((task) => task.drop()));
  }

  private keyOf(source: Source): string {
    return hashOf([sourceHash(source), this.preferences.settings.ephemeris]);
  }

  private wantPlan(request: JobRequest<'planSource'>): void {
    const { sourceKey } = this;
    const { preparation, setUps } = request;
    this.planning.want(
      hashOf([sourceKey, preparation, setUps, this.preferences.settings.catalogue]),
      async (options) => ({
        ...(await this.run('planSource', request, options)),
        sourceKey,
        dm: preparation.dm,
      }),
      { urgent: true },
    );
  }

  private wantSearches(): void {
    const old = this.sections;
    const sections = carriedOver(old, this.listed);
    for (const section of old) if (!sections.includes(section)) section.search.drop();
    if (sections.length !== old.length || sections.some((section, i) => section !== old[i])) {
      this.sections = sections;
    }

    const planned = this.planning.current;
    if (!planned) return;
    const threads = threadsForEach(sections.length, this.preferences.cores);
    const unclaimed = [...planned.sections];
    for (const section of sections) {
      const index = unclaimed.findIndex(({ range }) => haveSameDates(range, section.setUp));
      if (index < 0) {
        // It has too few ToAs, and the plan's warnings say so.
        section.search.drop();
        section.plan = section.search.value = null;
        continue;
      }
      const [claimed] = unclaimed.splice(index, 1);
      const choices = searchChoices(section.setUp);
      const key = hashOf([claimed.key, choices]);
      const plan = (section.plan = {
        ...claimed.plan,
        setUp: { ...claimed.plan.setUp, ...choices },
      });
      section.search.want(
        key,
        async (options) => {
          const result = await this.run('search', { key, plan, engine: 'fast', threads }, options);
          await readAhead(marginalCells(result, 'f'));
          return { key, plan, result };
        },
        {
          urgent: section === this.watched().section && section.result !== null,
          held: !this.preferences.rerun,
        },
      );
    }
  }

  private carryOverCandidates(found: Candidate[]): void {
    const old = this.candidates;
    const reviewOf = (candidate: CandidateState): Review | undefined =>
      this.matchedReviews[this.candidates.indexOf(candidate)];
    this.candidates = matchByDate(found, old).map((known, i) => {
      const section = this.sections[found[i].section];
      known?.moveTo(found[i], section);
      return known ?? new CandidateState(found[i], section, this.document, reviewOf);
    });
    for (const gone of old) {
      if (!this.candidates.includes(gone)) gone.tasks.forEach((task) => task.drop());
    }
  }
}
