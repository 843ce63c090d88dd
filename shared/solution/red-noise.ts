// The solution's timing noise, as the power law that papers and tempo2 use. The walks serve to whiten the
// residuals, after which their periodogram no longer leaks (Coles et al. 2011), and a power law is fitted
// to that. So β is free to lie outside the 4 to 6 that the walks themselves can make.
import { logSum } from '../base/log-space';
import { clamp, extent, lastAtOrBelow, sum, tabulate, TWO_PI } from '../base/numbers';
import { seededRandom } from '../base/random';
import { remembered } from '../base/remembered';
import { harmonicVariance, sinusoids, type PowerLaw } from '../fit/power-law';
import type { Fit } from './fit';
import { layoutOf } from './layout';
import { spanSeconds } from './observation';
import { NOISE } from './priors';

export interface RedNoisePosterior {
  draws: PowerLaw[];
  /** How many harmonics of 1/span it takes to get well under the white noise. */
  harmonics: number;
}

const DRAWS = 1000;
const MOST_PROBED = 80;
/** Harmonics are read up to this many times the one at which the red noise meets the white. */
const REACH = 3;
const LEAST_HARMONICS = 12;
const BETA_STEP = 0.2;
const LN_POWER_STEP = 0.1;
const PATCH_REACH = 2;
const PATCH_CELLS = 2 * PATCH_REACH + 1;
/** A patch whose middle is this far below the peak would get no draw. */
const NEGLIGIBLE_NATS = 30;

const cellMiddles = (least: number, step: number, count: number): number[] =>
  tabulate(count, (i) => least + (i + 0.5) * step);

const [LEAST_BETA, MOST_BETA] = NOISE.betaRange;
const BETAS = cellMiddles(LEAST_BETA, BETA_STEP, Math.round((MOST_BETA - LEAST_BETA) / BETA_STEP));
const PATCHES = 36;
/** The powers at the pivot, from −12 to 6 e-folds of the walks' own. */
const LN_POWERS = cellMiddles(-12, LN_POWER_STEP, PATCHES * PATCH_CELLS);

interface Harmonic {
  /** The one whose noise it mostly holds, once the spin and the glitches have taken their share. */
  effective: number;
  chi2: number;
  /** Its degrees of freedom: two, unless the fit has absorbed some. */
  freedom: number;
}

/** The variances, in turns², of a sinusoid that makes so many cycles in the span. */
export function spectrumOf({ solution, design }: Fit): {
  white: number;
  red: (harmonic: number) => number;
} {
  const { walks } = solution.noise;
  const span = spanSeconds(layoutOf(solution));
  const white = 2 / sum(design.problem.variances.map((variance) => 1 / variance));
  const red = (harmonic: number): number => {
    const omega = (TWO_PI * harmonic) / span;
    return (2 * (walks.f ** 2 / omega ** 4 + walks.fdot ** 2 / omega ** 6)) / span;
  };
  return { white, red };
}

/** ln of the likelihood of the harmonics, where each has so many times its variance under the walks. */
function lnLikelihood(
  harmonics: Harmonic[],
  red: number[],
  white: number[],
  power: number,
): number {
  let total = 0;
  for (let n = 0; n < harmonics.length; n++) {
    const ratio = power * red[n] + white[n];
    total -= harmonics[n].chi2 / ratio + harmonics[n].freedom * Math.log(ratio);
  }
  return total / 2;
}

export const redNoiseOf = remembered((fit: Fit): RedNoisePosterior => {
  const { solution, gls, design } = fit;
  const layout = layoutOf(solution);
  const span = spanSeconds(layout);
  const { white, red } = spectrumOf(fit);
  const nyquist = Math.max(
    1,
    Math.floor(Math.min(span / layout.typicalGapSeconds, layout.gaps.length) / 2),
  );
  let crossover = 1;
  while (crossover < nyquist && red(crossover) > white) crossover++;
  const top = Math.min(nyquist, Math.max(LEAST_HARMONICS, REACH * crossover));
  const lowest = design.resets.length;

  const probed = new Set(
    tabulate(Math.min(top, MOST_PROBED), (i) =>
      Math.max(i + 1, Math.round(top * ((i + 1) / MOST_PROBED) ** 2)),
    ),
  );
  const harmonics = [...probed]
    .filter((k) => k <= top)
    .map((k): Harmonic => {
      const probes = gls.probes(sinusoids(layout.seconds, k / span));
      const shares = probes.map(({ information }) => clamp(information * (red(k) + white), 0, 1));
      return {
        effective: Math.max(k, lowest),
        chi2: sum(
          probes.map(({ score, information }, n) => (shares[n] * score ** 2) / information || 0),
        ),
        freedom: sum(shares),
      };
    });

  const pivot = Math.max(1, crossover / 2);
  const levels = harmonics.map(({ effective }) => red(effective) + white);
  const whites = levels.map((level) => white / level);
  const lnPivot = Math.log(red(pivot) / white);
  // The cells of the lattice, a row of powers for each β.
  const lnWeights = new Float64Array(BETAS.length * LN_POWERS.length).fill(-Infinity);
  const weighers = BETAS.map((beta, b) => {
    const shapes = harmonics.map(
      ({ effective }, n) => (red(pivot) * (effective / pivot) ** -beta) / levels[n],
    );
    const lnBeta = Math.log(beta);
    return (p: number): number => {
      const lnPrior = (NOISE.crossoverPower.intervals * (LN_POWERS[p] + lnPivot)) / beta - lnBeta;
      return (lnWeights[b * LN_POWERS.length + p] =
        lnPrior + lnLikelihood(harmonics, shapes, whites, Math.exp(LN_POWERS[p])));
    };
  });
  // Most of the lattice has no weight, which the middles of its patches are enough to show.
  const middles = weighers.map((weigh) =>
    tabulate(PATCHES, (patch) => weigh(patch * PATCH_CELLS + PATCH_REACH)),
  );
  const [, lnPeak] = extent(middles.flat());
  middles.forEach((row, b) =>
    row.forEach((lnWeight, patch) => {
      if (lnWeight < lnPeak - NEGLIGIBLE_NATS) return;
      for (let k = 0; k < PATCH_CELLS; k++) {
        if (k !== PATCH_REACH) weighers[b](patch * PATCH_CELLS + k);
      }
    }),
  );

  const lnTotal = logSum(lnWeights);
  let total = 0;
  const ends = lnWeights.map((lnWeight) => (total += Math.exp(lnWeight - lnTotal)));
  const random = seededRandom(1);
  const draws = tabulate(DRAWS, () => {
    const cell = Math.min(ends.length - 1, lastAtOrBelow(ends, random.uniform(0, total)) + 1);
    const beta = BETAS[Math.floor(cell / LN_POWERS.length)] + BETA_STEP * random.uniform(-0.5, 0.5);
    const lnPower = LN_POWERS[cell % LN_POWERS.length] + LN_POWER_STEP * random.uniform(-0.5, 0.5);
    const power = red(pivot) * Math.exp(lnPower);
    const atUnitA = harmonicVariance({ log10A: 0, beta }, pivot, span) * layout.frequencyHz ** 2;
    return { log10A: Math.log10(power / atUnitA) / 2, beta };
  });
  return { draws, harmonics: Math.min(nyquist, Math.max(LEAST_HARMONICS, 2 * crossover)) };
});
