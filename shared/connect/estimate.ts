import { median, tabulate } from '../base/numbers';
import { medianGapSeconds, spanSeconds, type Series } from '../solution/observation';
import { certain, copyOfCovariance, predict, sigmaForWander, type Covariance } from '../fit/state';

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

/** Written out, as a spread is slow and a search makes one for each seed. */
export const copyOf = (from: Estimate): Estimate => ({
  turns: from.turns,
  fHz: from.fHz,
  fdot: from.fdot,
  covariance: copyOfCovariance(from.covariance),
  redLevel: from.redLevel,
  whiteLevel: from.whiteLevel,
  score: from.score,
});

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

/** A ToA's variance at one of the `WHITE_LEVELS`. */
export const whiteVariance = (level: number, errorTurns: number, ladders: Ladders): number =>
  errorTurns ** 2 + (level ** 2 * (errorTurns ** 2 + ladders.medianErrorTurns ** 2)) / 2;

/** Predicts an estimate z seconds on, in place, and takes a cost off its score. */
export function advance(
  estimate: Estimate,
  z: number,
  { sigmas }: Ladders,
  cost: number,
): Estimate {
  estimate.turns += z * (estimate.fHz + (z * estimate.fdot) / 2);
  estimate.fHz += z * estimate.fdot;
  estimate.score -= cost;
  predict(estimate.covariance, z, 0, sigmas[estimate.redLevel]);
  return estimate;
}
