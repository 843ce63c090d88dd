import { median, TWO_PI } from './numbers';

export const LN_ROOT_TWO_PI = Math.log(TWO_PI) / 2;

/** ln of the upper tail of the unit normal at x ≥ 0, good to 1e-5 (Zelen & Severo; Laplace). */
function lnTail(x: number): number {
  const lnDensity = -(x * x) / 2 - LN_ROOT_TWO_PI;
  if (x > 3) return lnDensity - Math.log(x + 1 / (x + 2 / (x + 3 / (x + 4 / (x + 5 / (x + 1.4))))));
  const t = 1 / (1 + 0.2316419 * x);
  const series =
    0.31938153 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429)));
  return lnDensity + Math.log(t * series);
}

/** ln Φ(x), which stays finite far into the lower tail. */
export function lnNormalCdf(x: number): number {
  return x < 0 ? lnTail(-x) : Math.log1p(-Math.exp(lnTail(x)));
}

/** The median of |x| for a unit normal x. */
const MEDIAN_DEVIATION = 0.6745;
const OUTLIER_SIGMAS = 4;

/** By how much misfits, each given as a size over its error, exceed those errors. Outliers do not count. */
export const scatterOf = (sigmas: readonly number[]): number => median(sigmas) / MEDIAN_DEVIATION;

/** The size over its error past which one of these misfits is an outlier. */
export const outlierLimit = (sigmas: readonly number[]): number =>
  OUTLIER_SIGMAS * Math.max(1, scatterOf(sigmas));
