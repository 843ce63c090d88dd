import { sideBySide } from '../base/async';
import { clamp } from '../base/numbers';
import { detections, quietPeaks, type Injections, type QuietTrials } from './injection';

/** Runs trials, wherever a host can. The answers do not depend on how they are shared out. */
export interface TrialRunner {
  cores: number;
  inject(request: Injections): Promise<boolean[]>;
  quiet(request: QuietTrials): Promise<number[]>;
}

export const TRIALS_ON_THIS_THREAD: TrialRunner = {
  cores: 1,
  inject: detections,
  quiet: quietPeaks,
};

/** Progress is seen, and a worker is free for other work, after at most this many trials. */
const LARGEST_CHUNK = 8;

/** Shares out `count` trials, and joins their outcomes in order. */
export async function inChunks<T>(
  count: number,
  cores: number,
  run: (first: number, end: number) => Promise<T[]>,
): Promise<T[]> {
  const size = clamp(Math.floor(count / cores), 1, LARGEST_CHUNK);
  const chunks = await sideBySide(Math.ceil(count / size), 2 * cores - 1, (i) =>
    run(i * size, Math.min(count, (i + 1) * size)),
  );
  return chunks.flat();
}
