// fit(solution): the values, their covariance, the residuals and the evidence.
import { logAdd } from '../base/log-space';
import { sum } from '../base/numbers';
import { Gls, type Added } from '../fit/gls';
import {
  improvedNoise,
  lnNoisePrior,
  varianceOf,
  type NoisePrior,
  type NoiseStep,
} from '../fit/noise';
import { displacementsAt, Smoother } from '../fit/smoother';
import { advanced, type Gaussian, type State } from '../fit/state';
import { DAY_SECONDS } from '../time/mjd';
import type { Glitch } from '../timing/glitch';
import {
  lnDisplacementDensity,
  lnNormal,
  lnOddsOfChange,
  lnOddsOfGlitch,
  lnOddsOfOutlier,
  lnRecoveryDensity,
  lnStepDensities,
} from './densities';
import {
  designOf,
  fixedPartOf,
  LN_TAU_DAMPING,
  OUTLIER_VARIANCE,
  type Design,
  type FreeTaus,
  type Reset,
} from './design';
import { gapDays, recoveryRoom } from './gaps';
import { layoutOf } from './layout';
import { LN_ODDS } from './priors';
import type { Solution } from './solution';
import { lnOddsOfWave } from './wave';

/** The times from a gap's two ends to the observation after it, the shorter first. */
export function leadRange(solution: Solution, gap: number): number[] {
  const day = layoutOf(solution).days[gap];
  const ends = gapDays(solution, gap);
  return [(day - ends[1]) * DAY_SECONDS, (day - ends[0]) * DAY_SECONDS];
}

/** A recovery's column leaves its constant part to the reset, which gives it back by these. A whole step has its Δf too. */
function constantsOf({ step, leadSeconds, recoveries }: Reset, isWhole = true): Added[] {
  const added: Added[] = [];
  recoveries.forEach(({ size, lnTau }, k) => {
    const { deltaFHz, tauDays } = step.recoveries[k];
    const tau = tauDays * DAY_SECONDS;
    added.push([size, isWhole ? [leadSeconds - tau, 1, 0] : [-tau, 0, 0]]);
    if (lnTau !== null) added.push([lnTau, [-deltaFHz * tau, 0, 0]]);
  });
  return added;
}

/** How far an observation is ahead of what all the others predict, and the variance that it should have about that. */
export interface Surprise {
  turns: number;
  variance: number;
}

/** A solution, fitted at its own noise and decay times. */
export class Fit {
  readonly design: Design;
  readonly gls: Gls;
  /** With the sizes that were found. */
  readonly solution: Solution;
  /** For each reset, Δφ, the whole Δf and Δḟ_p, carried to the observation after it. */
  readonly meanSteps: State[];
  private readonly ownSteps: Gaussian[] = [];
  private ownOutliers?: Surprise[];
  private ownSmoother?: Smoother;
  private ownLnEvidence?: number;

  constructor(start: Solution, freeTaus: FreeTaus = 'inner') {
    const design = (this.design = designOf(start, freeTaus));
    const { coefficients } = (this.gls = new Gls(design.problem));
    this.meanSteps = design.resets.map((reset, n) => this.gls.meanStep(n, constantsOf(reset)));
    const fitted = design.resets.map(({ step, leadSeconds, recoveries, fddot }, n): Glitch => {
      const steps: number[] = advanced(this.meanSteps[n], -leadSeconds);
      const sizes = recoveries.map(({ size }) => coefficients[size]);
      steps[1] -= sum(sizes);
      if (fddot !== null) steps.push(coefficients[fddot]);
      return {
        epoch: step.epoch,
        steps,
        recoveries: step.recoveries.map(({ tauDays }, k) => ({ deltaFHz: sizes[k], tauDays })),
      };
    });
    this.solution = {
      ...start,
      parameters: start.parameters.map((old, j) => ({
        ...old,
        change: coefficients[design.firstParameter + j],
      })),
      offsets: start.offsets.map((old, j) => ({
        ...old,
        turns: coefficients[design.firstOffset + j],
      })),
      wave: start.wave && {
        ...start.wave,
        sineTurns: coefficients[design.firstWave],
        cosineTurns: coefficients[design.firstWave + 1],
      },
      earlyRecoveries: fitted[0].recoveries,
      glitches: fitted.filter((_, n) => design.resets[n].kind === 'glitch'),
      breaks: fitted.filter((_, n) => design.resets[n].kind === 'break'),
    };
  }

  /** One of `meanSteps`, with its covariance. */
  step(reset: number): Gaussian {
    return (this.ownSteps[reset] ??= this.gls.step(reset, constantsOf(this.design.resets[reset])));
  }

  /** The same without what decays, as a par file has it. */
  lastingStep(reset: number): Gaussian {
    return this.gls.step(reset, constantsOf(this.design.resets[reset], false));
  }

  get smoother(): Smoother {
    return (this.ownSmoother ??= new Smoother(this.gls));
  }

  /** The log of the prior times the likelihood, the latter against phases drawn at random. */
  get lnEvidence(): number {
    this.ownLnEvidence ??= this.gls.lnEvidence + this.lnPrior();
    return Number.isNaN(this.ownLnEvidence) ? -Infinity : this.ownLnEvidence;
  }

  /** How far an observation is ahead of the fitted model and timing noise, in turns. */
  misfit(index: number): number {
    return this.smoother.u(index) * this.design.problem.variances[index];
  }

  surprise(index: number): Surprise {
    return this.surpriseFrom(index, this.smoother.u(index), this.smoother.d(index));
  }

  /** Those of the outliers, in order. */
  get outlierSurprises(): Surprise[] {
    const { outliers } = fixedPartOf(this.solution);
    return (this.ownOutliers ??= displacementsAt(this.gls, outliers).map(({ u, d }, n) =>
      this.surpriseFrom(outliers[n], u, d),
    ));
  }

  /** The place in `design.resets` and `meanSteps` of the step in a gap, or −1. */
  resetIn(gap: number): number {
    return this.design.resets.findIndex((reset) => reset.gap === gap);
  }

  noiseStep(prior: Partial<NoisePrior> = {}): NoiseStep {
    const fixed = fixedPartOf(this.solution);
    return improvedNoise(this.gls, fixed, this.solution.noise, {
      ...fixed.noisePrior,
      ...prior,
    });
  }

  /** The log prior density of a reset's steps, over their posterior. */
  private lnStepDensity(n: number): number {
    const { solution } = this;
    const range = leadRange(solution, this.design.resets[n].gap);
    const { rise, fall } = lnStepDensities(this.step(n), range, layoutOf(solution).fdotHzPerSecond);
    return logAdd(rise, fall);
  }

  private surpriseFrom(index: number, u: number, information: number): Surprise {
    const { noise, observations } = this.solution;
    const own = varianceOf(
      noise.white[observations[index].group],
      layoutOf(this.solution).errorTurns[index],
    );
    const d = Math.max(information, 1e-12);
    const predicted = Math.max(0, 1 / d - this.design.problem.variances[index]);
    return { turns: u / d, variance: predicted + own };
  }

  private lnPrior(): number {
    const { solution, design, gls } = this;
    const { observations, glitches, breaks, offsets, parameters, wave } = solution;
    const gapCount = layoutOf(solution).gaps.length;
    const lnResets = design.resets.map(({ kind, gap, recoveries }, n) => {
      const sign = kind === 'start' ? 1 : Math.sign(this.meanSteps[n][1]);
      const lnRecoveries = recoveries.map(({ size }) => {
        const [least, most] = recoveryRoom(solution, gap).tauDays;
        const priorSd = design.problem.columns[size].priorSd ?? 1;
        const lnTau = Math.min(
          0,
          -lnNormal(0, LN_TAU_DAMPING ** 2) - Math.log(Math.log(most / least)),
        );
        return (
          LN_ODDS.recovery +
          lnTau +
          lnRecoveryDensity(sign * gls.coefficients[size], gls.sd(size), priorSd)
        );
      });
      const lnStart = recoveries.length > 0 ? LN_ODDS.earlierGlitch : 0;
      return (kind === 'start' ? lnStart : this.lnStepDensity(n)) + sum(lnRecoveries);
    });
    const lnOffsets = offsets.map((offset, j) => {
      const sd = gls.sd(design.firstOffset + j);
      const lnWhere = 'group' in offset ? 0 : -Math.log(gapCount);
      return LN_ODDS.offset + lnWhere + (sd > 0 ? lnDisplacementDensity(offset.turns, sd) : 0);
    });
    const lnParameters = parameters.map(({ isAsked, change, priorSd }, j) =>
      isAsked ? 0 : lnOddsOfChange(change, gls.sd(design.firstParameter + j), priorSd),
    );
    const lnWave = wave ? lnOddsOfWave(solution, wave, gls.sd(design.firstWave)) : 0;
    const lnOutliers = this.outlierSurprises.map(({ turns, variance }, known) => {
      const lnDensity = lnDisplacementDensity(turns, Math.sqrt(variance));
      return (
        lnOddsOfOutlier(known, observations.length) + lnDensity - lnNormal(turns, OUTLIER_VARIANCE)
      );
    });
    return (
      sum([...lnResets, ...lnOffsets, ...lnParameters, lnWave, ...lnOutliers]) +
      sum(glitches.map((_, known) => lnOddsOfGlitch(known, gapCount))) +
      breaks.length * LN_ODDS.break +
      lnNoisePrior(solution.noise, fixedPartOf(solution).noisePrior)
    );
  }
}
