// Blind searches of simulated pulsars, for the tests and for the benchmark's longer runs.

import { analyse, ON_THIS_THREAD } from '#shared/analysis/analyse';
import { DEFAULT_LIMIT_OPTIONS, limitsFor } from '#shared/limits/limits';
import { planSections } from '#shared/analysis/plan';
import type { Candidate } from '#shared/detect/candidate';
import type { SetUp } from '#shared/detect/set-up';
import { lastAtOrBelow } from '#shared/base/numbers';
import { seededRandom, seedFor } from '#shared/base/random';
import type { Pulsar } from '#shared/timing/pulsar';
import { drawMember, loadMember, logUniform, step } from './population';

export async function searchBlind(pulsar: Pulsar, setUp: SetUp = {}, fits = true) {
  const plan = planSections(pulsar, [setUp], { blind: true });
  const analysis = await analyse(plan, {
    treat: (all) => all.map(() => (fits ? {} : { stands: () => false })),
  });
  const standing = analysis.candidates.filter(({ status }) => status !== 'vetoed');
  return { plan, ...analysis, standing };
}

export type Search = Awaited<ReturnType<typeof searchBlind>>;

/** Whether a candidate is in the gap that holds a date, or in one beside it. */
export function isBeside({ before, after }: Candidate, mjds: number[], mjd: number) {
  return Math.abs(lastAtOrBelow(mjds, (before + after) / 2) - lastAtOrBelow(mjds, mjd)) <= 1;
}

export async function quietTrial(seed: number) {
  const member = drawMember(seed);
  return { member, ...(await searchBlind(await loadMember(member), {}, false)) };
}

const LIMIT_TRIALS = 64;
const LARGEST_FRACTION = 1e-5;

/** A glitch from three times the data's own Δf90 up to Δf/f = 1e-5, where the limits put theirs. */
export async function glitchTrial(seed: number) {
  const member = drawMember(seed);
  const [section] = planSections(await loadMember(member), [{ uncut: true }]).sections;
  const [result] = await ON_THIS_THREAD.search([section]);
  const options = {
    ...DEFAULT_LIMIT_OPTIONS,
    trials: LIMIT_TRIALS,
    seed,
    redNoise: 'fitted' as const,
  };
  const [{ sigmoid }] = await limitsFor([section], [result], options);
  const deltaF90 = sigmoid?.limit.value ?? NaN;
  return { deltaF90, ...(await injectedTrial(seed, 3 * deltaF90)) };
}

export async function injectedTrial(seed: number, leastHz: number) {
  const member = drawMember(seed);
  const { mjds, f0, f1 } = member;
  const random = seededRandom(seedFor(seed, 78));
  const deltaF = logUniform(random, leastHz, Math.max(leastHz, LARGEST_FRACTION * f0));
  const recovers = random.uniform(0, 1) < 0.3;
  const deltaFd = recovers ? deltaF * logUniform(random, 0.005, 0.3) : 0;
  const truth = step(random.uniform(mjds[2], mjds[mjds.length - 2]), deltaF - deltaFd, {
    deltaFdotp: f1 * Math.min(0.02, (random.uniform(0, 5000) * deltaF) / f0),
    deltaFd,
    tauDays: recovers ? logUniform(random, 10, 100) : null,
  });
  const search = await searchBlind(await loadMember(member, [truth]), {}, false);
  const found = search.standing.filter((candidate) => isBeside(candidate, mjds, truth.mjd));
  return { member, truth, found: found.length === 1, ...search };
}
