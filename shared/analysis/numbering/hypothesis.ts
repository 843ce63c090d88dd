import { clamp, median, tabulate, TWO_PI } from '../../base/numbers';
import { DAY_SECONDS } from '../../time/mjd';
import { medianGapSeconds, spanSeconds, type Series } from '../coherent/series';
import { carried, measured, sigmaForWander, type Covariance } from '../coherent/walk';

// The coarse pass is the HMM without its grid. Given the whole turns so far, the phase, f and ḟ are
// Gaussian, so each way of counting the turns is one Kalman filter.

export type Reading =
  | 'tracked'
  /** The first ToA after a gap whose turns the earlier ToAs could not count. */
  | 'uncounted'
  | 'jump'
  | 'outlier'
  | 'lost'
  /** The first ToA of a new connection. */
  | 'start';

export interface Belief {
  turns: number;
  fHz: number;
  fdot: number;
  covariance: Covariance;
  /** Places on the ladders of timing noise and of white noise, which may change at a cost. */
  redLevel: number;
  whiteLevel: number;
  /** The log of the prior times the likelihood, the latter against phases drawn at random. */
  score: number;
}

/** One way to read the ToAs up to and including one of them. */
export interface Hypothesis extends Belief {
  parent: Hypothesis | null;
  reading: Reading;
  /** The whole turns that it adds to this ToA's phase. */
  count: number;
  /** ToAs since the last jump, start or loss. */
  age: number;
  /** How much worse than expected this ToA went, in nats. */
  surprise: number;
}

export interface Ladders {
  sigmas: number[];
  /** The level at which the phase wanders in a typical gap by a typical error. */
  crossover: number;
  medianErrorTurns: number;
}

const RED_STEP = 4;
/** Extra white noise, in typical errors. */
const WHITE_LEVELS = [0.7, 2, 6, 18, 50];
/** Noise that takes longer than this many gaps to show makes no difference to the count. */
const QUIETEST_GAPS = 300;
const WILDEST_TURNS = 0.2;
const OUTLIER_COST = 4.6;
/** Past this spread the turns are not worth counting, and the phase starts afresh. */
const UNCOUNTABLE_TURNS = { settled: 2.5, settling: 5000 };
const BRANCH_SIGMAS = 3.5;
/** A step Δf comes with a Δḟ of up to about Δf over this time. */
export const STEP_SECONDS = 1000 * DAY_SECONDS;

export function laddersFor(series: Series): Ladders {
  const medianErrorTurns = Math.min(WILDEST_TURNS, median(series.errorTurns));
  const gap = medianGapSeconds(series);
  const longest = Math.min(spanSeconds(series), QUIETEST_GAPS * gap);
  const least = sigmaForWander('fdot', medianErrorTurns, longest);
  const levelOf = (turns: number): number =>
    Math.round(Math.log(sigmaForWander('fdot', turns, gap) / least) / Math.log(RED_STEP));
  return {
    sigmas: tabulate(levelOf(WILDEST_TURNS) + 1, (level) => least * RED_STEP ** level),
    crossover: levelOf(medianErrorTurns),
    medianErrorTurns,
  };
}

export interface LevelChange {
  red?: number;
  white?: number;
  cost?: number;
}

/** The belief z seconds on, at these noise levels. */
export function predicted(
  from: Belief,
  z: number,
  { sigmas }: Ladders,
  { red = 0, white = 0, cost = 0 }: LevelChange = {},
): Belief {
  const redLevel = clamp(from.redLevel + red, 0, sigmas.length - 1);
  return {
    turns: from.turns + z * (from.fHz + (z * from.fdot) / 2),
    fHz: from.fHz + z * from.fdot,
    fdot: from.fdot,
    covariance: carried(from.covariance, z, { walk: 'fdot', sigma: sigmas[redLevel] }),
    redLevel,
    whiteLevel: clamp(from.whiteLevel + white, 0, WHITE_LEVELS.length - 1),
    score: from.score - cost,
  };
}

export interface Observation {
  /** Known only up to whole turns. */
  turns: number;
  errorTurns: number;
}

export function hypothesis(
  belief: Belief,
  parent: Hypothesis | null,
  reading: Reading,
  count: number,
  surprise: number,
): Hypothesis {
  const { turns, fHz, fdot, covariance, redLevel, whiteLevel, score } = belief;
  const begins =
    reading === 'lost' ? parent?.reading !== 'lost' : reading === 'jump' || reading === 'start';
  const age = begins || !parent ? 0 : parent.age + 1;
  // prettier-ignore
  return { turns, fHz, fdot, covariance, redLevel, whiteLevel, score, parent, reading, count, age, surprise };
}

/** Adds to `children` each reading of a ToA that would score above `floor`. */
export function observe(
  prior: Belief,
  parent: Hypothesis | null,
  how: 'tracked' | 'jump' | 'start',
  toa: Observation,
  { medianErrorTurns }: Ladders,
  floor: number,
  children: Hypothesis[],
): void {
  const { covariance: p, redLevel, whiteLevel } = prior;
  const written = toa.errorTurns ** 2;
  const variance =
    written + (WHITE_LEVELS[whiteLevel] ** 2 * (written + medianErrorTurns ** 2)) / 2;
  const total = p.p00 + variance;
  const spread = Math.sqrt(total);
  const nearest = Math.round(prior.turns - toa.turns);
  const paid = how === 'tracked' && parent ? parent.score - prior.score : 0;

  // Just after a jump or a start it is the turns in a gap that tell f, so many more are tried.
  const settling = how === 'tracked' && parent !== null && parent.age < 2;
  if (how === 'start' || p.p00 > UNCOUNTABLE_TURNS[settling ? 'settling' : 'settled'] ** 2) {
    if (prior.score < floor) return;
    const covariance = { ...p, p00: variance, p01: 0, p02: 0 };
    const afresh = { ...prior, turns: toa.turns + nearest, covariance };
    children.push(hypothesis(afresh, parent, how === 'tracked' ? 'uncounted' : how, nearest, paid));
    return;
  }

  const peak = prior.score - Math.log(TWO_PI * total) / 2;
  if (peak < floor) return;
  const reach = Math.max(0.5, Math.min(BRANCH_SIGMAS, Math.sqrt(2 * (peak - floor))) * spread);
  const covariance = measured(p, variance);
  const offset = prior.turns - toa.turns;
  for (let count = Math.ceil(offset - reach); count <= offset + reach; count++) {
    const gain = (count - offset) / total;
    const misfit = (gain * (count - offset)) / 2;
    if (peak - misfit < floor) continue;
    const belief = {
      turns: prior.turns + p.p00 * gain,
      fHz: prior.fHz + p.p01 * gain,
      fdot: prior.fdot + p.p02 * gain,
      covariance,
      redLevel,
      whiteLevel,
      score: peak - misfit,
    };
    children.push(hypothesis(belief, parent, how, count, paid + misfit - 0.5));
  }
}

/** The reading in which a ToA is ignored. */
export function asOutlier(prior: Belief, parent: Hypothesis, toa: Observation): Hypothesis {
  const belief = { ...prior, score: prior.score - OUTLIER_COST };
  return hypothesis(belief, parent, 'outlier', Math.round(prior.turns - toa.turns), OUTLIER_COST);
}
