// How often the fits' 90% intervals hold the true Δf, in simulations with red noise.

import type { GlitchSize } from '#shared/solution/measurement';
import { tabulate } from '#shared/base/numbers';
import { seededRandom, seedFor } from '#shared/base/random';
import { DAY_SECONDS } from '#shared/time/mjd';
import { searchBlind } from './blind';
import { loadMember, logUniform, redTurns, step } from './population';

const TOAS = 100;

/** Null if the glitch was not found. One in four has a recovery, which the fit is not told of. */
export async function coverageTrial(seed: number) {
  const random = seededRandom(seedFor(seed, 79));
  const cadenceDays = logUniform(random, 1, 10);
  const mjds = tabulate(TOAS, (i) => 55000 + cadenceDays * (i + random.uniform(-0.3, 0.3)));
  const errorTurns = mjds.map(() => 4e-4 * Math.exp(0.3 * random.normal()));
  const crossoverSeconds = logUniform(random, 3, 40) * cadenceDays * DAY_SECONDS;
  const red = redTurns(random, ['fdot', 'f', 'power'][seed % 3], mjds, 4e-4, crossoverSeconds);
  const noiseTurns = red.map((turns, i) => turns + errorTurns[i] * random.normal());
  const deltaF = (logUniform(random, 10, 300) * 4e-4) / (cadenceDays * DAY_SECONDS);
  const recovery = seed % 4 === 0 && { deltaFd: 0.4 * deltaF, tauDays: 12 * cadenceDays };
  const truth = step(random.uniform(mjds[30], mjds[60]), deltaF, {
    deltaFdotp: -deltaF / (1000 * DAY_SECONDS),
    ...recovery,
  });
  const pulsar = await loadMember(
    { f0: 11.2, f1: -1.5e-11, mjds, errorTurns, noiseTurns, label: '' },
    [truth],
  );

  const { standing } = await searchBlind(pulsar, { uncut: true });
  const candidate = standing.find(({ before }) => Math.abs(before - truth.mjd) < 3 * cadenceDays);
  if (!candidate?.measurement) return null;
  const { epochMjd, timing, track } = candidate.measurement;
  // The timing fit allows for the unknown epoch. The track fit holds at the epoch that it is given.
  const days = epochMjd - truth.mjd;
  const carried =
    deltaF +
    truth.deltaFdotp * days * DAY_SECONDS +
    truth.deltaFd * Math.exp(-days / (truth.tauDays ?? 1));
  const holds = (fit: GlitchSize | null, hz: number) =>
    fit !== null && fit.deltaF.low < hz && hz < fit.deltaF.high;
  return {
    timing: holds(timing, deltaF + truth.deltaFd),
    track: holds(track, carried),
    recovers: !!recovery,
    recoveryFound: timing.recovery !== null,
  };
}
