import { subtract } from '../../base/double-double';
import { median } from '../../base/numbers';
import { DAY_SECONDS, toDays, type Mjd } from '../../time/mjd';
import { glitchTurns } from '../../timing/glitch';
import { spinFrequencyHz, spinTurns } from '../../timing/spin';
import type { NumberedPulse, Secular } from '../pulses';

/** Numbered pulses, as how far the pulsar's phase is ahead of a secular spin. */
export interface Series {
  /** Pulsar time as an MJD. Its rounding is harmless, as it multiplies only offsets in f. */
  days: number[];
  turns: number[];
  errorTurns: number[];
  /** The secular f and ḟ at the first pulse. */
  frequencyHz: number;
  fdotHzPerSecond: number;
}

export function turnsAhead(
  { spin, glitches = [] }: Secular,
  time: Mjd,
  pulseNumber: number,
): number {
  const [high, low] = subtract([pulseNumber, 0], spinTurns(spin, time));
  return high - glitchTurns(glitches, time) + low;
}

export function seriesOf(secular: Secular, pulses: readonly NumberedPulse[]): Series {
  const { spin } = secular;
  const frequencyHz = spinFrequencyHz(spin, pulses[0].time);
  return {
    days: pulses.map(({ time }) => toDays(time)),
    turns: pulses.map(({ pulseNumber, time }) => turnsAhead(secular, time, pulseNumber)),
    errorTurns: pulses.map(({ errorSeconds }) => errorSeconds * frequencyHz),
    frequencyHz,
    fdotHzPerSecond: spinFrequencyHz(spin, pulses[0].time, 1),
  };
}

export function gapSeconds({ days }: Pick<Series, 'days'>, gap: number): number {
  return (days[gap + 1] - days[gap]) * DAY_SECONDS;
}

export function spanSeconds({ days }: Pick<Series, 'days'>): number {
  return (days[days.length - 1] - days[0]) * DAY_SECONDS;
}

/** Gaps below this share of the mean lie within an observation, as between its bands. */
const WITHIN_OBSERVATION = 0.01;

/** The median time from one observation to the next. */
export function medianGapSeconds(series: Pick<Series, 'days'>): number {
  const gaps = series.days.slice(1).map((_, gap) => gapSeconds(series, gap));
  const least = (WITHIN_OBSERVATION * spanSeconds(series)) / gaps.length;
  return median(gaps.filter((seconds) => seconds >= least));
}
