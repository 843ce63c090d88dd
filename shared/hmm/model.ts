// The hidden Markov model of Melatos et al. (2020, ApJ 896, 78). Units are seconds, hertz and turns.

/** The hidden states: offsets (f, ḟ) from the secular spin at a gap's end. A row has one ḟ. */
export interface Grid {
  fMin: number;
  /** η. */
  fStep: number;
  /** N. */
  fCount: number;
  fdotMin: number;
  /** η′. */
  fdotStep: number;
  /** K, which is odd. */
  fdotCount: number;
}

/** The time between two ToAs. */
export interface Gap {
  /** z. */
  seconds: number;
  /** The secular model's turns in the gap, less the nearest whole number. */
  secularTurns: number;
  /** s₁² + s₂², from the errors of its two ToAs. */
  varianceSeconds2: number;
}

/** What takes a random walk between glitches. */
export const WALKS = ['fdot', 'f'] as const;
export type Walk = (typeof WALKS)[number];

export const SIGMA_UNITS: Record<Walk, string> = { fdot: 'Hz s^-3/2', f: 'Hz s^-1/2' };

/** The HMM has one walk, where the timing solution has both. */
export interface RandomWalk {
  walk: Walk;
  sigma: number;
}

export interface Model {
  grid: Grid;
  /** σ, the strength of the random walk: in Hz s^-3/2 for one in ḟ, Hz s^-1/2 for one in f. */
  sigma: number;
  /** Left out, it is ḟ, as in the paper. */
  walk?: Walk;
  /** Makes f fall at a jump, by solving the model's mirror image. */
  mirrored?: boolean;
  /** The secular frequency at the first ToA. */
  frequencyHz: number;
  /** Counted from 0 throughout the engine. Users' gap numbers count from 1. */
  gaps: Gap[];
}

export function fAt(grid: Grid, column: number): number {
  return grid.fMin + column * grid.fStep;
}

export function fdotAt(grid: Grid, row: number): number {
  return grid.fdotMin + row * grid.fdotStep;
}

export function stateCount(grid: Grid): number {
  return grid.fCount * grid.fdotCount;
}

/** The σ at which the walk takes about one step in a gap, so that the grid's coarseness is no glitch. */
export function defaultSigma(grid: Grid, gaps: readonly Gap[], walk: Walk = 'fdot'): number {
  const meanSeconds = gaps.reduce((total, gap) => total + gap.seconds, 0) / gaps.length;
  if (walk === 'f') return grid.fStep / Math.sqrt(meanSeconds);
  return Math.max(grid.fdotStep / Math.sqrt(meanSeconds), 1e-21);
}
