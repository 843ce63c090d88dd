// The coherent scan. With the pulses numbered the problem is linear and Gaussian, so one pass of the
// smoother gives the evidence for one more glitch, offset or outlier everywhere, at the fit's own noise.
import { LN_ROOT_TWO_PI } from '../base/gaussian';
import { inner, inverseOf, times, type Gaussian } from '../fit/state';
import {
  lnDisplacementDensity,
  lnNormal,
  lnOddsOfGlitch,
  lnOddsOfOutlier,
  lnStepDensities,
  lnSwitchDensity,
  type StepDensities,
} from '../solution/densities';
import { fixedPartOf } from '../solution/design';
import { leadRange, type Fit } from '../solution/fit';
import { roomForGlitch } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import { LN_ODDS } from '../solution/priors';

const NEVER: StepDensities = { rise: -Infinity, fall: -Infinity };
/** Beside an end too few ToAs fix Δḟ, so it is bounded, far beyond its prior. */
const FDOT_BOUND = { fraction: 0.3, least: 1e-13 };

/** Log odds against the fit as it stands, priors included. */
export class CoherentScan {
  private readonly hasRoom: (gap: number) => boolean;
  private readonly outliers: number;
  private readonly fdotInformation: number;
  /** Of one more in a given gap. */
  private readonly lnPriors: { glitch: number; offset: number };

  constructor(readonly fit: Fit) {
    const { solution } = fit;
    const { fdotHzPerSecond: fdot, gaps } = layoutOf(solution);
    this.hasRoom = roomForGlitch(solution);
    this.outliers = fixedPartOf(solution).outliers.length;
    this.fdotInformation = Math.max(FDOT_BOUND.fraction * Math.abs(fdot), FDOT_BOUND.least) ** -2;
    this.lnPriors = {
      glitch: lnOddsOfGlitch(solution.glitches.length, gaps.length),
      offset: LN_ODDS.offset - Math.log(gaps.length),
    };
  }

  /** Of a glitch in a gap, and of an anti-glitch. Both are −∞ unless the steps take at least this off χ². */
  glitch(gap: number, leastChi2 = 0): StepDensities {
    const found = this.stepsIn(gap);
    if (!found || found.chi2 < leastChi2) return NEVER;
    const { solution } = this.fit;
    const { rise, fall } = lnStepDensities(
      found.steps,
      leadRange(solution, gap),
      layoutOf(solution).fdotHzPerSecond,
    );
    return { rise: rise + found.lnOdds, fall: fall + found.lnOdds };
  }

  /** Of a switch in ḟ alone. */
  fdotSwitch(gap: number): number {
    const found = this.stepsIn(gap);
    return found
      ? found.lnOdds + lnSwitchDensity(found.steps, leadRange(this.fit.solution, gap))
      : -Infinity;
  }

  /** Of a step in the phase alone. */
  offset(gap: number): number {
    const { smoother } = this.fit;
    if (!this.hasRoom(gap)) return -Infinity;
    return this.lnPriors.offset + lnBOfDisplacement(smoother.r(gap)[0], smoother.n(gap).p00);
  }

  /** That an observation is an outlier, whether or not it is taken for one now. */
  outlier(index: number): number {
    const { observations } = this.fit.solution;
    const { turns, variance } = this.fit.surprise(index);
    const others = this.outliers - Number(observations[index].outlier);
    return (
      lnOddsOfOutlier(others, observations.length) +
      lnBOfDisplacement(turns / variance, 1 / variance)
    );
  }

  /** Steps in the phase, f and ḟ, and their odds under a flat prior. */
  stepsIn(gap: number): { steps: Gaussian; chi2: number; lnOdds: number } | null {
    if (!this.hasRoom(gap)) return null;
    const score = this.fit.smoother.r(gap);
    const information = this.fit.smoother.n(gap);
    information.p22 += this.fdotInformation;
    const inverted = inverseOf(information);
    if (!inverted) return null;
    const mean = times(inverted.inverse, score);
    const chi2 = inner(score, mean);
    const lnVolume = 3 * LN_ROOT_TWO_PI - inverted.lnDeterminant / 2;
    const lnOdds = chi2 / 2 + lnVolume + this.lnPriors.glitch;
    return { steps: { mean, covariance: inverted.inverse }, chi2, lnOdds };
  }
}

/** For one more term, of either sign and log-uniform in size. */
export function lnBOfDisplacement(score: number, information: number): number {
  if (!(information > 0)) return -Infinity;
  const turns = score / information;
  return lnDisplacementDensity(turns, information ** -0.5) - lnNormal(turns, 1 / information);
}
