import { extent } from './numbers';

/** A term this far below the largest changes no bit of a double's sum. */
const NEGLIGIBLE_NATS = 40;

/** ln(e^a + e^b). */
export function logAdd(a: number, b: number): number {
  const larger = Math.max(a, b);
  const apart = Math.abs(a - b);
  return apart < NEGLIGIBLE_NATS ? larger + Math.log1p(Math.exp(-apart)) : larger;
}

/** ln Σ e^x over the first `count` values. */
export function logSum(values: ArrayLike<number>, count = values.length): number {
  let largest = -Infinity;
  for (let i = 0; i < count; i++) if (values[i] > largest) largest = values[i];
  if (largest === -Infinity) return largest;
  let total = 0;
  for (let i = 0; i < count; i++) {
    if (values[i] > largest - NEGLIGIBLE_NATS) total += Math.exp(values[i] - largest);
  }
  return largest + Math.log(total);
}

/** Shifts logarithms so that their exponentials sum to 1. */
export function normalised(lnValues: Float64Array): Float64Array {
  // The peak comes off first, so that a huge common term does not round the sum.
  const [, peak] = extent(lnValues);
  const relative = lnValues.map((value) => value - peak);
  const total = logSum(relative);
  return relative.map((value) => value - total);
}
