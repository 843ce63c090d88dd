import { tabulate } from '../base/numbers';
import type { Model } from './model';
import { halfWidth } from './wander';

/** The gaps from `first` up to, but not including, `end`. */
export interface Segment {
  first: number;
  end: number;
}

export function segmentLength(gapCount: number): number {
  return Math.ceil(Math.sqrt(gapCount));
}

/** A gap whose wander is this wide costs as much as ten usual ones. */
const COSTLY_HALF_WIDTH = 6;

/**
 * Cuts T gaps into about √T runs. A state kept at each cut lets any run be worked out again. Up to √T
 * of the costliest gaps are runs of their own, and so never are.
 */
export function segmentsOf(model: Model): Segment[] {
  const count = model.gaps.length;
  const length = segmentLength(count);
  const widths = model.gaps.map((gap) => halfWidth(model, gap));
  const costly = [...widths.keys()]
    .filter((gap) => widths[gap] >= COSTLY_HALF_WIDTH)
    .sort((a, b) => widths[b] - widths[a])
    .slice(0, length);
  const regular = tabulate(Math.ceil(count / length), (index) => index * length);
  const cuts = [...new Set([...regular, ...costly.flatMap((gap) => [gap, gap + 1]), count])].sort(
    (a, b) => a - b,
  );
  return cuts.slice(1).map((end, index) => ({ first: cuts[index], end }));
}
