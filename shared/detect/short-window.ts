// An independent check on the HMM, after Espinoza et al. (2021).
import { InputError } from '../base/input-error';
import { fitLinear, type LeastSquares } from '../base/least-squares';
import { lastAtOrBelow } from '../base/numbers';
import { DAY_SECONDS } from '../time/mjd';
import { usualSpacingDays } from './cadence';

export interface ShortWindowInput {
  /** In time order. */
  mjds: readonly number[];
  /** Phase-connected, and late is positive. */
  residualSeconds: readonly number[];
  errorSeconds: readonly number[];
  frequencyHz: number;
}

/** The change of spin across one gap, in Hz and Hz/s. The errors leave timing noise out. */
export interface SpinStep {
  /** Of the last ToA before the gap. */
  mjd: number;
  deltaF: number;
  deltaFError: number;
  deltaFdot: number;
  deltaFdotError: number;
}

export interface ShortWindows {
  windowDays: number;
  /** One for each gap that has enough ToAs on both sides. */
  steps: SpinStep[];
}

/** A parabola has three terms, and one ToA more keeps it from following the noise exactly. */
const MIN_TOAS = 4;
const VISITS_PER_WINDOW = 15;

/** Fifteen visits, in a round number of days, and never under ten days. */
export function defaultWindowDays(mjds: readonly number[]): number {
  return Math.max(10, Number((VISITS_PER_WINDOW * usualSpacingDays(mjds)).toPrecision(2)));
}

/** At each ToA, the spin over the days after it less that over the days before. */
export function shortWindows(
  { mjds, residualSeconds, errorSeconds, frequencyHz }: ShortWindowInput,
  windowDays = defaultWindowDays(mjds),
): ShortWindows {
  if (!(windowDays > 0)) {
    throw new InputError(`the window is ${windowDays} days; it must be above zero`);
  }
  const parabola = (first: number, last: number, epochMjd: number): LeastSquares | null => {
    const dates = mjds.slice(first, last + 1);
    // ToAs bunched in a corner of the window say nothing of the spin across it.
    const isSpread = dates.length >= MIN_TOAS && mjds[last] - mjds[first] >= windowDays / 3;
    if (!isSpread) return null;
    const rows = dates.map((mjd) => (mjd - epochMjd) * DAY_SECONDS).map((t) => [1, t, (t * t) / 2]);
    return fitLinear(
      rows,
      residualSeconds.slice(first, last + 1),
      errorSeconds.slice(first, last + 1),
    );
  };
  const steps: SpinStep[] = [];
  let triedMjd = -Infinity;
  for (let i = 0; i < mjds.length - 1; i++) {
    const mjd = mjds[i];
    // Within a run of close ToAs every gap would give the same answer.
    if (mjds[i + 1] - triedMjd < windowDays / 50) continue;
    triedMjd = mjds[i + 1];
    const before = parabola(lastAtOrBelow(mjds, mjd - windowDays) + 1, i, mjd);
    const after = before && parabola(i + 1, lastAtOrBelow(mjds, mjds[i + 1] + windowDays), mjd);
    if (!before || !after) continue;
    // A faster spin brings the pulses early.
    const change = (k: number): number =>
      (before.coefficients[k] - after.coefficients[k]) * frequencyHz;
    const error = (k: number): number =>
      Math.hypot(before.errors[k], after.errors[k]) * frequencyHz;
    steps.push({
      mjd,
      deltaF: change(1),
      deltaFError: error(1),
      deltaFdot: change(2),
      deltaFdotError: error(2),
    });
  }
  return { windowDays, steps };
}
