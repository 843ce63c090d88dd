// Simulated pulsars over a wide range of spin, cadence and noise, with ToAs at the barycentre.

import { sigmaForWander } from '#shared/fit/state';
import { powerLawSeconds, randomWalkTurns } from '#shared/simulate/draw-noise';
import type { TrueGlitch } from '#shared/simulate/simulate';
import { splitWhole } from '#shared/base/double-double';
import { sum, tabulate } from '#shared/base/numbers';
import { seededRandom, seedFor, type Random } from '#shared/base/random';
import { ParFile } from '#shared/formats/par';
import {
  addSeconds,
  DAY_SECONDS,
  formatMjd,
  mjdFromDays,
  toDays,
  YEAR_SECONDS,
} from '#shared/time/mjd';
import { readSpin, spinFrequencyHz, spinTurns } from '#shared/timing/spin';
import { loadText } from './pulsars';

export interface Member {
  f0: number;
  f1: number;
  mjds: number[];
  errorTurns: number[];
  /** Red and white noise, with any outliers. */
  noiseTurns: number[];
  /** By how much the par file's F0 and F1 are off. */
  parErrors?: [number, number];
  label: string;
}

const START_MJD = 55000;
const SIDEREAL_DAY = 0.99726957;

export const logUniform = (random: Random, low: number, high: number) =>
  low * (high / low) ** random.uniform(0, 1);
const oneOf = <T>(random: Random, choices: readonly T[]) =>
  choices[Math.floor(random.uniform(0, choices.length))];

function schedule(random: Random, kind: string, count: number, cadenceDays: number) {
  let day = START_MJD;
  return tabulate(count, () => {
    if (kind === 'regular') day += cadenceDays * random.uniform(0.7, 1.3);
    else if (kind === 'seasonal') {
      day += cadenceDays * (random.uniform(0, 1) < 0.03 ? 12 : random.uniform(0.5, 1.3));
    } else day += Math.max(0.8, -cadenceDays * Math.log(random.uniform(0.02, 1)));
    if (kind !== 'transit') return day;
    day = SIDEREAL_DAY * Math.round(day / SIDEREAL_DAY);
    return day + 0.003 * random.normal();
  });
}

export const gapsOf = (mjds: number[]) =>
  mjds.slice(1).map((mjd, i) => (mjd - mjds[i]) * DAY_SECONDS);

/** Red noise of one of three kinds, which wanders by about this much in this time. */
export function redTurns(
  random: Random,
  kind: string,
  mjds: number[],
  turns: number,
  seconds: number,
) {
  if (kind === 'fdot' || kind === 'f') {
    return randomWalkTurns(gapsOf(mjds), { [kind]: sigmaForWander(kind, turns, seconds) }, random);
  }
  const times = mjds.map((mjd) => (mjd - mjds[0]) * DAY_SECONDS);
  const beta = random.uniform(3, 8);
  // The power above a period of four times `seconds` is then turns².
  const cycles = YEAR_SECONDS / (4 * seconds);
  const amplitude =
    (turns / YEAR_SECONDS) * Math.sqrt(12 * Math.PI ** 2 * (beta - 1) * cycles ** (beta - 1));
  return powerLawSeconds(
    times,
    { log10A: Math.log10(amplitude), beta, spanSeconds: 2 * times[times.length - 1] },
    random,
  );
}

export function drawMember(seed: number): Member {
  const random = seededRandom(seedFor(seed, 77));
  const f0 = logUniform(random, 0.3, 60);
  const f1 = -f0 / (2 * YEAR_SECONDS * logUniform(random, 5e3, 3e7));
  const cadenceDays = logUniform(random, 1, 30);
  const kinds = {
    schedule: oneOf(random, ['regular', 'poisson', 'seasonal', 'transit']),
    noise: oneOf(random, ['fdot', 'f', 'power']),
  };
  const mjds = schedule(
    random,
    kinds.schedule,
    Math.round(logUniform(random, 40, 300)),
    cadenceDays,
  );
  const typicalTurns = logUniform(random, 2e-4, 1e-2);
  const errorTurns = mjds.map(() => typicalTurns * Math.exp(0.35 * random.normal()));
  // The red noise reaches the white in anything from two gaps to twice the span.
  const crossoverGaps = logUniform(random, 2, 2 * mjds.length);
  const red = redTurns(
    random,
    kinds.noise,
    mjds,
    typicalTurns,
    crossoverGaps * cadenceDays * DAY_SECONDS,
  );
  const efac = oneOf(random, [1, 1, logUniform(random, 1, 3)]);
  const outlierShare = oneOf(random, [0, 0, 0.02]);
  const noiseTurns = errorTurns.map((error, i) => {
    const sigmas = random.uniform(0, 1) < outlierShare ? logUniform(random, 4, 30) : efac;
    return red[i] + sigmas * error * random.normal();
  });
  const numbers = [f0, f1, cadenceDays, typicalTurns, crossoverGaps, efac].map((x) =>
    x.toPrecision(2),
  );
  const label = `${kinds.schedule} ${kinds.noise} ${mjds.length} ${numbers.join(' ')} ${outlierShare}`;
  return { f0, f1, mjds, errorTurns, noiseTurns, label };
}

/** The turns that glitches have added by a date. It is written out here, so that no test's truth is the engine's. */
export function trueTurns(truths: TrueGlitch[], day: number) {
  return sum(
    truths.map(({ mjd, deltaFp, deltaFdotp, deltaFd, tauDays }) => {
      const [t, tau] = [Math.max(0, day - mjd) * DAY_SECONDS, (tauDays ?? 1) * DAY_SECONDS];
      return deltaFp * t + (deltaFdotp * t * t) / 2 + deltaFd * tau * (1 - Math.exp(-t / tau));
    }),
  );
}

/** A member's par and tim text, and its true pulse numbers. Each ToA is moved to the arrival of the nearest pulse. */
export function filesFor(member: Member, truths: TrueGlitch[] = []) {
  const { f0, f1, mjds, errorTurns, noiseTurns, parErrors = [0, 0] } = member;
  const parOf = (df0: number, df1: number) =>
    `PSRJ SIM\nF0 ${f0 + df0}\nF1 ${f1 + df1}\nPEPOCH ${START_MJD}\nUNITS TDB\n`;
  const spin = readSpin(new ParFile({ name: 'a.par', text: parOf(0, 0) }));
  const pulseNumbers: number[] = [];
  const rows = mjds.map((mjd, i) => {
    let time = mjdFromDays(mjd);
    for (let pass = 0; pass < 3; pass++) {
      const { whole, fraction } = splitWhole(spinTurns(spin, time));
      const turns = fraction + trueTurns(truths, toDays(time)) + noiseTurns[i];
      pulseNumbers[i] = whole + Math.round(turns);
      time = addSeconds(time, (Math.round(turns) - turns) / spinFrequencyHz(spin, time));
    }
    return ` sim 0 ${formatMjd(time)} ${((1e6 * errorTurns[i]) / f0).toPrecision(5)} @`;
  });
  return { par: parOf(...parErrors), tim: `FORMAT 1\n${rows.join('\n')}\n`, rows, pulseNumbers };
}

export function loadMember(member: Member, truths: TrueGlitch[] = []) {
  const { par, tim } = filesFor(member, truths);
  return loadText(par, tim);
}

export const step = (mjd: number, deltaFp: number, more: Partial<TrueGlitch> = {}): TrueGlitch => ({
  mjd,
  deltaFp,
  deltaFdotp: 0,
  deltaFd: 0,
  tauDays: null,
  ...more,
});

/** Daily ToAs of a pulsar with Vela's spin and noise. */
export function velaLike(seed: number, count = 100): Member {
  const random = seededRandom(seed);
  const mjds = tabulate(count, (i) => START_MJD + i + random.uniform(-0.15, 0.15));
  const errorTurns = mjds.map(() => 3e-4 * Math.exp(0.2 * random.normal()));
  const red = randomWalkTurns(gapsOf(mjds), { fdot: 3e-19 }, random);
  const noiseTurns = red.map((turns, i) => turns + errorTurns[i] * random.normal());
  return { f0: 11.2, f1: -1.56e-11, mjds, errorTurns, noiseTurns, label: 'Vela-like' };
}
