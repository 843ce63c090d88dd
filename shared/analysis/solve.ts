import { InputError } from '../base/input-error';
import { mjdFromDays } from '../time/mjd';
import type { Glitch } from '../timing/glitch';
import type { Pulsar } from '../timing/pulsar';
import { fitSpin } from '../timing/spin-fit';
import { seriesOf } from './coherent/series';
import type { Finding } from './finding';
import type { Measurement } from './fits/measurement';
import { connect } from './numbering/connect';
import { defaultAverageHours } from './numbering/observations';
import { sortedPulses } from './pulses';
import type { Preparation, SetUp } from './set-up';
import type { Solution } from './solution';

export interface SolveRequest {
  pulsar: Pulsar;
  preparation: Preparation;
  /** Those with a measurement go into the model. */
  findings: Pick<Finding, 'measurement'>[];
  /** Left out, all the ToAs are numbered. */
  range?: Pick<SetUp, 'fromMjd' | 'toMjd'>;
}

function asGlitch({ epochMjd, timing }: Measurement): Glitch {
  const { deltaPhi, deltaFp, deltaFdotp, deltaFddotp, recovery } = timing;
  return {
    epoch: mjdFromDays(epochMjd),
    steps: [
      deltaPhi.value - Math.round(deltaPhi.value),
      deltaFp.value,
      deltaFdotp.value,
      deltaFddotp?.value ?? 0,
    ],
    recoveries: recovery
      ? [{ deltaFHz: recovery.deltaF.value, tauDays: recovery.tauDays.value }]
      : [],
  };
}

/** Numbers the pulses again about the measured glitches, so that the two agree, and refits the spin. */
export function solve({ pulsar, preparation, findings, range = {} }: SolveRequest): Solution {
  const { fromMjd = -Infinity, toMjd = Infinity } = range;
  const glitches = findings.flatMap(({ measurement }) =>
    measurement ? asGlitch(measurement) : [],
  );
  const secular = { spin: pulsar.spin, glitches };
  const pulses = sortedPulses(pulsar, preparation).pulses.filter(
    ({ mjd }) => mjd >= fromMjd && mjd <= toMjd,
  );
  const runs =
    pulses.length > 1
      ? connect(secular, pulses, preparation.averageHours ?? defaultAverageHours(pulses))
      : [];
  if (runs.length === 0)
    throw new InputError('no ToAs are phase-connected, so there is no solution to write', {
      file: pulsar.timFile,
    });

  const pulseNumbers = new Array<number | null>(pulsar.toas.length).fill(null);
  for (const { effective, members, turnsFromEffective } of runs.flatMap(
    (run) => run.observations,
  )) {
    members.forEach(
      ({ toa }, j) => (pulseNumbers[toa] = effective.pulseNumber + turnsFromEffective[j]),
    );
  }
  // The count across a loss of connection is arbitrary, so only the longest run sets the spin.
  const { observations } = runs.reduce((a, b) =>
    b.observations.length > a.observations.length ? b : a,
  );
  const kept = observations.filter(({ outlier }) => !outlier).map(({ effective }) => effective);
  const { turns, errorTurns } = seriesOf(secular, kept);
  const points = kept.map(({ time }, i) => ({
    time,
    residualTurns: -turns[i],
    errorTurns: errorTurns[i],
  }));
  const spin = points.length > 4 ? fitSpin(pulsar.spin, points).spin : pulsar.spin;
  return { spin, glitches, dm: preparation.dm ?? null, pulseNumbers };
}
