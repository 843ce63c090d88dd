import { median } from '../base/numbers';
import { DAY_SECONDS } from '../time/mjd';
import type { SearchSummary } from './search';
import type { SetUp } from './set-up';

export interface CadenceInput {
  /** In time order. */
  mjds: readonly number[];
  errorSeconds: readonly number[];
  frequencyHz: number;
  /** In Hz s^-3/2 for a walk in ḟ, which is the default, and Hz s^-1/2 for one in f. */
  sigma: number;
  noise?: SetUp['noise'];
}

export interface Cadence {
  /** The spacing at which one gap tells most about f. */
  bestDays: number;
  presentDays: number;
  /** False if the noise is too weak to show over that spacing within these data. */
  isMeasured: boolean;
  /** The least gap to thin to. It is 0 where thinning would gain nothing or leave too few ToAs. */
  thinningDays: number;
}

const MIN_TOAS = 15;
/** ToAs closer than this belong to one visit to the pulsar. */
const VISIT_DAYS = 0.25;

/** The usual spacing of visits, or of ToAs if there is only one visit. It is 0 with under two ToAs. */
export function usualSpacingDays(mjds: readonly number[]): number {
  const gaps = mjds.slice(1).map((mjd, i) => mjd - mjds[i]);
  const between = gaps.filter((days) => days > VISIT_DAYS);
  return median(between.length > 0 ? between : gaps) ?? 0;
}

function countAfterThinning(mjds: readonly number[], minGapDays: number): number {
  let [count, last] = [0, -Infinity];
  for (const mjd of mjds) if (mjd - last >= minGapDays) [count, last] = [count + 1, mjd];
  return count;
}

/**
 * A gap z measures f to δf₁ = √2 s / z, with s in turns, while f wanders by δf₂ = σ z^(p/2), where
 * p is 3 for a walk in ḟ and 1 for a walk in f. δf₁² + δf₂² is least at z^(p+2) = 4s² / (p σ²).
 */
export function bestCadence(input: CadenceInput): Cadence {
  const { mjds, sigma } = input;
  const errorTurns = median(input.errorSeconds) * input.frequencyHz;
  const p = input.noise === 'f' ? 1 : 3;
  const bestDays = ((4 * errorTurns ** 2) / (p * sigma ** 2)) ** (1 / (p + 2)) / DAY_SECONDS;
  const spanDays = mjds[mjds.length - 1] - mjds[0];
  let days = Math.min(bestDays, spanDays / (MIN_TOAS - 1));
  if (mjds.length <= MIN_TOAS) days = 0;
  while (days > 1e-6 && countAfterThinning(mjds, days) < MIN_TOAS) days *= 0.95;
  const thins = days > 1e-6 && countAfterThinning(mjds, days) < mjds.length;
  return {
    bestDays,
    presentDays: usualSpacingDays(mjds),
    isMeasured: bestDays < spanDays / 3,
    thinningDays: thins ? days : 0,
  };
}

/** The best cadence for a section, at the noise that its search found. */
export function cadenceOf({ mjds, errorSeconds, model, noise }: SearchSummary): Cadence {
  const { frequencyHz } = model;
  return bestCadence({ mjds, errorSeconds, frequencyHz, sigma: noise.sigma, noise: noise.walk });
}
