import { argMax } from '../base/numbers';
import { ignoreProgress, type OnProgress } from '../base/progress';
import type { Engine } from './engine';

/** ln √10, which Jeffreys calls substantial evidence. */
export const DEFAULT_THRESHOLD = Math.log(10) / 2;

export interface Round {
  /** The gaps that already hold a jump, in the order found. */
  given: number[];
  lnEvidence: number;
  /** Null for the gaps that are not tested: the first, the last, and those in `given`. */
  lnK: (number | null)[];
}

export interface GreedySearch {
  rounds: Round[];
  /** In the order found, each with its ln K in that round. */
  jumps: { gap: number; lnK: number }[];
  /** False if the search stopped at `maxJumps` with a gap still over the threshold. */
  complete: boolean;
}

export interface GreedyOptions {
  threshold?: number;
  maxJumps?: number;
  /** Gaps that hold a jump from the start, and gaps that never get one. */
  forced?: readonly number[];
  forbidden?: readonly number[];
  onProgress?: OnProgress;
}

/** Keeps the jump with the largest ln K and scans again, until none passes the threshold. */
export async function greedySearch(
  engine: Engine,
  options: GreedyOptions = {},
): Promise<GreedySearch> {
  const {
    threshold = DEFAULT_THRESHOLD,
    maxJumps = Infinity,
    forced = [],
    forbidden = [],
    onProgress = ignoreProgress,
  } = options;
  const rounds: Round[] = [];
  const jumps: GreedySearch['jumps'] = [];
  for (const gap of forced) {
    const { lnK } = await engine.scan(forced.filter((other) => other !== gap));
    jumps.push({ gap, lnK: lnK[gap] });
  }
  for (;;) {
    const given = jumps.map(({ gap }) => gap);
    const stage = `Scan ${rounds.length + 1}`;
    onProgress({ stage, fraction: 0 });
    const scan = await engine.scan(given, (fraction) => onProgress({ stage, fraction }));
    const tested = (gap: number): boolean =>
      gap > 0 && gap < scan.lnK.length - 1 && !given.includes(gap);
    const lnK = Array.from(scan.lnK, (value, gap) => (tested(gap) ? value : null));
    rounds.push({ given, lnEvidence: scan.lnEvidence, lnK });

    const allowed = lnK.map((value, gap) =>
      value === null || forbidden.includes(gap) ? -Infinity : value,
    );
    const gap = argMax(allowed);
    const passes = allowed[gap] > threshold;
    if (!passes || jumps.length >= maxJumps) return { rounds, jumps, complete: !passes };
    jumps.push({ gap, lnK: scan.lnK[gap] });
  }
}
