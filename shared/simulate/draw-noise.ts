import { TWO_PI } from '../base/numbers';
import type { Random } from '../base/random';
import { harmonicVariance, type PowerLaw } from '../fit/power-law';
import type { Walks } from '../fit/state';

/** At multiples of 1/span. */
export type PowerLawOver = PowerLaw & { spanSeconds: number };

function oneWalkTurns(
  gapSeconds: readonly number[],
  walk: keyof Walks,
  sigma: number,
  random: Random,
): number[] {
  let phase = 0;
  let f = 0;
  let fdot = 0;
  const turns: number[] = [];
  for (let i = 0; i <= gapSeconds.length; i++) {
    const z = i === 0 ? 0 : gapSeconds[i - 1];
    const kick = sigma * Math.sqrt(z);
    // The Cholesky factor of the covariance of the steps in what walks and in its integrals.
    const a = random.normal();
    const b = random.normal() / 12 ** 0.5;
    const c = random.normal() / 720 ** 0.5;
    if (walk === 'f') {
      phase += f * z + kick * z * (a / 2 + b);
      f += kick * a;
    } else {
      phase += f * z + (fdot * z * z) / 2 + kick * z * z * (a / 6 + b / 2 + c);
      f += fdot * z + kick * z * (a / 2 + b);
      fdot += kick * a;
    }
    turns.push(phase);
  }
  return turns;
}

/** The phase of random walks at the start and at the end of each gap, drawn exactly. */
export function randomWalkTurns(
  gapSeconds: readonly number[],
  walks: Partial<Walks>,
  random: Random,
): number[] {
  const [f, fdot] = (['f', 'fdot'] as const).map((walk) =>
    walks[walk] === undefined ? [] : oneWalkTurns(gapSeconds, walk, walks[walk], random),
  );
  return [0, ...gapSeconds].map((_, i) => (f[i] ?? 0) + (fdot[i] ?? 0));
}

const MAX_HARMONICS = 2000;

/** Power-law noise in seconds, at these times, up to the frequency that their mean spacing can show. */
export function powerLawSeconds(
  seconds: readonly number[],
  { spanSeconds, ...law }: PowerLawOver,
  random: Random,
): number[] {
  const spacing = (seconds[seconds.length - 1] - seconds[0]) / seconds.length;
  const harmonics = Math.min(MAX_HARMONICS, Math.ceil(spanSeconds / spacing / 2));
  const waves = Array.from({ length: harmonics }, (_, k) => {
    const sd = Math.sqrt(harmonicVariance(law, k + 1, spanSeconds));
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
