// The priors of `priors.ts`, averaged over a Gaussian likelihood. Added to the evidence that a flat
// prior gives, each turns it into the evidence under the real one.
import { LN_ROOT_TWO_PI, lnNormalCdf } from '../base/gaussian';
import { logAdd, logSum } from '../base/log-space';
import { tabulate } from '../base/numbers';
import { addOuter, addScaled, carried, columnOf, type Gaussian } from '../fit/state';
import { DISPLACEMENT_E_FOLDS, GLITCH, LN_ODDS, OUTLIERS, RECOVERY } from './priors';

/** The epoch is uniform in its gap, as a Gaussian in each of this many parts. */
const EPOCH_PARTS = 3;
/** Summed over whole turns, a Gaussian with more variance than this is as good as flat. */
export const FLAT_TURNS2 = 0.15;

export const lnNormal = (x: number, variance: number): number =>
  -(x * x) / (2 * variance) - Math.log(variance) / 2 - LN_ROOT_TWO_PI;

/** Narrows a Gaussian by a prior on one of its parts, and gives the log of their overlap. */
function narrow(
  { mean, covariance: p }: Gaussian,
  part: 0 | 1 | 2,
  value: number,
  variance: number,
): number {
  const column = columnOf(p, part);
  const total = Math.max(0, column[part]) + variance;
  const misfit = value - mean[part];
  addScaled(mean, column, misfit / total);
  addOuter(p, column, -1 / total);
  return lnNormal(misfit, total);
}

/** The prior on Δḟ as a Gaussian. Past its usual width it widens, at a cost that makes its tail Cauchy's. */
export function fdotPrior(
  deltaFHz: number,
  deltaFdot: number,
  deltaFdotSd: number,
  fdot: number,
): { sd: number; lnWeight: number } {
  const usual = Math.hypot(GLITCH.fdotFraction * fdot, deltaFHz / GLITCH.fdotSeconds, 1e-20);
  const sd = Math.max(usual, Math.abs(deltaFdot) - 2 * deltaFdotSd);
  return { sd, lnWeight: Math.log(usual / sd) };
}

/** For a size that is log-uniform above zero, over this many e-folds. */
function lnLogUniform(size: number, sd: number, eFolds: number): number {
  return lnNormalCdf(size / sd) - Math.log((Math.max(size, 0) + sd / 2) * eFolds);
}

const sdHzOf = ({ covariance }: Gaussian, leastVariance: number): number =>
  Math.sqrt(Math.max(covariance.p11, leastVariance));

export interface StepDensities {
  rise: number;
  fall: number;
}

/**
 * For the steps of a glitch of either sign, seen at the first observation after it. The epoch lies
 * between two times before that. Every whole number of turns in the gap is summed over.
 */
export function lnStepDensities(
  seen: Gaussian,
  leadSeconds: readonly number[],
  fdot: number,
): StepDensities {
  const nearest = leadSeconds[0];
  const furthest = leadSeconds[1];
  const step = carried(seen, 0);
  const prior = fdotPrior(step.mean[1], step.mean[2], Math.sqrt(step.covariance.p22), fdot);
  const lnFdot = prior.lnWeight + narrow(step, 2, 0, prior.sd * prior.sd);
  const leastVariance = 1e-12 * step.covariance.p11;
  const partSeconds = (furthest - nearest) / EPOCH_PARTS;
  let rise = -Infinity;
  let fall = -Infinity;
  // After the parts comes a glitch at which the phase steps too.
  for (let part = 0; part <= EPOCH_PARTS; part++) {
    const isContinuous = part < EPOCH_PARTS;
    const lead = isContinuous ? nearest + (part + 0.5) * partSeconds : (nearest + furthest) / 2;
    const at = carried(step, -lead);
    let lnRest = lnFdot + (isContinuous ? -Math.log(EPOCH_PARTS) : LN_ODDS.phaseStepAtGlitch);
    const smear = (((Math.abs(at.mean[1]) + sdHzOf(at, leastVariance)) * partSeconds) / 2.5) ** 2;
    if (isContinuous && at.covariance.p00 + smear < FLAT_TURNS2) {
      lnRest += narrow(at, 0, Math.round(at.mean[0]), smear);
    }
    const sdHz = sdHzOf(at, leastVariance);
    rise = logAdd(rise, lnRest + lnLogUniform(at.mean[1], sdHz, GLITCH.sizeEFolds));
    fall = logAdd(
      fall,
      lnRest + lnLogUniform(-at.mean[1], sdHz, GLITCH.sizeEFolds) + LN_ODDS.antiGlitch,
    );
  }
  return { rise, fall };
}

/** Likewise for a switch in ḟ, with no step in the phase or in f. */
export function lnSwitchDensity(seen: Gaussian, [nearest, furthest]: readonly number[]): number {
  const partSeconds = (furthest - nearest) / EPOCH_PARTS;
  const [fdot, fdotSd] = [Math.abs(seen.mean[2]), Math.sqrt(seen.covariance.p22)];
  const smearHz = ((fdot + fdotSd) * partSeconds) / 2.5;
  const parts = tabulate(EPOCH_PARTS, (part) => {
    const leadSeconds = nearest + (part + 0.5) * partSeconds;
    const at = carried(seen, -leadSeconds);
    const lnSmooth =
      narrow(at, 1, 0, smearHz ** 2) + narrow(at, 0, 0, ((smearHz * partSeconds) / 4) ** 2);
    const sd = Math.sqrt(Math.max(at.covariance.p22, 1e-12 * fdotSd ** 2));
    return lnSmooth + lnLogUniform(Math.abs(at.mean[2]), sd, GLITCH.switchEFolds);
  });
  return logSum(parts) - Math.log(EPOCH_PARTS);
}

/** For a recovery's size, counted with the glitch's sign. The fit's own prior, of width `priorSd`, cuts off its top. */
export function lnRecoveryDensity(size: number, sd: number, priorSd: number): number {
  const same = lnLogUniform(size, sd, RECOVERY.sizeEFolds);
  const opposite = lnLogUniform(-size, sd, RECOVERY.sizeEFolds);
  return logAdd(same, opposite + LN_ODDS.risingRecovery) + LN_ROOT_TWO_PI + Math.log(priorSd);
}

export const lnDisplacementDensity = (turns: number, sd: number): number =>
  -Math.log((Math.abs(turns) + sd / 2) * DISPLACEMENT_E_FOLDS);

/** That a parameter which nobody asked to fit is out by so much. The fit's own prior cuts off its top. */
export const lnOddsOfChange = (change: number, sd: number, priorSd: number): number =>
  LN_ODDS.parameter + lnDisplacementDensity(change, sd) + LN_ROOT_TWO_PI + Math.log(priorSd);

/** The prior odds of one more glitch in a given gap, where there are so many already. */
export const lnOddsOfGlitch = (known: number, gapCount: number): number =>
  (known === 0 ? LN_ODDS.firstGlitch : LN_ODDS.furtherGlitch) + Math.log((known + 1) / gapCount);

/** Likewise of one more outlier at a given observation. */
export const lnOddsOfOutlier = (known: number, count: number): number =>
  Math.log((known + OUTLIERS.seen) / (count - known - 1 + OUTLIERS.among));
