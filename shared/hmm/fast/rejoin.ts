// A pass forgets. Some way after a changed jump its state is the old one times a constant, and from there on the old
// pass serves. Each step is linear and positive, so two states that agree to some fraction never drift further apart.
import type { Grid } from '../model';
import { NEARLY_ZERO_EXPONENT, paddedWidth, type State } from './kernel';

/** The most that rejoining can add to the error of any logarithm. Rounding alone leaves a tenth of it. */
const AGREEMENT_NATS = 1e-4;

/** ln(state / former), if that is the same all over the grid, however far below the peak. Otherwise null. */
export function lnCommonRatio(grid: Grid, state: State, former: State): number | null {
  const width = paddedWidth(grid);
  const [a, b] = [state.values, former.values];
  let [least, most] = [Infinity, -Infinity];
  let [peak, atPeak] = [-Infinity, NaN];
  for (let line = 0; line < a.length; line += 2 * width) {
    for (let at = line; at < line + grid.fCount; at++) {
      if (a[at] < NEARLY_ZERO_EXPONENT && b[at] < NEARLY_ZERO_EXPONENT) continue;
      const lnRatio = Math.LN2 * (a[at] - b[at]) + Math.log(a[at + width] / b[at + width]);
      least = Math.min(least, lnRatio);
      most = Math.max(most, lnRatio);
      if (!(most - least <= AGREEMENT_NATS)) return null;
      if (a[at] > peak) [peak, atPeak] = [a[at], lnRatio];
    }
  }
  return Math.abs(atPeak) < -NEARLY_ZERO_EXPONENT ? atPeak + state.lnScale - former.lnScale : null;
}
