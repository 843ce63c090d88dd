import { splitWhole, subtract } from '../base/double-double';
import { clamp, lastAtOrBelow } from '../base/numbers';
import { counted } from '../base/wording';
import type { Pulsar } from '../timing/pulsar';
import { spinFrequencyHz, spinTurns } from '../timing/spin';
import { fitSpin } from '../timing/spin-fit';
import { seriesOf } from '../analysis/coherent/series';
import { measureDm, type DmSample } from '../dm/measure';
import type { DmPoint } from '../dm/model';
import type { Pulse } from '../analysis/pulses';
import type { Run } from './connect';

/** What the count of turns says of the ToAs as a whole. */
export interface Overview {
  /** For each of the pulsar's ToAs, about a spin fitted to its run. Null if it is not connected. A masked one has it too. */
  residualSeconds: (number | null)[];
  /** For each ToA, the one whose place stands for their whole observation in a `Pulse`. */
  observedAs: number[];
  /** Where phase connection is lost, between barycentric dates. */
  lostSpans: [fromMjd: number, toMjd: number][];
  /** Empty with one band. */
  dmPoints: DmPoint[];
  warnings: string[];
}

function addResiduals(
  pulsar: Pulsar,
  { observations }: Run,
  masked: Pulse[],
  into: Overview['residualSeconds'],
): void {
  const { spin } = pulsar;
  const pulses = observations.map(({ effective }) => effective);
  const { turns, frequencyHz } = seriesOf({ spin }, pulses);
  const points = pulses.map(({ time }, i) => ({ time, residualTurns: -turns[i], errorTurns: 1 }));
  if (points.length <= 4) return;
  const fit = fitSpin(spin, points);
  fit.residualTurns.forEach((residual, i) => {
    const { members, scatterTurns } = observations[i];
    members.forEach(({ toa }, j) => (into[toa] = (residual - scatterTurns[j]) / frequencyHz));
  });
  // A masked ToA takes the turn that is nearest the line between its neighbours.
  const mjds = pulses.map(({ mjd }) => mjd);
  for (const { toa, mjd, time } of masked) {
    if (mjd < mjds[0] - 1 || mjd > mjds[mjds.length - 1] + 1) continue;
    const i = clamp(lastAtOrBelow(mjds, mjd), 0, mjds.length - 2);
    const [before, after] = [fit.residualTurns[i], fit.residualTurns[i + 1]];
    const line = before + ((after - before) * (mjd - mjds[i])) / (mjds[i + 1] - mjds[i]);
    const since = subtract(spinTurns(fit.spin, time), spinTurns(fit.spin, pulses[i].time));
    const residual = before + splitWhole(since).fraction;
    into[toa] = (residual - Math.round(residual - line)) / frequencyHz;
  }
}

function dmSamples(pulsar: Pulsar, runs: Run[]): DmSample[] {
  return runs.flatMap(({ observations }) => {
    const frequencyHz = spinFrequencyHz(pulsar.spin, observations[0].effective.time);
    return observations.flatMap(({ members, scatterTurns, misfitTurns }) =>
      members.map(({ mjd, errorSeconds, dm, secondsPerDm }, j) => {
        const residualSeconds = -(misfitTurns + scatterTurns[j]) / frequencyHz;
        return { mjd, residualSeconds, errorSeconds, dm, secondsPerDm };
      }),
    );
  });
}

export function overviewOf(
  pulsar: Pulsar,
  pulses: Pulse[],
  runs: Run[],
  masked: Pulse[],
): Overview {
  const residualSeconds = new Array<number | null>(pulsar.toas.length).fill(null);
  const observedAs = pulsar.toas.map((_, toa) => toa);
  for (const { members, effective } of runs.flatMap((run) => run.observations)) {
    for (const { toa } of members) observedAs[toa] = effective.toa;
  }
  for (const run of runs) addResiduals(pulsar, run, masked, residualSeconds);
  if (pulses.length === 0) {
    const own = pulsar.toas.map((toa) => toa.residualSeconds);
    return { residualSeconds: own, observedAs, lostSpans: [], dmPoints: [], warnings: [] };
  }

  const ends = runs.flatMap(({ observations }) => [
    observations[0].members[0],
    observations.at(-1)?.members.at(-1) as Pulse,
  ]);
  const edges = [pulses[0], ...ends, pulses[pulses.length - 1]].map(({ mjd }) => mjd);
  const lostSpans = edges.flatMap((from, i): Overview['lostSpans'] =>
    i % 2 === 0 && edges[i + 1] > from ? [[from, edges[i + 1]]] : [],
  );
  const warnings = lostSpans.map(([from, to]) => {
    const toas = pulses.filter(
      ({ mjd, toa }) => mjd >= from && mjd <= to && residualSeconds[toa] === null,
    ).length;
    const cause =
      toas === 0
        ? 'the gap is too long for this timing noise'
        : `the turns between its ${counted(toas, 'ToA')} cannot be counted`;
    return `Phase connection is lost from MJD ${from.toFixed(1)} to ${to.toFixed(1)}: ${cause}. A glitch there is not seen.`;
  });
  return {
    residualSeconds,
    observedAs,
    lostSpans,
    dmPoints: measureDm(dmSamples(pulsar, runs)),
    warnings,
  };
}
