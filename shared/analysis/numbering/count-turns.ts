import type { OnFraction } from '../../hmm/engine';
import { DAY_SECONDS, toDays } from '../../time/mjd';
import { seriesOf } from '../coherent/series';
import type { Pulse, Secular } from '../pulses';
import { likeliestReading } from './reading';
import type { Reading } from './hypothesis';
import {
  averaged,
  mostPrecise,
  observationsOf,
  roughlyNumbered,
  type Observation,
} from './observations';

export interface CountedObservation extends Observation {
  reading: Reading;
  /** f, above the secular spin. */
  offsetHz: number;
  /** The step in f since the observation before, where the reading is a jump. */
  stepHz: number;
}

/** After a jump or a start, f is known only this many ToAs later. */
const SETTLING_TOAS = 3;

/** Groups sorted pulses into observations, numbers them, and averages each. */
export function countTurns(
  secular: Secular,
  pulses: readonly Pulse[],
  averageHours: number,
  onFraction?: OnFraction,
): CountedObservation[] {
  const groups = observationsOf(pulses, averageHours);
  const anchors = groups.map((members) => roughlyNumbered(secular, mostPrecise(members)));
  const series = seriesOf(secular, anchors);
  const path = likeliestReading(series, toDays(secular.spin.epoch), onFraction);
  const carriedHz = (from: number, to: number): number =>
    path[from].fHz + path[from].fdot * (series.days[to] - series.days[from]) * DAY_SECONDS;
  return groups.map((members, i) => {
    let settled = i;
    while (path[settled].age < SETTLING_TOAS && path[settled + 1]?.age > path[settled].age)
      settled++;
    const { reading, count } = path[i];
    const offsetHz = carriedHz(settled, i);
    const anchor = { ...anchors[i], pulseNumber: anchors[i].pulseNumber + count };
    const stepHz = reading === 'jump' ? offsetHz - carriedHz(i - 1, i) : 0;
    return { ...averaged(secular, members, anchor, offsetHz), reading, offsetHz, stepHz };
  });
}
