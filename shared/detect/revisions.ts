// Proposers that look again at what a solution has, now that the rest is known.
import { argMax, extent, tabulate } from '../base/numbers';
import { aliasesOf } from '../connect/aliases';
import { relocations } from '../connect/relocate';
import {
  glitchIn,
  withFreedom,
  withGlitchMoved,
  withoutGlitch,
  withoutOffset,
  withRecoveries,
} from '../solution/edits';
import { Fit } from '../solution/fit';
import { edgesOf, gapOf, gapsNear, glitchPinOf, layoutOf, roomForGlitch } from '../solution/gaps';
import { RIVAL_NATS } from '../solution/priors';
import type { Solution } from '../solution/solution';
import { wholeStepHz } from '../timing/glitch';
import type { Judge } from './judge';
import { furtherRecovery } from './recoveries';
import { Surroundings } from './rivals';

/** A term that is this many standard deviations from zero is not worth trying without. */
const SURE_SIGMAS = 12;
const RELOCATION_GAPS = 5;
/** Pulses near a glitch are beyond doubt if each is predicted to within this, and none is an outlier. */
const SURE_TURNS = 0.02;
/** A glitch this many times smaller than the one before may be no more than that one's recovery. */
const FOLLOWER_RATIO = 3;

/** The gaps of the glitches that are open to question, the least sure first. */
function openGaps({ best }: Judge): number[] {
  const { solution } = best;
  return solution.glitches
    .filter((glitch) => !glitchPinOf(solution, glitch))
    .map((glitch) => gapOf(solution, glitch))
    .sort((a, b) => sigmasOf(best, a) - sigmasOf(best, b));
}

function sigmasOf(fit: Fit, gap: number): number {
  const { mean, covariance } = fit.steps[fit.resetIn(gap)];
  return Math.abs(mean[1]) / Math.sqrt(covariance.p11);
}

/** Puts to the judge the one of these that is best at the present noise, if it is near to winning. */
function considerBest(judge: Judge, proposals: readonly Solution[]): void {
  const fits = proposals.map((proposal) => new Fit(proposal));
  const best = fits[argMax(fits.map(({ lnEvidence }) => lnEvidence))];
  if (best?.lnEvidence > judge.best.lnEvidence - 2 * RIVAL_NATS) judge.consider(best.solution);
}

export function proposeAliases(judge: Judge): void {
  for (const gap of openGaps(judge)) {
    const glitch = glitchIn(judge.solution, gap);
    if (
      !glitch ||
      !judge.hears(
        `aliases ${gap} ${wholeStepHz(glitch).toPrecision(2)} ${glitch.recoveries.length}`,
        0,
      )
    ) {
      continue;
    }
    considerBest(
      judge,
      aliasesOf(judge.solution, gap).map(({ solution }) => solution),
    );
  }
}

/** The worst that an observation near a gap is predicted by those before it, or misses what the rest predict. */
export function worstTurnsNear(fit: Fit, gap: number): number {
  const near = gapsNear(fit.solution, gap, RELOCATION_GAPS);
  const errors = tabulate(near[near.length - 1] - near[0] + 1, (k) => {
    const i = near[0] + k;
    const { turns, variance } = fit.surprise(i);
    return Math.max(Math.abs(turns), Math.sqrt(variance));
  });
  return extent(errors)[1];
}

/** The smaller glitches on the way go, since they may only have made up for the misnumbering. */
function relocationsOver(solution: Solution, from: number, to: number): Solution[] {
  const sizeIn = (gap: number): number => {
    const glitch = glitchIn(solution, gap);
    return glitch && !glitchPinOf(solution, glitch) ? Math.abs(wholeStepHz(glitch)) : Infinity;
  };
  const passed = edgesOf(solution).filter(
    (edge) => edge !== from && (edge - from) * (edge - to) <= 0,
  );
  if (passed.some((edge) => sizeIn(edge) >= sizeIn(from))) return [];
  const cleared = passed.reduce(withoutGlitch, solution);
  return roomForGlitch(withoutGlitch(cleared, from))(to) ? relocations(cleared, from, to) : [];
}

export function proposeRelocations(judge: Judge): void {
  for (const gap of openGaps(judge)) {
    const { best, solution } = judge;
    const glitch = glitchIn(solution, gap);
    if (!glitch) continue;
    const worstTurns = worstTurnsNear(best, gap);
    if (worstTurns < SURE_TURNS) continue;
    // One that adds no turn to these gaps cannot have misled the numbering.
    const turns =
      Math.abs(wholeStepHz(glitch)) * RELOCATION_GAPS * layoutOf(solution).typicalGapSeconds;
    const noise = Math.round(Math.log(worstTurns));
    if (turns < 0.5 || !judge.hears(`relocation ${gap} ${glitch.recoveries.length} ${noise}`, 0)) {
      continue;
    }
    considerBest(
      judge,
      gapsNear(solution, gap, RELOCATION_GAPS).flatMap((to) => relocationsOver(solution, gap, to)),
    );
  }
}

/** Without the glitch in a gap, and with one more recovery of the step before it. */
function asRecovery({ best, solution }: Judge, gap: number): Solution | null {
  const n = best.resetIn(gap);
  const [own, earlier] = [best.steps[n], best.steps[n - 1]];
  if (n > 1 && Math.abs(earlier.mean[1]) < FOLLOWER_RATIO * Math.abs(own.mean[1])) return null;
  const without = new Fit(withoutGlitch(solution, gap));
  const proposal = furtherRecovery(without, best.design.resets[n - 1].gap);
  return proposal && proposal.lnOdds > 0
    ? withRecoveries(without.solution, proposal.gap, proposal.recoveries)
    : null;
}

/** Moves each glitch to its likeliest gap, or takes it out if something else does better. */
export function proposeRivals(judge: Judge): void {
  for (const gap of openGaps(judge)) {
    if (!glitchIn(judge.solution, gap) || judge.isSpent) continue;
    const recovering = asRecovery(judge, gap);
    if (recovering && judge.consider(recovering)) continue;
    const surroundings = new Surroundings(judge.solution, gap);
    const { likeliestGap, lnAnyGap } = surroundings;
    if (
      likeliestGap !== gap &&
      judge.consider(withGlitchMoved(judge.solution, gap, likeliestGap))
    ) {
      continue;
    }
    if (sigmasOf(judge.best, gap) > SURE_SIGMAS) continue;
    const fits = surroundings.rivals(judge.best.lnEvidence + lnAnyGap).map(({ fit }) => fit);
    judge.weigh(fits[argMax(fits.map(({ lnEvidence }) => lnEvidence))], -lnAnyGap);
  }
}

/** Takes out the recoveries, offsets, parameters and wave that are no longer needed. */
export function proposeFewerTerms(judge: Judge): void {
  const isWeak = ({ gls }: Fit, column: number): boolean =>
    Math.abs(gls.coefficients[column]) <= SURE_SIGMAS * gls.sd(column);
  for (const { gap } of judge.best.design.resets) {
    const { best, solution } = judge;
    const { step, recoveries } = best.design.resets[best.resetIn(gap)];
    if (glitchPinOf(solution, step)?.tausDays) continue;
    recoveries.some(
      ({ size }, k) =>
        isWeak(best, size) &&
        judge.consider(withRecoveries(solution, gap, step.recoveries.toSpliced(k, 1))),
    );
  }
  for (let j = judge.solution.offsets.length - 1; j >= 0; j--) {
    if (isWeak(judge.best, judge.best.design.firstOffset + j)) {
      judge.consider(withoutOffset(judge.solution, j));
    }
  }
  for (const { name, isAsked } of judge.solution.parameters) {
    const j = judge.solution.parameters.findIndex((one) => one.name === name);
    if (!isAsked && isWeak(judge.best, judge.best.design.firstParameter + j)) {
      judge.consider(withFreedom(judge.solution, name, false));
    }
  }
  if (judge.solution.wave) judge.consider({ ...judge.solution, wave: null });
}
