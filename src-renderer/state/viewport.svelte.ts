import { clamp } from '#shared/base/numbers';
import type { Area } from '#shared/figures/areas';
import type { Figure } from '#shared/figures/figure';
import type { Range } from '#shared/figures/style';

/** The narrowest view, which still tells apart ToAs that are seconds apart. */
const LEAST_SPAN_DAYS = 0.002;
const LEAST_SHARE = 1e-5;

/** A range moved to lie within bounds, or the bounds themselves if it is too wide for them. */
function keptWithin(bounds: Range, [low, high]: Range, leastSpan: number): Range {
  const span = Math.max(leastSpan, high - low);
  if (span >= bounds[1] - bounds[0]) return bounds;
  const from = clamp(low, bounds[0], bounds[1] - span);
  return [from, from + span];
}

export function zoomedAbout([low, high]: Range, factor: number, about: number): Range {
  return [about - (about - low) / factor, about + (high - about) / factor];
}

const WHEEL_PIXELS_PER_E_FOLD = 400;

/** A turn of the wheel zooms in by a factor, unless it is sideways: then it pans by some pixels. */
export function wheelMove({
  deltaX,
  deltaY,
  shiftKey,
}: WheelEvent): { pixels: number } | { factor: number } {
  return shiftKey || Math.abs(deltaX) > Math.abs(deltaY)
    ? { pixels: deltaX || deltaY }
    : { factor: Math.exp(-deltaY / WHEEL_PIXELS_PER_E_FOLD) };
}

export const shifted = ([low, high]: Range, fraction: number): Range => [
  low + fraction * (high - low),
  high + fraction * (high - low),
];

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
    return range ? keptWithin(this.bounds(), range, LEAST_SPAN_DAYS) : this.bounds();
  }
}

/** The zoom of figures that choose their own ranges. Axes with the same whole range move together. */
export class FigureZoom {
  private ranges: Record<string, Range | undefined> = $state.raw({});

  get zoomed(): boolean {
    return Object.values(this.ranges).some(Boolean);
  }

  reset(): void {
    this.ranges = {};
  }

  applyTo(figure: Figure): Figure {
    const zoomOf = (whole: Range): Range | undefined => this.ranges[whole.join()];
    return { ...figure, draw: (canvas) => figure.draw({ ...canvas, zoomOf }) };
  }

  panel({ x, y }: Area): Zoomable {
    return {
      showX: (range) => this.show(x.whole ?? x.range, range),
      showY: (range) => this.show(y.whole ?? y.range, range),
      reset: () => this.reset(),
    };
  }

  private show(whole: Range, range: Range): void {
    const shown = keptWithin(whole, range, LEAST_SHARE * (whole[1] - whole[0]));
    this.ranges = { ...this.ranges, [whole.join()]: shown === whole ? undefined : shown };
  }
}
