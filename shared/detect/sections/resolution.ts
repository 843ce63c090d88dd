import { clamp, median } from '../../base/numbers';
import type { RandomWalk } from '../../hmm/model';
import { spanSeconds, type Series } from '../../solution/observation';

/** The data's cadence and precision, from which every automatic choice is derived. */
export interface Sampling {
  gapCount: number;
  /** The mean z. */
  gapSeconds: number;
  /** δf₁: how well one gap measures f. */
  gapErrorHz: number;
}

export function samplingOf(series: Series): Sampling {
  const gapCount = series.days.length - 1;
  const gapSeconds = spanSeconds(series) / gapCount;
  return {
    gapCount,
    gapSeconds,
    gapErrorHz: (Math.SQRT2 * median(series.errorTurns)) / gapSeconds,
  };
}

/** f wanders by σ times this power of the time. */
const exponentOf = ({ walk }: RandomWalk): number => (walk === 'f' ? 0.5 : 1.5);

/** The number of gaps over which the HMM averages: where δf₁/√n meets the wander in f. */
export function smoothingGaps(
  { gapCount, gapSeconds, gapErrorHz }: Sampling,
  noise: RandomWalk,
): number {
  const power = exponentOf(noise);
  const balanced = (gapErrorHz / (noise.sigma * gapSeconds ** power)) ** (1 / (power + 0.5));
  return clamp(balanced, 1, Math.max(1, gapCount / 2));
}

/** About the least step in f that the HMM could tell from none. */
export function resolutionHz(sampling: Sampling, noise: RandomWalk): number {
  const gaps = smoothingGaps(sampling, noise);
  const wanderHz = noise.sigma * (gaps * sampling.gapSeconds) ** exponentOf(noise);
  return sampling.gapErrorHz / Math.sqrt(gaps) + wanderHz;
}

/** The σ below which the noise makes no difference over the whole span. */
export function leastSigma(
  { gapCount, gapSeconds, gapErrorHz }: Sampling,
  noise: RandomWalk,
): number {
  const gaps = Math.max(1, gapCount / 2);
  return gapErrorHz / Math.sqrt(gaps) / (gaps * gapSeconds) ** exponentOf(noise);
}
