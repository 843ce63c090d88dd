import { InputError } from '../../base/input-error';
import { fitLinear } from '../../base/least-squares';
import { tabulate } from '../../base/numbers';
import { DAY_SECONDS, mjdFromDays, toDays } from '../../time/mjd';
import type { Glitch } from '../../timing/glitch';
import type { Pulsar } from '../../timing/pulsar';
import { fitSpin } from '../../timing/spin-fit';
import { seriesOf, spanSeconds } from '../coherent/series';
import type { Finding } from '../finding';
import type { Measurement } from '../../measure/measurement';
import { connect, type Run } from '../../connect/connect';
import { defaultAverageHours } from '../../connect/observations';
import { sortedPulses, type NumberedPulse, type Secular } from '../pulses';
import { within, type Preparation, type SetUp } from '../../detect/set-up';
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

/** How much ḟ may change where the connection is lost, as a share of F1. It steadies a short run. */
const BRIDGE_FDOT_SHARE = 0.01;

/** Steps in φ, f and ḟ between the runs, without which one spin would miss some by thousands of turns. */
function bridgesOf(secular: Secular, runs: Run[], pulses: NumberedPulse[]): Glitch[] {
  if (runs.length < 2) return [];
  const epochs = runs.slice(1).map(({ observations: [first] }, n) => {
    const { members } = runs[n].observations[runs[n].observations.length - 1];
    return (toDays(members[members.length - 1].time) + toDays(first.members[0].time)) / 2;
  });
  const series = seriesOf(secular, pulses);
  const { days, turns, errorTurns } = series;
  const seconds = spanSeconds(series);
  const powersAt = (day: number, from: number, count: number): number[] => {
    const x = ((day - from) * DAY_SECONDS) / seconds;
    return x < 0 ? tabulate(count, () => 0) : [1, x, x ** 2 / 2, x ** 3 / 6].slice(0, count);
  };
  const rows = days.map((day) => [
    ...powersAt(day, days[0], 4),
    ...epochs.flatMap((epoch) => powersAt(day, epoch, 3)),
  ]);
  const priorRows = epochs.map((_, n) => rows[0].map((_, k) => Number(k === 6 + 3 * n)));
  const priorWidth = (BRIDGE_FDOT_SHARE * Math.abs(series.fdotHzPerSecond) + 1e-17) * seconds ** 2;
  const fit = fitLinear(
    [...rows, ...priorRows],
    [...turns, ...epochs.map(() => 0)],
    [...errorTurns, ...epochs.map(() => priorWidth)],
  );
  return epochs.map((epoch, n) => ({
    epoch: mjdFromDays(epoch),
    steps: tabulate(3, (k) => (fit?.coefficients[4 + 3 * n + k] ?? 0) / seconds ** k),
    recoveries: [],
  }));
}

/** Numbers the pulses again about the measured glitches, so that the two agree, and refits the spin. */
export function solve({ pulsar, preparation, findings, range = {} }: SolveRequest): Solution {
  const glitches = findings.flatMap(({ measurement }) =>
    measurement ? asGlitch(measurement) : [],
  );
  const secular = { spin: pulsar.spin, glitches };
  const pulses = sortedPulses(pulsar, preparation).pulses.filter(within(range));
  const runs =
    pulses.length > 1
      ? connect(secular, pulses, preparation.averageHours ?? defaultAverageHours(pulses))
      : [];
  if (runs.length === 0) {
    throw new InputError('no ToAs are phase-connected, so there is no solution to write', {
      file: pulsar.timFile,
    });
  }

  const kept = runs.flatMap(({ observations }) =>
    observations.filter(({ outlier }) => !outlier).map(({ effective }) => effective),
  );
  const bridges = bridgesOf(secular, runs, kept);
  const { turns, errorTurns } = seriesOf({ ...secular, glitches: [...glitches, ...bridges] }, kept);
  const points = kept.map(({ time }, i) => ({
    time,
    residualTurns: -turns[i],
    errorTurns: errorTurns[i],
  }));
  const spin = points.length > 4 ? fitSpin(pulsar.spin, points).spin : pulsar.spin;

  const pulseNumbers = new Array<number | null>(pulsar.toas.length).fill(null);
  let dropped = 0;
  runs.forEach(({ observations }, n) => {
    // The whole turns in a bridge are arbitrary, so they come off both it and the count.
    const steps = bridges[n - 1]?.steps ?? [0];
    const whole = Math.round(steps[0]);
    steps[0] -= whole;
    dropped += whole;
    for (const { effective, members, turnsFromEffective } of observations) {
      members.forEach(({ toa }, j) => {
        pulseNumbers[toa] = effective.pulseNumber + turnsFromEffective[j] - dropped;
      });
    }
  });
  return { spin, glitches, bridges, dm: preparation.dm ?? null, pulseNumbers };
}
