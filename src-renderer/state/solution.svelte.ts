// The timing solution that is on screen. An edit to the pins is applied to it at once, and the search's
// own answer takes its place when that comes.

import { measuredEpochs } from '#shared/analysis/analyse';
import type { SpanGlitch, SpanOffset } from '#shared/analysis/whole-span';
import { clamp, lastAtOrBelow } from '#shared/base/numbers';
import { hashOf, inputHash, sourceHash } from '#shared/project/hash';
import type { JobRequest, JobResult } from '#shared/protocol/jobs';
import type { ParameterRow } from '#shared/protocol/project-jobs';
import { glitchPinIn, isWithin, middleMjd, type GlitchPin, type Span } from '#shared/solution/pins';
import type { Analysis } from './analysis.svelte';
import type { CandidateState } from './candidate.svelte';
import type { ProjectDocument } from './document.svelte';
import type { Focus } from './focus.svelte';
import { Task, whenever, type AnyTask } from './task.svelte';

/** With hashes of what it was made from. */
export type Shown = JobResult<'wholeSpan'> & {
  key: string;
  /** Of which ToAs are used, and of those with the par file and the DM model. */
  toasKey: string;
  dataKey: string;
  pinsKey: string;
  /** Of the search's solution. A quick refit has none. */
  solutionKey?: string;
};

export interface ShownGlitch extends SpanGlitch {
  candidate?: CandidateState;
  pin?: GlitchPin;
}

export interface Gap extends Span {
  /** The place of the observation that ends it. */
  end: number;
}

export class ShownSolution {
  readonly fitting = new Task<Shown>();
  readonly listing = new Task<ParameterRow[]>();
  /** The ln evidence before the last edit. Null if that changed the ToAs, which leaves nothing to compare. */
  private lnEvidenceBefore: number | null = $state(null);
  private move: (Span & { shown: Shown | null }) | null = $state.raw(null);

  private readonly pins = $derived.by(() => this.document.project.pins);
  private readonly pinsKey = $derived(hashOf(this.pins));
  private readonly inputKey = $derived.by(() => inputHash(this.document.project));
  private readonly toasKey = $derived.by(() => {
    const { opened, masked } = this.analysis;
    const { averageHours } = this.document.project.preparation;
    return hashOf([opened.table.mjd.length, [...masked.keys()], averageHours]);
  });
  private readonly dataKey = $derived.by(() => {
    const { source, preparation } = this.document.project;
    return hashOf([sourceHash(source), preparation, this.toasKey]);
  });

  /** The latest, which may lag the last edit. Null if no ToAs are phase-connected. */
  readonly shown: Shown | null = $derived.by(() =>
    this.analysis.planning.current?.solution === null ? null : this.fitting.value,
  );
  readonly isStale = $derived(
    this.shown?.dataKey !== this.dataKey || this.shown.pinsKey !== this.pinsKey,
  );
  /** Whether it is the one that would be exported. */
  readonly isSettled = $derived.by(
    () => this.shown?.key === hashOf([this.analysis.settling.current?.key, this.dataKey]),
  );
  readonly lnEvidenceChange = $derived(
    this.shown && !this.isStale && this.lnEvidenceBefore !== null
      ? this.shown.lnEvidence - this.lnEvidenceBefore
      : null,
  );

  /** Each at its measured epoch, once that is known. */
  readonly glitches: ShownGlitch[] = $derived.by(() =>
    (this.shown?.glitches ?? []).map((glitch) => {
      const { gap } = glitch;
      const candidate = this.analysis.candidates.find(({ before, after }) =>
        isWithin({ fromMjd: before, toMjd: after }, middleMjd(gap)),
      );
      const pin = glitchPinIn(this.pins, gap);
      const measuredMjd = pin && !pin.isEpochFree ? pin.mjd : candidate?.measurement?.epochMjd;
      const epochMjd = measuredMjd && isWithin(gap, measuredMjd) ? measuredMjd : glitch.epochMjd;
      return { ...glitch, epochMjd, candidate, pin };
    }),
  );

  /** The gap at the cursor, and what is in it. */
  readonly gap: Gap | null = $derived.by(() => {
    const { move } = this;
    const { cursorMjd } = this.focus;
    const isOnItsWay = move?.shown === this.shown && move.toMjd === cursorMjd;
    return cursorMjd === null ? null : this.gapAt(isOnItsWay ? move.fromMjd : cursorMjd);
  });
  readonly glitch = $derived(this.glitches.find(({ gap }) => this.isAtCursor(gap)));
  readonly isBroken = $derived(this.shown?.breaks.some((gap) => this.isAtCursor(gap)) ?? false);
  readonly offset: SpanOffset | undefined = $derived(
    this.shown?.offsets.find((offset) => 'gap' in offset && this.isAtCursor(offset.gap)),
  );
  /** Whether the phase is free to step there, so that the gap's whole turns mean nothing. */
  readonly hasStep = $derived(this.isBroken || Boolean(this.glitch ?? this.offset));

  constructor(
    private readonly document: ProjectDocument,
    private readonly analysis: Analysis,
    private readonly focus: Focus,
  ) {}

  get tasks(): AnyTask[] {
    return [this.fitting, this.listing];
  }

  /** The gap that holds a date, or failing that the one before. Null outside the numbered ToAs. */
  gapAt(mjd: number): Gap | null {
    const { gaps = [], data: { mjds = [] } = {} } = this.shown ?? {};
    if (!(mjd > mjds[0] && mjd < mjds[mjds.length - 1])) return null;
    return this.gapNumbered(lastAtOrBelow(gaps, lastAtOrBelow(mjds, mjd) + 1));
  }

  gapBeside(gap: Span, by: 1 | -1): Gap | null {
    const own = this.gapAt(middleMjd(gap));
    return own && this.gapNumbered((this.shown?.gaps.indexOf(own.end) ?? 0) + by);
  }

  pick({ candidate, gap }: ShownGlitch): void {
    if (candidate) this.focus.showCandidate(candidate, false);
    this.focus.cursorMjd = middleMjd(gap);
  }

  /** Takes the cursor along with a glitch that is moved, when the next fit shows it there. */
  followMove(from: Span, to: Span): void {
    this.move = { fromMjd: middleMjd(from), toMjd: middleMjd(to), shown: this.shown };
    this.focus.cursorMjd = this.move.toMjd;
  }

  stepCursor(by: 1 | -1): void {
    const { solution: viewport } = this.focus;
    const next = this.gap
      ? this.gapBeside(this.gap, by)
      : (this.gapAt((viewport.mjd[0] + viewport.mjd[1]) / 2) ?? this.gapNumbered(0));
    if (next) viewport.reveal((this.focus.cursorMjd = middleMjd(next)));
  }

  /** Keeps in step with the project, for as long as the calling effect lives. */
  follow(): void {
    whenever(
      () => this.inputKey,
      () => {
        const last = this.fitting.value;
        this.lnEvidenceBefore = last?.toasKey === this.toasKey ? last.lnEvidence : null;
      },
    );
    whenever(
      () => [this.analysis.settling.current, this.analysis.planning.current, this.inputKey],
      () => this.wantFitting(),
    );
    whenever(
      () => this.parametersRequest(),
      (wanted) => {
        if (!wanted) return this.listing.drop();
        const { key, request } = wanted;
        this.listing.want(key, (options) => this.analysis.run('parameters', request, options), {
          urgent: true,
        });
      },
    );
    $effect.pre(() => () => this.tasks.forEach((task) => task.drop()));
  }

  private gapNumbered(n: number): Gap | null {
    const { gaps = [], data: { mjds = [] } = {} } = this.shown ?? {};
    const end = gaps[clamp(n, 0, gaps.length - 1)];
    return end === undefined ? null : { end, fromMjd: mjds[end - 1], toMjd: mjds[end] };
  }

  private isAtCursor({ toMjd }: Span): boolean {
    return toMjd === this.gap?.toMjd;
  }

  /** The best that can be had: the settled solution, the plan's, or the one on screen with the new pins. */
  private wantFitting(): void {
    const { settling, planning } = this.analysis;
    const [settled, planned, last] = [settling.current, planning.current, this.fitting.value];
    const { pins, pinsKey, dataKey, toasKey } = this;
    const want = (key: string, request: JobRequest<'wholeSpan'>): void =>
      this.fitting.want(
        key,
        async (options) => {
          const result = await this.analysis.run('wholeSpan', request, options);
          return { ...result, key, dataKey, pinsKey, toasKey, solutionKey: planned?.solutionKey };
        },
        { urgent: true },
      );
    if (settled?.solution) want(hashOf([settled.key, dataKey]), { solution: settled.solution });
    // While a verdict is being settled, going back to the plan's would flash up its vetoed glitches.
    else if (planned?.solution && last?.solutionKey !== planned.solutionKey) {
      want(hashOf([planned.solutionKey, dataKey]), { solution: planned.solution });
    } else if (!planned && last?.dataKey === dataKey && last.pinsKey !== pinsKey) {
      want(hashOf([last.key, pinsKey]), { solution: last.solution, pins });
    } else this.fitting.drop();
  }

  private parametersRequest(): { key: string; request: JobRequest<'parameters'> } | null {
    const { settling, candidates, request } = this.analysis;
    const { view, solutionPane } = this.focus;
    const settled = settling.current;
    if (view !== 'solution' || solutionPane !== 'parameters' || !settled?.solution) return null;
    // The glitches are put at their measured epochs once all of those are known.
    const isMeasured = candidates.every(({ fit }) => !fit.progress);
    const epochMjds = isMeasured ? measuredEpochs(candidates.map(({ outcome }) => outcome)) : [];
    return {
      key: hashOf([settled.key, epochMjds]),
      request: { ...request, solution: settled.solution, epochMjds },
    };
  }
}
