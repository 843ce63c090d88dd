import type { Candidate } from '#shared/detect/candidate';
import type { Measurement } from '#shared/solution/measurement';
import type { Interval } from '#shared/base/interval';
import { tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';

const around = (value: number, below: number, above = below): Interval => ({
  value,
  low: value - below,
  high: value + above,
});

/** A made-up fit of a glitch of 350 nHz with a recovery, after MJD 51425. */
function madeUpMeasurement(): Measurement {
  const random = seededRandom(1);
  const mjds = tabulate(120, (day) => 51366 + day);
  const noise = (size: number) => mjds.map(() => size * random.normal());
  const draws = (mean: number, sd: number) => tabulate(1000, () => mean + sd * random.normal());
  const modelHz = mjds.map((mjd) =>
    mjd > 51425 ? 2.7e-7 + 8e-8 * Math.exp((51425 - mjd) / 17.5) : null,
  );
  const white = noise(5e-5);
  const red = white.map((seconds, i) => seconds + 4e-4 * Math.sin(i / 15));
  const deltaFd = draws(8e-8, 3e-9);
  const size = {
    deltaF: around(3.5e-7, 2e-9),
    deltaFp: around(2.7e-7, 5e-9),
    deltaFdotp: around(-9e-16, 3e-16, 2e-16),
    recovery: { deltaF: around(8e-8, 5e-9), tauDays: around(17.5, 2.2, 3.1) },
  };
  return {
    epochMjd: 51425,
    epochInterval: { low: 51425, high: 51425.4 },
    frequencyHz: 10,
    fdotHzPerSecond: -1e-11,
    timing: {
      ...size,
      recoveries: [size.recovery],
      deltaFdot: around(-5.4e-14, 8e-15),
      q: around(0.23, 0.015),
      deltaPhi: around(-0.01, 0.002),
      deltaFddotp: null,
      recoveryLnB: 40,
      redNoise: { log10A: around(-9, 0.5), beta: around(6, 1.6) },
      efac: around(1, 0.1),
      rmsSeconds: 2.9e-4,
      predictedRmsSeconds: 3.4e-4,
      samples: {
        deltaPhi: draws(-0.01, 0.0012),
        deltaFp: deltaFd.map((hz) => 3.5e-7 - hz + 1e-9 * random.normal()),
        deltaFdotp: draws(-9e-16, 1.5e-16),
        deltaFd,
        tauDays: draws(Math.log(17.5), 0.09).map(Math.exp),
        log10A: draws(-9, 0.3),
        beta: draws(6, 1),
        efac: draws(1, 0.06),
      },
      residuals: {
        mjds,
        errorSeconds: mjds.map(() => 5e-5),
        beforeSeconds: red.map((seconds, i) => seconds - 3e-3 * Math.max(0, i - 59)),
        afterSeconds: red,
        whitenedSeconds: white,
      },
    },
    track: {
      ...size,
      track: {
        mjds,
        fHz: noise(2e-9).map((hz, i) => hz + modelHz[i]),
        errorHz: mjds.map(() => 2e-9),
        modelHz,
      },
    },
    continuousEpochs: { fromMjd: 51425.3, toMjd: 51425.4, count: 1 },
    aliases: [{ deltaF: 1.1956e-5, lnLikelihoodRatio: -1 }],
    rivals: [],
    parFile: { mjd: 51425.5, deltaF: 3.4e-7, deltaFdotp: -1e-15 },
    doubts: [],
    warnings: [],
  };
}

export function madeUpCandidate(changes: Partial<Candidate> = {}): Candidate {
  const veto = { lnKBefore: 846.9, threshold: 1.15, curve: null, displacedToa: null };
  return {
    ...{
      section: 0,
      kind: 'glitch',
      foundBy: 'hmm',
      glitchMjd: 51425.5,
      gap: 59,
      gaps: [59],
      before: 51425,
      after: 51426,
      lnK: 846.9,
    },
    trackStepHz: 3.5e-7,
    trackStepFraction: 3.5e-8,
    status: 'passed',
    vetoes: [
      { ...veto, name: 'bracketing-toas', result: 'passed', lnK: 790.2, detail: 'It stays.' },
      { ...veto, name: 'dispersion', result: 'untested', lnK: null, detail: 'There is one band.' },
    ],
    measurement: madeUpMeasurement(),
    ...changes,
  };
}
