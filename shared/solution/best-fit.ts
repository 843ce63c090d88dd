// What is not linear in a solution: its noise, its decay times, and the whole turns in its steps.
import { clamp } from '../base/numbers';
import { remembered } from '../base/remembered';
import { dot } from '../fit/arrays';
import type { NoiseStep } from '../fit/noise';
import { advanced } from '../fit/state';
import { wholeStepHz } from '../timing/glitch';
import { fixedPartOf, isOffsetBy, walkPowers, type Reset } from './design';
import { renumbered, withPinnedTurns, withSteps } from './edits';
import { Fit } from './fit';
import { isPinnedIn, recoveryRoom } from './gaps';
import { NOISE } from './priors';
import type { Solution } from './solution';

/** Past this a step in the phase gives up its whole turns. At a half, rounding could toss one to and fro. */
const SLIP_TURNS = 0.6;

/** Gives each outlier its nearest pulse, and takes the whole turns out of each step in the phase. */
export function withoutSlips(fit: Fit, limitTurns = SLIP_TURNS): Solution {
  const { solution, design } = fit;
  const { observations, offsets, pins } = solution;
  const whole = (turns: number): number => (Math.abs(turns) > limitTurns ? Math.round(turns) : 0);
  const pinnedMjds = pins.turns?.map(({ mjd }) => mjd);
  const slips = new Map(
    design.resets.map(({ kind, gap, leadSeconds }, n) => [
      gap,
      kind === 'start' || isPinnedIn(solution, gap, pinnedMjds)
        ? 0
        : whole(advanced(fit.meanSteps[n], -leadSeconds)[0]),
    ]),
  );
  const slipped = offsets.filter(({ turns }) => whole(turns) !== 0 && !pinnedMjds?.length);
  const outlierSlips = fixedPartOf(solution).outliers.map((i, n) => [
    i,
    whole(fit.outlierSurprises[n].turns),
  ]);
  const isSlip = ([, slip]: number[]): boolean => slip !== 0;
  if (slipped.length === 0 && ![...slips, ...outlierSlips].some(isSlip)) return solution;
  const turns = new Float64Array(observations.length);
  let carried = 0;
  for (const [gap, slip] of slips) if (slip !== 0) turns.fill((carried -= slip), gap);
  for (const [i, slip] of outlierSlips) turns[i] -= slip;
  for (const offset of slipped) {
    observations.forEach(
      (one, i) => (turns[i] -= isOffsetBy(offset, one) ? whole(offset.turns) : 0),
    );
  }
  return dot(turns, turns) === 0 ? solution : renumbered(solution, (i) => turns[i]);
}

const MAX_STEPS = 25;
/** A step that would add less than this to the log evidence is not taken. */
const SETTLED_NATS = 0.03;
/** All the steps that are left add no more than about this many times the next one. */
const HOPE = 10;
const LARGEST_LN_TAU_STEP = 0.5;

/** One step of Gauss–Newton in each ln τ, and about what it adds to the log evidence. */
function withBetterTaus(fit: Fit, solution: Solution): { solution: Solution; gain: number } {
  let gain = 0;
  const moved = withSteps(solution, (step, gap) => {
    const reset = fit.design.resets[fit.resetIn(gap)];
    const recoveries = step.recoveries.map((recovery, k) => {
      const column = reset.recoveries[k].lnTau;
      if (column === null) return recovery;
      const change = clamp(fit.gls.coefficients[column], -LARGEST_LN_TAU_STEP, LARGEST_LN_TAU_STEP);
      const tauDays = clamp(
        recovery.tauDays * Math.exp(change),
        ...recoveryRoom(solution, gap).tauDays,
      );
      gain += (fit.gls.coefficients[column] / fit.gls.sd(column)) ** 2 / 2;
      return { deltaFHz: recovery.deltaFHz, tauDays };
    });
    // The priors on its recoveries rest on its size, which an edit may have left unknown.
    if (recoveries.length > 0 && reset.kind !== 'start') {
      gain += Math.abs(Math.log(Math.abs(wholeStepHz(step) / wholeStepHz(reset.step)))) ** 2 || 0;
    }
    return { epoch: step.epoch, steps: step.steps, recoveries };
  });
  return { solution: moved, gain };
}

function isHeldByRange({ solution }: Fit, { step, gap }: Reset): boolean {
  return step.recoveries.some(({ tauDays }) =>
    recoveryRoom(solution, gap).tauDays.includes(tauDays),
  );
}

/** The fit with the noise and the decay times at their best. It gives up where it cannot reach `lnGoal`. */
export function bestFit(start: Solution, lnGoal = -Infinity): Fit {
  let solution = withPinnedTurns(start);
  let fit = new Fit(solution, 'all');
  for (let step = 0; step < MAX_STEPS; step++) {
    const { noise, gain } = fit.noiseStep();
    const unslipped = withoutSlips(fit);
    const taus = withBetterTaus(fit, unslipped);
    const isAtEnd = step === 0 && fit.design.resets.some((reset) => isHeldByRange(fit, reset));
    const isSettled = gain + taus.gain < SETTLED_NATS && !isAtEnd;
    if (unslipped.observations === solution.observations) {
      if (isSettled) break;
      if (lnGoal > -Infinity && fit.lnEvidence + HOPE * (gain + taus.gain) + 1 < lnGoal) break;
    }
    solution = { ...taus.solution, noise };
    fit = new Fit(solution);
  }
  return fit;
}

/** The noise under the prior for intervals, with all else as it is. */
export const noiseForIntervals = remembered((start: Fit): NoiseStep => {
  const prior = { powers: walkPowers(NOISE.crossoverPower.intervals) };
  let step = start.noiseStep(prior);
  for (let n = 0; n < MAX_STEPS && step.gain >= SETTLED_NATS; n++) {
    step = new Fit({ ...start.solution, noise: step.noise }).noiseStep(prior);
  }
  return step;
});
