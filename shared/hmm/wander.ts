import { normalised } from '../base/log-space';
import { roundHalfAway, sum, tabulate } from '../base/numbers';
import { fdotAt, stateCount, type Gap, type Grid, type Model } from './model';

/** The random walk of one gap: the chance q(b, a) of moving b rows and a columns. */
export interface Wander {
  /** h: |a| is at most this. */
  halfWidth: number;
  /** K − 1: |b| is at most this. */
  halfHeight: number;
  /** ln q(b, a), at [a + h][b + K − 1]. */
  lnQ: Float64Array[];
}

/** With a walk in f, ḟ is held by a Gaussian this steep, in nats for one row. */
const HELD_NATS = 1000;

/** h: the kernel spans seven standard deviations of f, and no more than the grid. */
export function halfWidth({ grid, sigma, walk }: Model, gap: Gap): number {
  const columns = Math.ceil(
    walk === 'f'
      ? (7 * sigma * Math.sqrt(gap.seconds)) / grid.fStep
      : (7 * sigma * gap.seconds ** 1.5) / (Math.sqrt(3) * grid.fStep),
  );
  return Math.floor((Math.max(1, Math.min(grid.fCount, columns)) - 1) / 2);
}

/** About how many terms of the wander matter in one pass. The fast engine takes 1e10 in a second. */
export function termsPerPass(model: Model): number {
  const { grid, sigma, walk, gaps } = model;
  const rowsIn = ({ seconds }: Gap): number =>
    walk === 'f'
      ? 1
      : Math.min(grid.fdotCount, 1 + (7 * sigma * Math.sqrt(seconds)) / grid.fdotStep);
  return stateCount(grid) * sum(gaps.map((gap) => (2 * halfWidth(model, gap) + 1) * rowsIn(gap)));
}

/** The columns by which a row's ḟ carries f in a gap. The row may lie beyond the grid. */
export function drift(grid: Grid, gap: Gap, row: number): number {
  return roundHalfAway((gap.seconds * fdotAt(grid, row)) / grid.fStep);
}

/** ln q(b, a), but for a constant. */
export function lnWanderWeight(
  { grid, sigma, walk }: Model,
  z: number,
  b: number,
  a: number,
): number {
  const u = a * grid.fStep;
  if (walk === 'f') return -(u * u) / (2 * z * sigma * sigma) - HELD_NATS * b * b;
  const v = b * grid.fdotStep;
  return -((6 * u * u) / (z * z * z) + (6 * u * v) / (z * z) + (2 * v * v) / z) / (sigma * sigma);
}

export function wanderOf(model: Model, gap: Gap): Wander {
  const h = halfWidth(model, gap);
  const halfHeight = model.grid.fdotCount - 1;
  const height = 2 * halfHeight + 1;
  const exponents = new Float64Array((2 * h + 1) * height).map((_, index) =>
    lnWanderWeight(
      model,
      gap.seconds,
      (index % height) - halfHeight,
      Math.floor(index / height) - h,
    ),
  );
  const table = normalised(exponents);
  const lnQ = tabulate(2 * h + 1, (i) => table.subarray(i * height, (i + 1) * height));
  return { halfWidth: h, halfHeight, lnQ };
}
