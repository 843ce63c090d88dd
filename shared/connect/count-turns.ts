import type { OnFraction } from '../hmm/engine';
import { DAY_SECONDS, toDays } from '../time/mjd';
import { seriesOf } from '../analysis/coherent/series';
import type { Pulse, Secular } from '../analysis/pulses';
import type { Reading } from './hypotheses';
import {
  anchorOf,
  averaged,
  defaultAverageHours,
  mostPrecise,
  observationsOf,
  type Observation,
} from './observations';
import { likeliestReading } from './reading';

export interface CountedObservation extends Observation {
  reading: Reading;
  /** f, above the secular spin. */
  offsetHz: number;
  /** The step in f since the observation before, where the reading is a jump. */
  stepHz: number;
}

/** After a jump or a start, f is known only this many ToAs later. */
const SETTLING_TOAS = 3;

/** A counted observation in shorter parts. A jump or a start belongs to the first. */
function parted(secular: Secular, whole: CountedObservation, hours: number): CountedObservation[] {
  const { members, effective, turnsFromEffective, offsetHz } = whole;
  const numbers = new Map(
    members.map((member, j) => [member, effective.pulseNumber + turnsFromEffective[j]]),
  );
  const later = whole.reading === 'lost' || whole.reading === 'outlier' ? whole.reading : 'tracked';
  return observationsOf(members, hours).map((part, n) => {
    const best = mostPrecise(part);
    const own = averaged(
      secular,
      part,
      { ...best, pulseNumber: numbers.get(best) as number },
      offsetHz,
    );
    return n === 0 ? { ...whole, ...own } : { ...own, reading: later, offsetHz, stepHz: 0 };
  });
}

/** Groups sorted pulses into observations, numbers them, and averages each. */
export function countTurns(
  secular: Secular,
  pulses: readonly Pulse[],
  averageHours: number,
  onFraction?: OnFraction,
): CountedObservation[] {
  // The turns are always counted by whole observations, however little is to be averaged.
  const countingHours = Math.max(averageHours, defaultAverageHours(pulses));
  const groups = observationsOf(pulses, countingHours);
  const anchors = groups.map((members) => anchorOf(secular, members));
  const series = seriesOf(secular, anchors);
  const path = likeliestReading(series, toDays(secular.spin.epoch), onFraction);
  const carriedHz = (from: number, to: number): number =>
    path[from].fHz + path[from].fdot * (series.days[to] - series.days[from]) * DAY_SECONDS;
  return groups.flatMap((members, i) => {
    let settled = i;
    while (path[settled].age < SETTLING_TOAS && path[settled + 1]?.age > path[settled].age) {
      settled++;
    }
    const { reading, count } = path[i];
    const offsetHz = carriedHz(settled, i);
    const anchor = { ...anchors[i], pulseNumber: anchors[i].pulseNumber + count };
    const stepHz = reading === 'jump' ? offsetHz - carriedHz(i - 1, i) : 0;
    const whole = { ...averaged(secular, members, anchor, offsetHz), reading, offsetHz, stepHz };
    return averageHours < countingHours ? parted(secular, whole, averageHours) : whole;
  });
}
