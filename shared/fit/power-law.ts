// Red noise as it is quoted and as tempo2 fits it: timing residuals with the spectrum
// P(f) = A²/(12π²) (f/f_yr)^−β, as pairs of sinusoids at multiples of 1/span.
import { TWO_PI } from '../base/numbers';
import { YEAR_SECONDS } from '../time/mjd';
import { filled } from './arrays';
import type { Column } from './problem';

export interface PowerLaw {
  /** A is in yr^1.5. */
  log10A: number;
  beta: number;
}

/** The variance, in s², of each sinusoid of a harmonic. */
export function harmonicVariance(
  { log10A, beta }: PowerLaw,
  harmonic: number,
  spanSeconds: number,
): number {
  const spanYears = spanSeconds / YEAR_SECONDS;
  const years2 =
    (10 ** (2 * log10A) * (harmonic / spanYears) ** -beta) / (3 * TWO_PI ** 2 * spanYears);
  return years2 * YEAR_SECONDS ** 2;
}

/** A harmonic's sine and cosine. */
export function sinusoids(seconds: Float64Array, frequencyHz: number, priorSd?: number): Column[] {
  return [Math.sin, Math.cos].map((wave) => ({
    first: 0,
    values: filled(seconds.length, (i) => wave(TWO_PI * frequencyHz * seconds[i])),
    priorSd,
  }));
}
