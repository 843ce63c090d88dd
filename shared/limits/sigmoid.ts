import { bisect, logit } from 'simple-statistics';
import type { Interval } from '../base/interval';
import { extent, sum, tabulate } from '../base/numbers';

// The chance of detection is logistic in ln Δf. It is written in terms of the limit itself, so that
// the limit's interval is read straight from the posterior.

export interface CurvePoint {
  deltaF: number;
  trials: number;
  detected: number;
}

export interface Sigmoid {
  /** The size that is detected with the chance `confidence`. */
  limit: Interval;
  /** The change in ln Δf that multiplies the odds by e. */
  width: number;
  confidence: number;
}

const WIDTH_RANGE = [0.04, 1.5];
const WIDTHS = 24;
const LIMITS = 120;
const ZOOMS = 3;
/** One trial in this many goes against the curve, as an epoch at the very edge of the data does. */
const LAPSE = 0.002;

export function chanceAt({ limit, width, confidence }: Sigmoid, deltaF: number): number {
  return 1 / (1 + Math.exp(-logit(confidence) - Math.log(deltaF / limit.value) / width));
}

export function sizeFor({ limit, width, confidence }: Sigmoid, chance: number): number {
  return limit.value * Math.exp(width * (logit(chance) - logit(confidence)));
}

/** The chance of at most this many successes. */
function binomialBelow(successes: number, trials: number, chance: number): number {
  let [lnTerm, total] = [trials * Math.log1p(-chance), 0];
  for (let k = 0; k <= successes; k++) {
    total += Math.exp(lnTerm);
    lnTerm += Math.log((trials - k) / (k + 1)) + logit(chance);
  }
  return total;
}

/** Clopper and Pearson's 90% interval for a rate. */
export function rateInterval(successes: number, trials: number): [low: number, high: number] {
  const chanceWhere = (most: number, share: number): number =>
    bisect((chance) => binomialBelow(most, trials, chance) - share, Number.EPSILON, 1, 50, 1e-12);
  return [
    successes === 0 ? 0 : chanceWhere(successes - 1, 0.95),
    successes === trials ? 1 : chanceWhere(successes, 0.05),
  ];
}

/** The place at which a share of some weights is reached, between whole places. */
function placeOf(weights: number[], share: number): number {
  let left = share * sum(weights);
  const index = weights.findIndex((weight) => (left -= weight) <= 0);
  return index < 0 ? weights.length : index + 1 + left / weights[index];
}

/** With log-uniform priors on the limit and on the width. */
export function fitSigmoid(points: readonly CurvePoint[], confidence: number): Sigmoid {
  const lnSizes = points.map(({ deltaF }) => Math.log(deltaF));
  const widthAt = (place: number): number =>
    WIDTH_RANGE[0] * (WIDTH_RANGE[1] / WIDTH_RANGE[0]) ** (place / WIDTHS);
  const lnLikelihood = (lnLimit: number, width: number): number =>
    points.reduce((total, { trials, detected }, i) => {
      const chance =
        LAPSE +
        (1 - 2 * LAPSE) / (1 + Math.exp((lnLimit - lnSizes[i]) / width - logit(confidence)));
      return total + detected * Math.log(chance) + (trials - detected) * Math.log1p(-chance);
    }, 0);
  let [low, high] = extent(lnSizes).map((lnSize, end) => lnSize + (end ? 2 : -2));
  for (let zoom = 1; ; zoom++) {
    const [from, step] = [low, (high - low) / LIMITS];
    const lnValues = tabulate(LIMITS, (i) =>
      tabulate(WIDTHS, (j) => lnLikelihood(from + (i + 0.5) * step, widthAt(j + 0.5))),
    );
    const [, peak] = extent(lnValues.flat());
    const weights = lnValues.map((row) => row.map((value) => Math.exp(value - peak)));
    const byLimit = weights.map(sum);
    const lnLimitAt = (share: number): number => from + step * placeOf(byLimit, share);
    [low, high] = [lnLimitAt(1e-4) - step, lnLimitAt(1 - 1e-4) + step];
    if (zoom < ZOOMS && high - low < (LIMITS * step) / 3) continue;
    const byWidth = tabulate(WIDTHS, (j) => weights.reduce((total, row) => total + row[j], 0));
    const [value, least, most] = [0.5, 0.05, 0.95].map((share) => Math.exp(lnLimitAt(share)));
    return {
      limit: { value, low: least, high: most },
      width: widthAt(placeOf(byWidth, 0.5)),
      confidence,
    };
  }
}
