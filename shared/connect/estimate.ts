import { clamp, median, tabulate } from '../base/numbers';
import { medianGapSeconds, spanSeconds, type Series } from '../solution/observation';
import { certain, predict, sigmaForWander, type Covariance } from '../fit/state';

// The beam is the HMM without its grid. Given the whole turns so far, the phase, f and ḟ are
// Gaussian, so each pulse numbering is one Kalman filter.

export interface Estimate {
  turns: number;
  fHz: number;
  fdot: number;
  covariance: Covariance;
  /** Places on the ladders of timing noise and of white noise, which may change at a cost. */
  redLevel: number;
  whiteLevel: number;
  /** The log of the prior times the likelihood, the latter against phases drawn at random. */
  score: number;
}

export function blankEstimate(): Estimate {
  const covariance = certain();
  return { turns: 0, fHz: 0, fdot: 0, covariance, redLevel: 0, whiteLevel: 0, score: 0 };
}

/** A copy that can be changed. All have one shape, which keeps the code that changes them fast. */
export function copyOf(estimate: Estimate): Estimate {
  const copy = blankEstimate();
  const covariance = Object.assign(copy.covariance, estimate.covariance);
  return Object.assign(copy, estimate, { covariance });
}

export interface Ladders {
  sigmas: number[];
  /** The level at which the phase wanders in a typical gap by a typical error. */
  crossover: number;
  medianErrorTurns: number;
}

const RED_STEP = 4;
/** Extra white noise, in typical errors. */
export const WHITE_LEVELS = [0.7, 2, 6, 18, 50];
/** Noise that takes longer than this many gaps to show makes no difference to the count. */
const QUIETEST_GAPS = 300;
const WILDEST_TURNS = 0.2;

export function laddersFor(series: Series): Ladders {
  const medianErrorTurns = Math.min(WILDEST_TURNS, median(series.errorTurns));
  const gap = medianGapSeconds(series);
  const longest = Math.min(spanSeconds(series), QUIETEST_GAPS * gap);
  const least = sigmaForWander('fdot', medianErrorTurns, longest);
  const levelOf = (turns: number): number =>
    Math.round(Math.log(sigmaForWander('fdot', turns, gap) / least) / Math.log(RED_STEP));
  return {
    sigmas: tabulate(levelOf(WILDEST_TURNS) + 1, (level) => least * RED_STEP ** level),
    crossover: levelOf(medianErrorTurns),
    medianErrorTurns,
  };
}

export interface LevelChange {
  red: number;
  white: number;
  cost: number;
}

export const UNCHANGED: LevelChange = { red: 0, white: 0, cost: 0 };

/** Predicts an estimate z seconds on, in place, after any change of its noise levels. */
export function advance(
  estimate: Estimate,
  z: number,
  { sigmas }: Ladders,
  change = UNCHANGED,
): Estimate {
  estimate.turns += z * (estimate.fHz + (z * estimate.fdot) / 2);
  estimate.fHz += z * estimate.fdot;
  estimate.redLevel = clamp(estimate.redLevel + change.red, 0, sigmas.length - 1);
  estimate.whiteLevel = clamp(estimate.whiteLevel + change.white, 0, WHITE_LEVELS.length - 1);
  estimate.score -= change.cost;
  predict(estimate.covariance, z, 0, sigmas[estimate.redLevel]);
  return estimate;
}
