// Smooth trends to take out of residuals, so that what is left can be seen. They are for the eye
// only, and are worked out again at every zoom, which is why they avoid a general solver.

import { tabulate } from '../base/numbers';

/** Residuals in time order. A point of weight zero is left out of every fit. */
export interface Series {
  mjds: ArrayLike<number>;
  seconds: ArrayLike<number>;
  weights: ArrayLike<number>;
}

/** The least-squares polynomial through points `first` to `last`, by Forsythe's recurrence. */
export function polynomialTrend(
  { mjds, seconds, weights }: Series,
  [first, last]: readonly [number, number],
  degree: number,
): (mjd: number) => number {
  const count = Math.max(0, last - first + 1);
  const [origin, spanDays] = [mjds[first] ?? 0, mjds[last] - mjds[first] || 1];
  let [previous, basis] = [new Float64Array(count), new Float64Array(count).fill(1)];
  const terms: { size: number; shift: number; ratio: number }[] = [];
  for (let lastNorm = 0; terms.length <= degree; [previous, basis] = [basis, previous]) {
    let [norm, moment, overlap] = [0, 0, 0];
    for (let i = 0; i < count; i++) {
      const weighted = weights[first + i] * basis[i];
      if (weighted === 0) continue;
      norm += weighted * basis[i];
      moment += (weighted * basis[i] * (mjds[first + i] - origin)) / spanDays;
      overlap += weighted * seconds[first + i];
    }
    // Too few distinct dates are left to fix another term.
    if (norm <= 1e-8 * lastNorm) break;
    const [shift, ratio] = [moment / norm, lastNorm && norm / lastNorm];
    terms.push({ size: overlap / norm, shift, ratio });
    for (let i = 0; i < count; i++) {
      previous[i] =
        ((mjds[first + i] - origin) / spanDays - shift) * basis[i] - ratio * previous[i];
    }
    lastNorm = norm;
  }
  return (mjd) => {
    let total = 0;
    let before = 0;
    let now = 1;
    for (let k = 0; k < terms.length; k++) {
      const { size, shift, ratio } = terms[k];
      const next = ((mjd - origin) / spanDays - shift) * now - ratio * before;
      total += size * now;
      before = now;
      now = next;
    }
    return total;
  };
}

const OBSERVATION_DAYS = 0.25;
const OBSERVATIONS_EACH_SIDE = 5;

/** At each point, a parabola through the nearest observations. No fit reaches across one of `breakMjds`. */
export function localTrend(series: Series, breakMjds: readonly number[]): Float64Array {
  const { mjds } = series;
  const starts: number[] = [];
  for (let i = 0; i < mjds.length; i++) {
    if (i === 0 || mjds[i] - mjds[starts[starts.length - 1]] > OBSERVATION_DAYS) starts.push(i);
  }
  const stretches = starts.map((i) => breakMjds.filter((mjd) => mjd < mjds[i]).length);
  const endOf = (observation: number): number => (starts[observation + 1] ?? mjds.length) - 1;
  const trend = new Float64Array(mjds.length);
  starts.forEach((start, observation) => {
    let [from, to] = [observation, observation];
    for (
      let turn = 0;
      turn < 2 * OBSERVATIONS_EACH_SIDE && to - from < 2 * OBSERVATIONS_EACH_SIDE;
      turn++
    ) {
      if (stretches[from - 1] === stretches[observation]) from--;
      if (stretches[to + 1] === stretches[observation]) to++;
    }
    const parabola = polynomialTrend(series, [starts[from], endOf(to)], 2);
    trend.set(
      tabulate(endOf(observation) - start + 1, (i) => parabola(mjds[start + i])),
      start,
    );
  });
  return trend;
}
