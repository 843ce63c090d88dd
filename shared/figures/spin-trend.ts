// f falls by far more than any glitch raises it, so a figure shows what is left when a trend is taken off.
import { argMax, extent } from '../base/numbers';
import { placesAround } from './panels/curve';
import type { SpinData } from './spin-data';
import type { Range } from './style';
import { polynomialTrend } from './trends';

export interface Detrended {
  /** For each observation. */
  hz: number[];
  /** What was taken off, in words. */
  trend: string;
}

/** A glitch stands out best as a step up from a level line, which is worth this much more height. */
const LEVEL_START_WORTH = 2;
const LEAST_BEFORE = 4;

/** f less its trend over some dates: the line before the largest glitch, or else a parabola through all. */
function withoutTrend({ mjds, days, fHz, glitches }: SpinData, viewMjd: Range): Detrended {
  const [first, last] = placesAround(mjds, viewMjd);
  // Counted from one of its own values, f keeps its digits in the fit.
  const values = fHz.map((hz) => hz - fHz[first]);
  const series = { mjds: days, seconds: values, weights: days.map(() => 1) };
  const less = (end: number, degree: number): number[] => {
    const trend = polynomialTrend(series, [first, end], degree);
    return values.map((hz, i) => hz - trend(days[i]));
  };
  const heightOf = (hz: number[]): number => {
    const [low, high] = extent(hz.slice(first, last + 1));
    return high - low;
  };
  const whole = { hz: less(last, 2), trend: 'a parabola through these dates' };
  const shown = glitches.filter(({ before }) => before >= mjds[first] && before < mjds[last]);
  if (shown.length === 0) return whole;
  const largest = shown[argMax(shown.map(({ deltaFHz }) => Math.abs(deltaFHz)))];
  const end = mjds.lastIndexOf(largest.before);
  if (end - first + 1 < LEAST_BEFORE) return whole;
  const hz = less(end, 1);
  return heightOf(hz) < LEVEL_START_WORTH * heightOf(whole.hz)
    ? { hz, trend: `the line that it follows before MJD ${largest.mjd.toFixed(0)}` }
    : whole;
}

const latest = new WeakMap<SpinData, { view: string; detrended: Detrended }>();

/** A figure, its caption and each of its panels alone all ask for the same. */
export function detrendedF(data: SpinData, viewMjd: Range): Detrended {
  const [known, view] = [latest.get(data), String(viewMjd)];
  const detrended = known?.view === view ? known.detrended : withoutTrend(data, viewMjd);
  latest.set(data, { view, detrended });
  return detrended;
}
