import { untrack } from 'svelte';
import { cadenceDesign } from '#shared/limits/cadences';
import type { Design } from '#shared/limits/design';
import type { Experiment } from '#shared/limits/injection';
import { curvesFor, limitOptionsFor, type LimitChoices } from '#shared/limits/limits';
import { extent } from '#shared/base/numbers';
import type { Analysis } from './analysis.svelte';
import type { ProjectDocument } from './document.svelte';
import { SectionLimits } from './section-limits.svelte';
import type { Section } from './section.svelte';
import { Task, type AnyTask } from './task.svelte';
import type { Trials } from './trials.svelte';

interface Run {
  kind: 'limits' | 'cadences';
  rows: SectionLimits[];
  /** Of those rows when it began. */
  hashes: string;
}

const NO_CHOICES: LimitChoices = {};
const hashesOf = (rows: SectionLimits[]): string => rows.map(({ hash }) => hash).join();

/** The upper limits of a project. They are costly, so they run only when they are asked for. */
export class Limits {
  readonly task = new Task<boolean>();
  /** The last that was asked for. */
  run: Run | null = $state.raw(null);
  private readonly known = new WeakMap<Section, SectionLimits>();
  private runCount = 0;

  readonly choices = $derived.by(() => this.document.project.limits ?? NO_CHOICES);
  readonly options = $derived.by(() => {
    const { redNoise: fromPar, table } = this.analysis.opened;
    const [first, last] = extent(table.mjd);
    // The par file may have been replaced by one with no such lines.
    const redNoise = this.choices.redNoise === 'par' ? 'auto' : this.choices.redNoise;
    return limitOptionsFor({ ...this.choices, redNoise }, fromPar, last - first);
  });
  /** One for each section. */
  readonly rows = $derived.by(() => this.analysis.sections.map((section) => this.of(section)));

  /** Whether the file came with trials, and none of them is for the project as it now stands. */
  readonly areOutOfDate = $derived.by(
    () =>
      !!this.document.project.trials?.curves.length &&
      !this.task.progress &&
      this.rows.every(({ limit, section }) => !limit && !section.search.progress),
  );

  constructor(
    readonly trials: Trials,
    private readonly document: ProjectDocument,
    private readonly analysis: Analysis,
  ) {}

  get tasks(): AnyTask[] {
    return [this.task, ...this.rows.map(({ quietTask }) => quietTask)];
  }

  of(section: Section): SectionLimits {
    const row =
      this.known.get(section) ?? new SectionLimits(section, this.trials, () => this.options);
    this.known.set(section, row);
    return row;
  }

  choose(change: LimitChoices): void {
    this.document.edit('Change the injections', (project) => ({
      ...project,
      limits: { ...project.limits, ...change },
    }));
  }

  /** Goes on from whatever trials these sections already have. */
  runLimits(rows: SectionLimits[]): void {
    const experiments = rows.flatMap(({ experiment }) => experiment ?? []);
    this.start('limits', rows, experiments, rows[0].design);
  }

  runCadences(row: SectionLimits): void {
    const experiments = row.atCadences.map(({ experiment }) => experiment);
    this.start('cadences', [row], experiments, cadenceDesign(row.design));
  }

  /** Ends a run that an edit has made pointless, and all of them when the calling effect ends. */
  follow(): void {
    $effect.pre(() => {
      const { run } = this;
      if (
        !run ||
        (hashesOf(run.rows) === run.hashes && run.rows.every((row) => this.rows.includes(row)))
      ) {
        return;
      }
      untrack(() => this.task.drop());
      this.run = null;
    });
    // So that a row has its last limit to show after a change, even if the tab was never open.
    $effect.pre(() => this.rows.forEach(({ shown }) => shown));
    $effect.pre(() => () => this.tasks.forEach((task) => task.drop()));
  }

  private start(
    kind: Run['kind'],
    rows: SectionLimits[],
    experiments: Experiment[],
    design: Design,
  ): void {
    const { trials } = this;
    this.run = { kind, rows, hashes: hashesOf(rows) };
    this.task.want(String(++this.runCount), async ({ signal, onProgress }) => {
      const host = { runner: trials.runner(signal), store: trials, onProgress };
      await curvesFor(experiments, design, host).finally(() => trials.touch());
      return true;
    });
  }
}
