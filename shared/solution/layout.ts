// A solution's observations by column. An edit seldom changes any of it, and then only the numbering, so it is kept.
import type { DoubleDouble } from '../base/double-double';
import { median, tabulate } from '../base/numbers';
import { filled } from '../fit/arrays';
import { DAY_SECONDS } from '../time/mjd';
import { spinTurns } from '../timing/spin';
import { medianGapSeconds, seriesOf, type Series } from './observation';
import type { FittedObservation, Solution } from './solution';

type Observed = Pick<Solution, 'parSpin' | 'observations'>;

/** What depends neither on the pulse numbers nor on which are outliers. */
interface Schedule extends Omit<Series, 'turns'> {
  /** From the first. */
  seconds: Float64Array;
  mjds: number[];
  /** The first observation of each session but the first. */
  gaps: number[];
  typicalGapSeconds: number;
  typicalErrorTurns: number;
  parTurns: DoubleDouble[];
}

export interface Layout extends Schedule, Series {
  /** For each observation and for the end, how many sessions before it have one that is no outlier. */
  sessionsBefore: number[];
}

const schedules = new WeakMap<FittedObservation['time'], Observed & { schedule: Schedule }>();
const layouts = new WeakMap<readonly FittedObservation[], Layout>();

function isSameSchedule(a: Observed, b: Observed): boolean {
  if (a.parSpin !== b.parSpin || a.observations.length !== b.observations.length) return false;
  for (let i = 0; i < a.observations.length; i++) {
    const one = a.observations[i];
    const other = b.observations[i];
    if (one === other) continue;
    if (
      one.time !== other.time ||
      one.errorSeconds !== other.errorSeconds ||
      one.derivatives !== other.derivatives
    ) {
      return false;
    }
  }
  return true;
}

function scheduleOf({ parSpin, observations }: Observed): Schedule {
  const known = schedules.get(observations[0].time);
  if (known && isSameSchedule(known, { parSpin, observations })) return known.schedule;
  const series = seriesOf({ spin: parSpin }, observations);
  const { days, errorTurns, frequencyHz, fdotHzPerSecond } = series;
  const schedule = {
    seconds: filled(days.length, (i) => (days[i] - days[0]) * DAY_SECONDS),
    mjds: observations.map(({ mjd }) => mjd),
    gaps: tabulate(days.length, (i) => i).filter(
      (i) => i > 0 && observations[i].session !== observations[i - 1].session,
    ),
    typicalGapSeconds: medianGapSeconds(series),
    typicalErrorTurns: median(errorTurns),
    parTurns: observations.map(({ time }) => spinTurns(parSpin, time)),
    days,
    errorTurns,
    frequencyHz,
    fdotHzPerSecond,
  };
  schedules.set(observations[0].time, { parSpin, observations, schedule });
  return schedule;
}

export function layoutOf(solution: Observed): Layout {
  const { observations } = solution;
  const known = layouts.get(observations);
  if (known) return known;
  const schedule = scheduleOf(solution);
  const sessionsBefore = [0];
  let last = -1;
  observations.forEach(({ session, outlier }, i) => {
    sessionsBefore.push(sessionsBefore[i] + Number(!outlier && session !== last));
    if (!outlier) last = session;
  });
  // The first difference is exact, as the two are near.
  const turns = observations.map(
    ({ pulseNumber }, i) => pulseNumber - schedule.parTurns[i][0] - schedule.parTurns[i][1],
  );
  const layout = { turns, sessionsBefore, ...schedule };
  layouts.set(observations, layout);
  return layout;
}
