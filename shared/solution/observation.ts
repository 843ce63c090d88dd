import { subtract } from '../base/double-double';
import { median } from '../base/numbers';
import { dmAt, type DmModel } from '../dm/model';
import { addSeconds, DAY_SECONDS, secondsBetween, toDays, type Mjd } from '../time/mjd';
import { glitchTurns, type Glitch } from '../timing/glitch';
import { spinFrequencyHz, spinTurns, type Spin } from '../timing/spin';

/** One ToA, or the average of those of one backend and band in one session. */
export interface Observation {
  /** The place in the pulsar's list of the ToA that stands for it. */
  toa: number;
  /** The barycentric date, as plots and tables show it. */
  mjd: number;
  /** With the orbit and JUMPs removed too: pulsar time. */
  time: Mjd;
  errorSeconds: number;
  /** The DM that was taken off, and what one unit more would take off. */
  dm: number;
  secondsPerDm: number;
  /** Whole turns since about PEPOCH. */
  pulseNumber: number;
}

/** As another pulse. It is written out, since a spread takes ten times as long. */
export const turnedBy = (one: Observation, turns: number): Observation => ({
  toa: one.toa,
  mjd: one.mjd,
  time: one.time,
  errorSeconds: one.errorSeconds,
  dm: one.dm,
  secondsPerDm: one.secondsPerDm,
  pulseNumber: one.pulseNumber + turns,
});

/** The part of the phase that is taken as known. */
export interface Secular {
  spin: Spin;
  glitches?: Glitch[];
}

/** How far the pulsar's phase is ahead of a model, if this pulse came at this time. */
export function turnsAhead(
  { spin, glitches = [] }: Secular,
  { time, pulseNumber }: Pick<Observation, 'time' | 'pulseNumber'>,
): number {
  const [high, low] = subtract([pulseNumber, 0], spinTurns(spin, time));
  return high - glitchTurns(glitches, time) + low;
}

/** With the pulse number that is nearest to a model's phase, plus this many turns. */
export function nearestPulse<O extends Observation>(
  secular: Secular,
  observation: O,
  aheadTurns = 0,
): O {
  const more = Math.round(aheadTurns - turnsAhead(secular, observation));
  return more === 0 ? observation : { ...observation, pulseNumber: observation.pulseNumber + more };
}

/** With a model's DM taken off in place of its own. */
export function dedispersed<O extends Observation>(observation: O, model: DmModel): O {
  const { mjd, time, secondsPerDm } = observation;
  const dm = dmAt(model, mjd);
  return { ...observation, dm, time: addSeconds(time, (observation.dm - dm) * secondsPerDm) };
}

/** glitch_hmm's thinning: drops each that is nearer than this to the last one kept. */
export function thinned<O extends Observation>(
  observations: readonly O[],
  minGapDays: number,
): O[] {
  const kept = observations.slice(0, 1);
  for (const observation of observations.slice(1)) {
    const seconds = secondsBetween(kept[kept.length - 1].time, observation.time);
    if (seconds >= minGapDays * DAY_SECONDS) kept.push(observation);
  }
  return kept;
}

/** Observations in time order, as phases against a secular model. */
export interface Series {
  /** Pulsar time as an MJD. Its rounding is harmless, as it multiplies only offsets in f. */
  days: number[];
  turns: number[];
  errorTurns: number[];
  /** The secular f and ḟ at the first. */
  frequencyHz: number;
  fdotHzPerSecond: number;
}

export function seriesOf(secular: Secular, observations: readonly Observation[]): Series {
  const [frequencyHz, fdotHzPerSecond] = [0, 1].map((order) =>
    spinFrequencyHz(secular.spin, observations[0].time, order),
  );
  return {
    days: observations.map(({ time }) => toDays(time)),
    turns: observations.map((observation) => turnsAhead(secular, observation)),
    errorTurns: observations.map(({ errorSeconds }) => errorSeconds * frequencyHz),
    frequencyHz,
    fdotHzPerSecond,
  };
}

export function gapSeconds({ days }: Pick<Series, 'days'>, gap: number): number {
  return (days[gap + 1] - days[gap]) * DAY_SECONDS;
}

export function spanSeconds({ days }: Pick<Series, 'days'>): number {
  return (days[days.length - 1] - days[0]) * DAY_SECONDS;
}

/** Gaps below this share of the mean lie within a session, as between its bands. */
const WITHIN_SESSION = 0.01;

/** The median time from one session to the next. */
export function medianGapSeconds(series: Pick<Series, 'days'>): number {
  const gaps = series.days.slice(1).map((_, gap) => gapSeconds(series, gap));
  const least = (WITHIN_SESSION * spanSeconds(series)) / gaps.length;
  return median(gaps.filter((seconds) => seconds >= least));
}
