import { clamp } from '#shared/base/numbers';
import type { Range } from '#shared/figures/style';

/** The narrowest view, which still tells apart ToAs that are seconds apart. */
const LEAST_SPAN_DAYS = 0.002;

export function zoomedAbout([low, high]: Range, factor: number, about: number): Range {
  return [about - (about - low) / factor, about + (high - about) / factor];
}

/** What a pointer can change of one pair of axes. */
export interface Zoomable {
  showX(range: Range): void;
  showY(range: Range): void;
  reset(): void;
}

/** The dates that a stack of panels shows, and the range of any panel that the user has set. */
export class Viewport {
  y: Record<string, Range | undefined> = $state.raw({});
  private x: Range | null = $state.raw(null);
  /** It keeps its identity while its dates stay the same, so that nothing is redrawn in vain. */
  readonly mjd: Range = $derived.by(() => [this.from, this.to]);
  private readonly from = $derived.by(() => this.within(this.x)[0]);
  private readonly to = $derived.by(() => this.within(this.x)[1]);

  constructor(private readonly bounds: () => Range) {}

  get zoomed(): boolean {
    return this.x !== null || Object.keys(this.y).length > 0;
  }

  /** Shows these dates, or as near as the bounds allow. */
  show(range: Range): void {
    const [[from, to], [first, last]] = [this.within(range), this.bounds()];
    this.x = from > first || to < last ? [from, to] : null;
  }

  zoomBy(factor: number, aboutMjd = (this.from + this.to) / 2): void {
    this.show(zoomedAbout(this.mjd, factor, clamp(aboutMjd, this.from, this.to)));
  }

  /** Pans to a date if it is out of view. */
  reveal(mjd: number): void {
    const half = (this.to - this.from) / 2;
    if (mjd < this.from || mjd > this.to) this.show([mjd - half, mjd + half]);
  }

  reset(): void {
    this.x = null;
    this.resetY();
  }

  resetY(): void {
    this.y = {};
  }

  panel(name: string): Zoomable {
    return {
      showX: (range) => this.show(range),
      showY: (range) => (this.y = { ...this.y, [name]: range }),
      reset: () => this.reset(),
    };
  }

  private within(range: Range | null): Range {
    const [first, last] = this.bounds();
    const days = range ? Math.max(LEAST_SPAN_DAYS, range[1] - range[0]) : Infinity;
    if (!range || days >= last - first) return [first, last];
    const from = clamp(range[0], first, last - days);
    return [from, from + days];
  }
}
