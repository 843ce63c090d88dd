import { clamp, extent, sum } from '../../base/numbers';
import { sigmaForWander } from '../../fit/state';
import { stateCount, type Grid, type Model, type RandomWalk, type Walk } from '../../hmm/model';
import { termsPerPass } from '../../hmm/wander';
import { gapSeconds, type Series } from '../../solution/observation';
import { DAY_SECONDS } from '../../time/mjd';
import { bestWalk, smoothedTurns } from './one-walk';
import { leastSigma, resolutionHz, samplingOf, smoothingGaps, type Sampling } from './resolution';

// With the pulses numbered, the track and the noise are known before the HMM runs. The grid is the
// finest that holds that track and can be searched in about a second.

type Range = [low: number, high: number];

/** η over z η′. Much more, and ḟ could not move f by a whole column in a gap. */
const COLUMNS_PER_ROW = 2.5;
/** Steps must stay well under a turn in a gap, or the HMM could not count turns. */
const COARSEST_TURNS = 0.05;
/** Room beside the track, in resolutions of f, and in standard deviations of ḟ. */
const F_ROOM = 8;
const FDOT_ROOM = 2.5;
const LEAST_COLUMNS = 101;
const LEAST_ROWS = 9;
const WORK_STATE_GAPS = 3e6;
const STATE_RANGE = [4000, 20_000] as const;
const COARSENING = 1.2;
/** Noise that moves the phase further than this in a mean gap leaves no turns to count. */
const WILDEST_TURNS = 0.3;
/** The largest glitches that are sought need less than this. */
const MOST = { states: 1.5e6, terms: 3e9 };
/** The paper's walk in ḟ is kept unless one in f is likelier by this much. */
const F_WALK_NATS = 2;

/** Two significant digits, so that a choice can be read out and typed in again. */
export const tidy = (value: number): number => Number(value.toPrecision(2));

/** What the numbered phases say of a section. */
export interface Outline {
  sampling: Sampling;
  noise: RandomWalk;
  /** The log evidence for a walk in f against one in ḟ, if both were tried. */
  lnBWalkInF: number | null;
  fHz: Range;
  fdot: Range;
}

/** The mean offset in f over each gap, from a smooth phase. Null in the gaps that hold a glitch. */
export function gapFrequencies(
  days: number[],
  turns: number[],
  glitchGaps: readonly number[],
): (number | null)[] {
  return days
    .slice(1)
    .map((_, gap) =>
      glitchGaps.includes(gap) ? null : (turns[gap + 1] - turns[gap]) / gapSeconds({ days }, gap),
    );
}

/** ḟ along a track of f, from points far enough apart for their difference to mean something. */
export function slopesOf(days: number[], fHz: (number | null)[], leastDays: number): number[] {
  const slopes = [0];
  let from: { day: number; f: number } | null = null;
  for (const [gap, f] of fHz.entries()) {
    const day = (days[gap] + days[gap + 1]) / 2;
    if (from && f !== null && day - from.day < leastDays) continue;
    if (from && f !== null) slopes.push((f - from.f) / ((day - from.day) * DAY_SECONDS));
    from = f === null ? null : { day, f };
  }
  return slopes;
}

export function outlineOf(
  series: Series,
  glitches: readonly { gap: number; deltaFdot: number }[],
  walk?: Walk,
): Outline {
  const { days } = series;
  const sampling = samplingOf(series);
  const gaps = glitches.map(({ gap }) => gap);
  const [inFdot, inF] = (walk ? [walk] : (['fdot', 'f'] as const)).map((one) =>
    bestWalk(series, gaps, one),
  );
  const lnBWalkInF = inF ? inF.lnEvidence - inFdot.lnEvidence : null;
  const best = (lnBWalkInF ?? 0) > F_WALK_NATS ? inF : inFdot;
  const noise = { walk: best.walk, sigma: best.sigma };
  const fHz = gapFrequencies(days, smoothedTurns(series, gaps, noise), gaps);
  // A walk in f has no slope of its own, so only the glitches move ḟ.
  const slopes =
    noise.walk === 'f'
      ? glitches.map((_, n) => sum(glitches.slice(0, n + 1).map(({ deltaFdot }) => deltaFdot)))
      : slopesOf(days, fHz, sampling.gapSeconds / DAY_SECONDS / 2);
  return {
    sampling,
    noise,
    lnBWalkInF,
    fHz: extent([0, ...fHz.filter((f) => f !== null)]),
    fdot: extent([0, ...slopes]),
  };
}

function axisOver(
  [low, high]: Range,
  room: number,
  step: number,
  leastCount: number,
): [number, number] {
  const half = Math.max(Math.ceil(((high - low) / 2 + room) / step), Math.floor(leastCount / 2));
  const first = Math.round((low + high) / step / 2) - half;
  return [Number((first * step).toPrecision(10)), 2 * half + 1];
}

/** How many times the usual room each axis has. */
export interface Room {
  f: number;
  fdot: number;
}

/** The grid on which this noise moves the state by about one step in a gap. */
function gridAt({ sampling, fHz, fdot }: Outline, noise: RandomWalk, room: Room): Grid {
  const z = sampling.gapSeconds;
  const kick = noise.sigma * Math.sqrt(z);
  const wanted = noise.walk === 'f' ? kick : COLUMNS_PER_ROW * z * kick;
  const fStep = tidy(Math.min(wanted, COARSEST_TURNS / z));
  const fdotStep = tidy(
    noise.walk === 'f' ? fStep / z / 2 : Math.min(kick, (2 * COARSEST_TURNS) / z ** 2),
  );
  const fdotSd = noise.walk === 'f' ? fdotStep : kick * Math.sqrt(smoothingGaps(sampling, noise));
  const fRoom = Math.min(F_ROOM * resolutionHz(sampling, noise), 0.5 / z + 6 * wanted);
  const [fMin, fCount] = axisOver(fHz, room.f * fRoom, fStep, LEAST_COLUMNS);
  const [fdotMin, fdotCount] = axisOver(fdot, room.fdot * FDOT_ROOM * fdotSd, fdotStep, LEAST_ROWS);
  return { fMin, fStep, fCount, fdotMin, fdotStep, fdotCount };
}

/** The finest grid within the budget, and the least σ that suits it. */
export function gridFor(
  outline: Outline,
  room: Room = { f: 1, fdot: 1 },
): { grid: Grid; sigma: number } {
  const { sampling, noise } = outline;
  const budget = clamp(WORK_STATE_GAPS / sampling.gapCount, ...STATE_RANGE);
  const wildest = sigmaForWander(noise.walk, WILDEST_TURNS, sampling.gapSeconds);
  let sigma = Math.min(wildest, Math.max(noise.sigma, leastSigma(sampling, noise)));
  let grid = gridAt(outline, { ...noise, sigma }, room);
  while (stateCount(grid) > budget && grid.fStep < tidy(COARSEST_TURNS / sampling.gapSeconds)) {
    sigma *= COARSENING;
    grid = gridAt(outline, { ...noise, sigma }, room);
  }
  return { grid, sigma: tidy(sigma) };
}

export const isAffordable = (model: Model): boolean =>
  stateCount(model.grid) <= MOST.states && termsPerPass(model) <= MOST.terms;

/** Half an axis, with zero where it was. */
function halved(min: number, step: number, count: number): [min: number, count: number] {
  return [step * Math.round(min / step / 2), (count >> 1) | 1];
}

/** A miscounted track can ask for a grid that takes hours. Cut short, it gives a warning instead. */
export function affordable(model: Model): Model {
  const { grid } = model;
  const [columns, rows] = [grid.fCount / LEAST_COLUMNS, grid.fdotCount / LEAST_ROWS];
  if (isAffordable(model) || !(Math.max(columns, rows) >= 2)) return model;
  const [fMin, fCount] = halved(grid.fMin, grid.fStep, grid.fCount);
  const [fdotMin, fdotCount] = halved(grid.fdotMin, grid.fdotStep, grid.fdotCount);
  const change = columns > rows ? { fMin, fCount } : { fdotMin, fdotCount };
  return affordable({ ...model, grid: { ...grid, ...change } });
}
