import { tabulate } from '../base/numbers';
import { stateCount, type Model } from './model';
import { halfWidth } from './wander';

/** The gaps from `first` up to, but not including, `end`. */
export interface Segment {
  first: number;
  end: number;
}

export function segmentLength(gapCount: number): number {
  return Math.ceil(Math.sqrt(gapCount));
}

/** So many states in all may be kept beside the gaps whose wander is wide. */
const KEPT_STATES = 1e6;
/** From the first of these a gap costs more than keeping its states, and from the second as much as ten usual ones. */
const HALF_WIDTH = { worthKeeping: 3, costly: 6 };

/**
 * Cuts T gaps into about √T runs. A state kept at each cut lets any run be worked out again. A gap in which a
 * walk in ḟ is wide is a run of its own, and so never is: as many as there is room for, and up to √T costly ones.
 */
export function segmentsOf(model: Model): Segment[] {
  const count = model.gaps.length;
  const length = segmentLength(count);
  const widths = model.gaps.map((gap) => halfWidth(model, gap));
  const room = Math.floor(KEPT_STATES / stateCount(model.grid));
  const costly = [...widths.keys()]
    .filter((gap) => model.walk !== 'f' && widths[gap] >= HALF_WIDTH.worthKeeping)
    .sort((a, b) => widths[b] - widths[a])
    .filter((gap, n) => n < room || (n < length && widths[gap] >= HALF_WIDTH.costly));
  const regular = tabulate(Math.ceil(count / length), (index) => index * length);
  const cuts = [...new Set([...regular, ...costly.flatMap((gap) => [gap, gap + 1]), count])].sort(
    (a, b) => a - b,
  );
  return cuts.slice(1).map((end, index) => ({ first: cuts[index], end }));
}
