import { quantileSorted } from 'simple-statistics';

export const TWO_PI = 2 * Math.PI;

/** Rounds halves away from zero, as MATLAB does. Math.round takes them upwards. */
export function roundHalfAway(x: number): number {
  return x < 0 ? 0 - Math.round(-x) : Math.round(x);
}

export function clamp(x: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, x));
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** The value below which this share of a sorted list lies. */
export function quantile(sorted: ArrayLike<number>, share: number): number {
  return sorted.length > 0 ? quantileSorted(sorted as number[], share) : NaN;
}

/** Of an empty list it is undefined, as its first value would be. */
export function median(values: ArrayLike<number>): number {
  return values.length > 1 ? quantile(new Float64Array(values).sort(), 0.5) : values[0];
}

/** The least and the greatest. Spreading into Math.min overflows the stack on long lists. */
export function extent(values: ArrayLike<number>): [low: number, high: number] {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return [low, high];
}

/** The index of the first greatest value. */
export function argMax(values: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i;
  return best;
}

/** The index of the last value that is not above x in a sorted list, or −1. */
export function lastAtOrBelow(sorted: ArrayLike<number>, x: number): number {
  let low = -1;
  let high = sorted.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

export function tabulate<T>(count: number, valueAt: (index: number) => T): T[] {
  const values: T[] = [];
  for (let index = 0; index < count; index++) values.push(valueAt(index));
  return values;
}

/** x^k / k!. */
export function taylorTerm(x: number, order: number): number {
  let term = 1;
  for (let k = 1; k <= order; k++) term *= x / k;
  return term;
}

/** Σ c[k] x^k / k!. */
export function taylor(coefficients: readonly number[], x: number): number {
  return coefficients.reduceRight((total, c, k) => c + (total * x) / (k + 1), 0);
}
