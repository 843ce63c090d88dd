import { errorFunction } from 'simple-statistics';
import { median, TWO_PI } from './numbers';

export const LN_ROOT_TWO_PI = Math.log(TWO_PI) / 2;

export const normalCdf = (x: number): number => (1 + errorFunction(x / Math.SQRT2)) / 2;

/** ln Φ(x), which stays finite far into the lower tail. */
export function lnNormalCdf(x: number): number {
  if (x > -5) return Math.log(normalCdf(x));
  // There 1 + erf rounds to nothing. This is Laplace's continued fraction.
  const z = -x;
  return -(z * z) / 2 - LN_ROOT_TWO_PI - Math.log(z + 1 / (z + 2 / (z + 3 / (z + 4 / (z + 1)))));
}

/** The median of |x| for a unit normal x. */
const MEDIAN_DEVIATION = 0.6745;
const OUTLIER_SIGMAS = 4;

/** By how much misfits, each given as a size over its error, exceed those errors. Outliers do not count. */
export const scatterOf = (sigmas: readonly number[]): number => median(sigmas) / MEDIAN_DEVIATION;

/** The size over its error past which one of these misfits is an outlier. */
export const outlierLimit = (sigmas: readonly number[]): number =>
  OUTLIER_SIGMAS * Math.max(1, scatterOf(sigmas));
