import { TWO_PI } from '../base/numbers';
import type { Random } from '../base/random';
import { YEAR_SECONDS } from '../time/mjd';
import type { Noise } from '../analysis/coherent/walk';

/** Timing residuals with P(f) = A²/(12π²) (f/f_yr)^−β, at multiples of 1/span. */
export interface PowerLaw {
  log10A: number;
  beta: number;
  spanSeconds: number;
}

/** The phase of a random walk at the start and at the end of each gap, drawn exactly. */
export function randomWalkTurns(
  gapSeconds: readonly number[],
  { walk, sigma }: Noise,
  random: Random,
): number[] {
  let [phase, f, fdot] = [0, 0, 0];
  return [0, ...gapSeconds].map((z) => {
    const kick = sigma * Math.sqrt(z);
    // The Cholesky factor of the covariance of the steps in what walks and in its integrals.
    const [a, b, c] = [random.normal(), random.normal() / 12 ** 0.5, random.normal() / 720 ** 0.5];
    if (walk === 'f') {
      phase += f * z + kick * z * (a / 2 + b);
      f += kick * a;
    } else {
      phase += f * z + (fdot * z * z) / 2 + kick * z * z * (a / 6 + b / 2 + c);
      f += fdot * z + kick * z * (a / 2 + b);
      fdot += kick * a;
    }
    return phase;
  });
}

const MAX_HARMONICS = 2000;

/** Power-law noise in seconds, at these times, up to the frequency that their mean spacing can show. */
export function powerLawSeconds(
  seconds: readonly number[],
  { log10A, beta, spanSeconds }: PowerLaw,
  random: Random,
): number[] {
  const spacing = (seconds[seconds.length - 1] - seconds[0]) / seconds.length;
  const spanYears = spanSeconds / YEAR_SECONDS;
  const harmonics = Math.min(MAX_HARMONICS, Math.ceil(spanSeconds / spacing / 2));
  const waves = Array.from({ length: harmonics }, (_, k) => {
    const sd =
      YEAR_SECONDS *
      10 ** log10A *
      Math.sqrt(((k + 1) / spanYears) ** -beta / (3 * TWO_PI ** 2 * spanYears));
    return { cos: sd * random.normal(), sin: sd * random.normal() };
  });
  return seconds.map((t) => {
    const [cos, sin] = [Math.cos((TWO_PI * t) / spanSeconds), Math.sin((TWO_PI * t) / spanSeconds)];
    let [total, x, y] = [0, cos, sin];
    for (const wave of waves) {
      total += wave.cos * x + wave.sin * y;
      const turned = x * cos - y * sin;
      y = x * sin + y * cos;
      x = turned;
    }
    return total;
  });
}
