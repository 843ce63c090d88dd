import type { SectionPlan } from '#shared/analysis/plan';
import type { SectionResult } from '#shared/analysis/search';
import { messageOf } from '#shared/base/input-error';
import { clamp } from '#shared/base/numbers';
import type { Progress } from '#shared/base/progress';
import type { Range } from '#shared/figures/style';
import type { LogValues } from '#shared/hmm/engine';
import type { RunJob } from '#shared/protocol/jobs';

/** The narrowest view, which still tells apart ToAs that are minutes apart. */
const LEAST_SPAN_DAYS = 0.02;
const ZOOM_GAPS = 12;
let searchCount = 0;

/** One section's set-up, its latest result, and where the user is looking in it. */
export class Section {
  plan: SectionPlan;
  /** The last search that finished. It stays, dimmed, while the next one runs. */
  result: SectionResult | null = $state.raw(null);
  /** Whether `result` comes from an earlier set-up than `plan`. */
  stale = $state(false);
  progress: Progress | null = $state.raw(null);
  problem: string | null = $state(null);
  pinnedGap = $state(0);
  private hoveredGap: number | null = $state(null);
  private zoom: Range | null = $state.raw(null);
  private key = '';
  private running: AbortController | null = null;

  constructor(
    private readonly run: RunJob,
    plan: SectionPlan,
  ) {
    this.plan = $state.raw(plan);
  }

  get spanMjd(): Range {
    const mjds = this.result?.mjds ?? this.plan.pulses.map(({ mjd }) => mjd);
    return [mjds[0], mjds[mjds.length - 1]];
  }

  get viewMjd(): Range {
    return this.zoom ?? this.spanMjd;
  }

  get zoomed(): boolean {
    return this.zoom !== null;
  }

  get cursorGap(): number {
    return this.hoveredGap ?? this.pinnedGap;
  }

  async search(plan: SectionPlan, threads: number): Promise<void> {
    this.running?.abort();
    const running = (this.running = new AbortController());
    const isLatest = (): boolean => this.running === running;
    const key = `search ${++searchCount}`;
    this.plan = plan;
    this.stale = true;
    this.problem = null;
    this.progress = { stage: 'Waiting', fraction: 0 };
    try {
      const onProgress = (progress: Progress): void =>
        void (isLatest() && (this.progress = progress));
      const options = { signal: running.signal, onProgress };
      const result = await this.run('search', { key, plan, engine: 'fast', threads }, options);
      if (isLatest()) this.show(key, result);
    } catch (error) {
      if (isLatest())
        this.problem = running.signal.aborted ? 'The search was cancelled.' : messageOf(error);
    }
    if (!isLatest()) return;
    this.running = null;
    this.progress = null;
  }

  cancel(): void {
    this.running?.abort();
  }

  joint({ model, jumps }: SectionResult, gap: number): Promise<LogValues> {
    return this.run('joint', { key: this.key, model, jumps: jumps.map((jump) => jump.gap), gap });
  }

  /** Shows these dates, or as near as the section allows. Null shows it all. */
  view(range: Range | null): void {
    const [first, last] = this.spanMjd;
    const days = range ? Math.max(LEAST_SPAN_DAYS, range[1] - range[0]) : Infinity;
    const from = range ? clamp(range[0], first, last - days) : first;
    this.zoom = days < last - first ? [from, from + days] : null;
  }

  /** Zooms by a factor about a date, which stays where it is. */
  zoomBy(factor: number, aboutMjd = this.middleOf(this.pinnedGap)): void {
    const [from, to] = this.viewMjd;
    this.view([aboutMjd - (aboutMjd - from) / factor, aboutMjd + (to - aboutMjd) / factor]);
  }

  zoomToCursor(): void {
    const mjds = this.result?.mjds;
    if (!mjds) return;
    const at = (toa: number): number => mjds[clamp(toa, 0, mjds.length - 1)];
    this.view([at(this.cursorGap - ZOOM_GAPS), at(this.cursorGap + 1 + ZOOM_GAPS)]);
  }

  /** Moves the cursor for as long as the pointer is over the plots. */
  hover(gap: number | null): void {
    this.hoveredGap = gap;
  }

  /** Puts the cursor on a gap, and brings it into view. */
  pin(gap: number): void {
    if (!this.result) return;
    this.pinnedGap = clamp(gap, 0, this.result.mjds.length - 2);
    this.hoveredGap = null;
    const [from, to] = this.viewMjd;
    const [start, end] = this.result.mjds.slice(this.pinnedGap);
    const middle = this.middleOf(this.pinnedGap);
    if (end < from || start > to) this.view([middle - (to - from) / 2, middle + (to - from) / 2]);
  }

  private middleOf(gap: number): number {
    const [start, end] = this.result?.mjds.slice(gap) ?? this.spanMjd;
    return (start + end) / 2;
  }

  private show(key: string, result: SectionResult): void {
    const sameGaps = result.mjds.length === this.result?.mjds.length;
    this.key = key;
    this.result = result;
    this.stale = false;
    this.view(this.zoom);
    this.pin(sameGaps ? this.pinnedGap : (result.jumps[0]?.gap ?? 0));
  }
}
