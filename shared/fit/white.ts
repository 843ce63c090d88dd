import { tabulate, taylorTerm } from '../base/numbers';
import { filled } from './arrays';
import { Gls } from './gls';
import type { Column } from './problem';
import { NO_WALKS } from './state';

/** 1, t, t²/2 and so on, with t counted from `origin`. */
export function polynomial(seconds: Float64Array, origin: number, count: number): Column[] {
  return tabulate(count, (order) => ({
    first: 0,
    values: filled(seconds.length, (i) => taylorTerm(seconds[i] - origin, order)),
  }));
}

/** A fit with white noise alone, for which the points need no order. */
export function whiteFit(values: Float64Array, errors: Float64Array, columns: Column[]): Gls {
  return new Gls({
    seconds: new Float64Array(values.length),
    values,
    variances: errors.map((error) => error * error),
    walks: NO_WALKS,
    columns,
    resets: [],
    stateSd: [1, 1, 1],
  });
}

/** What such a fit leaves. */
export function whiteResiduals(
  values: Float64Array,
  errors: Float64Array,
  columns: Column[],
): Float64Array {
  const gls = whiteFit(values, errors, columns);
  const residuals = gls.residualsOf(gls.parts[0]);
  return errors.map((error, i) => error * residuals[i]);
}
