// What the beam and its kernel agree on. This file is both TypeScript and AssemblyScript.

/** Hypotheses this many nats behind the best are dropped. */
export const DEPTH = 28;
/** Only those this near the best may change their noise or skip a ToA. */
export const LEADING_DEPTH = 12;
export const LEADERS = 10;
/** Besides the best, so many of other numberings are kept, so that aliases live on. */
export const RIVALS = 40;
/** Past this spread the turns are not worth counting, and the phase starts afresh. */
export const UNCOUNTABLE_TURNS = 2.5;
/** Just after a glitch or a start it is the turns in a gap that tell f, so many more are tried. */
export const UNCOUNTABLE_SETTLING_TURNS = 5000;
export const BRANCH_SIGMAS = 3.5;

/** The parent of the first ToA's hypotheses. */
export const NO_PARENT = -1;

export enum Reading {
  tracked,
  /** It follows a gap whose turns the earlier ToAs could not count. */
  uncounted,
  glitch,
  outlier,
  lost,
  /** It begins a connection. */
  start,
}

/** A hypothesis is a row of doubles. */
export enum Field {
  turns,
  fHz,
  fdot,
  p00,
  p01,
  p02,
  p11,
  p12,
  p22,
  redLevel,
  whiteLevel,
  score,
  parent,
  reading,
  count,
  age,
  /** How much worse than expected its ToA went, in nats. */
  surprise,
  /** The turns that it adds to the last gap, and to the one before. */
  gapTurns,
  earlierTurns,
}
export const ROW = 20;
