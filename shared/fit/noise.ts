// The noise that makes the evidence highest, by MacKay's (1992) fixed point. Each variance is scaled by
// the χ² that it explains over its effective degrees of freedom, all at once, in one pass.
import { clamp, sum } from '../base/numbers';
import type { Gls } from './gls';
import { talliesOf, type Tally } from './smoother';
import type { Walks } from './state';

/** A point's variance is (EFAC × its error)² + EQUAD². */
export interface WhiteNoise {
  efac: number;
  equadTurns: number;
}

export interface Noise {
  walks: Walks;
  /** For each group of points. */
  white: WhiteNoise[];
}

export interface NoisePrior {
  /** The density of each ln σ² goes as σ² to this power. */
  powers: Walks;
  /** The bounds on each σ. */
  least: Walks;
  most: Walks;
  /** The errors as given count as this many points with an EFAC of one. */
  efacPoints: number;
  /** For each group. From zero an EQUAD could never grow. */
  leastEquadTurns: number[];
}

/** How many points' worth of information there is on each variance. */
export interface NoiseFreedom {
  walks: Walks;
  white: number[];
}

export function varianceOf({ efac, equadTurns }: WhiteNoise, errorTurns: number): number {
  const scaled = efac * errorTurns;
  return scaled * scaled + equadTurns * equadTurns;
}

export function lnNoisePrior({ walks, white }: Noise, { powers, efacPoints }: NoisePrior): number {
  const lnEfacs = white.map(({ efac }) => -efacPoints * (Math.log(efac) + (efac ** -2 - 1) / 2));
  const lnWalk = (walk: keyof Walks): number =>
    walks[walk] > 0 ? 2 * powers[walk] * Math.log(walks[walk]) : 0;
  return lnWalk('f') + lnWalk('fdot') + sum(lnEfacs);
}

/** No step changes a variance by more than this factor, since far from the peak the rule overshoots. */
const LARGEST_RATIO = 1e4;

export interface NoiseStep {
  noise: Noise;
  freedom: NoiseFreedom;
  /** About what the step adds to the log evidence. */
  gain: number;
}

/** One step towards the best noise. A point whose group is −1 has a variance of its own. */
export function improvedNoise(
  gls: Gls,
  { errorTurns, groups }: { errorTurns: Float64Array; groups: Int32Array },
  { walks, white }: Noise,
  prior: NoisePrior,
): NoiseStep {
  let gain = 0;
  const scaled = (sigma: number, { chi2, freedom }: Tally, least: number, most: number): number => {
    const ratio = clamp(chi2 / Math.max(freedom, 1e-9), 1 / LARGEST_RATIO, LARGEST_RATIO);
    const next = clamp(sigma * Math.sqrt(ratio), least, most);
    gain += ((chi2 - freedom) * Math.log(next / sigma)) / 2;
    return next;
  };
  const perVariance = talliesOf(gls, errorTurns, groups, white.length);
  const [f, fdot] = (['f', 'fdot'] as const).map((walk) => {
    const sigma = walks[walk];
    if (sigma === 0) return { sigma, freedom: 0 };
    const { chi2, freedom } = perVariance.walks[walk];
    const tally = {
      chi2: sigma ** 2 * chi2 + 2 * prior.powers[walk],
      freedom: sigma ** 2 * freedom,
    };
    return { ...tally, sigma: scaled(sigma, tally, prior.least[walk], prior.most[walk]) };
  });

  const { efacPoints } = prior;
  const tallies = perVariance.white.map(({ given, added }, group) => {
    const { efac, equadTurns } = white[group];
    return {
      efac: {
        chi2: efacPoints / efac ** 2 + efac ** 2 * given.chi2,
        freedom: efacPoints + efac ** 2 * given.freedom,
      },
      equad: { chi2: equadTurns ** 2 * added.chi2, freedom: equadTurns ** 2 * added.freedom },
    };
  });
  const next = white.map(({ efac, equadTurns }, group) => ({
    efac: scaled(efac, tallies[group].efac, 0, Infinity),
    equadTurns: scaled(equadTurns, tallies[group].equad, prior.leastEquadTurns[group], Infinity),
  }));
  return {
    noise: { walks: { f: f.sigma, fdot: fdot.sigma }, white: next },
    freedom: {
      walks: { f: f.freedom, fdot: fdot.freedom },
      white: tallies.map(({ efac, equad }) => efac.freedom + equad.freedom),
    },
    gain,
  };
}
