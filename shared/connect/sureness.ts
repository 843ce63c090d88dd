// How well the pulses near a gap are numbered.
import { extent, tabulate } from '../base/numbers';
import type { Fit } from '../solution/fit';
import { gapsNear } from '../solution/gaps';

/** A step can mislead the numbering this many gaps away. */
export const MISLED_GAPS = 5;
/** Pulses are beyond doubt if each is predicted to within this, and none is an outlier. */
const SURE_TURNS = 0.02;

/** Whether an observation near a gap is poorly predicted by all the rest, or misses what they predict. */
export function mayBeMiscounted(fit: Fit, gap: number): boolean {
  const near = gapsNear(fit.solution, gap, MISLED_GAPS);
  const errors = tabulate(near[near.length - 1] - near[0] + 1, (k) => {
    const { turns, variance } = fit.surprise(near[0] + k);
    return Math.max(Math.abs(turns), Math.sqrt(variance));
  });
  return extent(errors)[1] > SURE_TURNS;
}
