// The solution's timing noise, as the power law that papers and tempo2 use. The walks serve to whiten the
// residuals, after which their periodogram no longer leaks (Coles et al. 2011), and a power law is fitted
// to that. So β is free to lie outside the 4 to 6 that the walks themselves can make.
import { logSum } from '../base/log-space';
import { clamp, lastAtOrBelow, sum, tabulate, TWO_PI } from '../base/numbers';
import { seededRandom } from '../base/random';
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
/** The lattice of powers at the pivot, in e-folds from the walks' own. */
const LN_POWER = { least: -12, most: 6, step: 0.1 };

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

export function redNoiseOf(fit: Fit): RedNoisePosterior {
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
      const probes = sinusoids(layout.seconds, k / span).map((column) => gls.probe(column));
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
  const [leastBeta, mostBeta] = NOISE.betaRange;
  const levels = harmonics.map(({ effective }) => red(effective) + white);
  const cells = tabulate(Math.round((mostBeta - leastBeta) / BETA_STEP), (b) => {
    const beta = leastBeta + (b + 0.5) * BETA_STEP;
    const shapes = harmonics.map(({ effective }) => red(pivot) * (effective / pivot) ** -beta);
    return tabulate(Math.round((LN_POWER.most - LN_POWER.least) / LN_POWER.step), (p) => {
      const lnPower = LN_POWER.least + (p + 0.5) * LN_POWER.step;
      const power = Math.exp(lnPower);
      let lnWeight =
        (NOISE.crossoverPower.intervals * (lnPower + Math.log(red(pivot) / white))) / beta -
        Math.log(beta);
      harmonics.forEach(({ chi2, freedom }, n) => {
        const ratio = (power * shapes[n] + white) / levels[n];
        lnWeight -= (chi2 / ratio + freedom * Math.log(ratio)) / 2;
      });
      return { beta, lnPower, lnWeight };
    });
  }).flat();

  const lnTotal = logSum(cells.map(({ lnWeight }) => lnWeight));
  let total = 0;
  const ends = cells.map(({ lnWeight }) => (total += Math.exp(lnWeight - lnTotal)));
  const random = seededRandom(1);
  const draws = tabulate(DRAWS, () => {
    const cell =
      cells[Math.min(cells.length - 1, lastAtOrBelow(ends, random.uniform(0, total)) + 1)];
    const beta = cell.beta + BETA_STEP * random.uniform(-0.5, 0.5);
    const power = red(pivot) * Math.exp(cell.lnPower + LN_POWER.step * random.uniform(-0.5, 0.5));
    const atUnitA = harmonicVariance({ log10A: 0, beta }, pivot, span) * layout.frequencyHz ** 2;
    return { log10A: Math.log10(power / atUnitA) / 2, beta };
  });
  return { draws, harmonics: Math.min(nyquist, Math.max(LEAST_HARMONICS, 2 * crossover)) };
}
