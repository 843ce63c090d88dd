import { quantile } from './numbers';

/** A median with its 90% interval. */
export interface Interval {
  value: number;
  low: number;
  high: number;
}

export function intervalOf(values: number[]): Interval {
  const sorted = new Float64Array(values).sort();
  return {
    value: quantile(sorted, 0.5),
    low: quantile(sorted, 0.05),
    high: quantile(sorted, 0.95),
  };
}
