import type { State, Walks } from './state';

/** One term of a linear model. It is zero outside its values. */
export interface Column {
  first: number;
  values: Float64Array;
  /** The width of a Gaussian prior about zero. Left out, the prior is flat. */
  priorSd?: number;
}

/** Values that are a sum of columns, random walks and white noise. */
export interface Problem {
  /** In order, unless the walks are zero. */
  seconds: Float64Array;
  values: Float64Array;
  variances: Float64Array;
  walks: Walks;
  columns: readonly Column[];
  /**
   * The points at which the state takes a free step, in order. The first is 0, unless there are none,
   * and then the model has no offset, slope or curve but those of its columns.
   */
  resets: readonly number[];
  /** Bounds on the state at a reset. They matter only where too few points follow to fix it. */
  stateSd: State;
}

/** A column without the zeros at its ends. */
export function trimmed(values: Float64Array, priorSd?: number): Column {
  const first = Math.max(0, values.findIndex(Boolean));
  return { first, values: values.subarray(first, values.findLastIndex(Boolean) + 1), priorSd };
}
