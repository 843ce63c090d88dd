import { clamp, extent } from '../base/numbers';
import { gapFrequencies, slopesOf, type Outline } from '../detect/sections/auto-grid';
import type { Grid } from '../hmm/model';
import { spanSeconds } from '../solution/observation';
import { DAY_SECONDS } from '../time/mjd';

// An automatic grid is laid over the track that the data show. Simulated data take another track,
// and on the grid as it stands they would run off its edge, where a step is not seen.

export type Reach = Pick<Outline, 'fHz' | 'fdot'>;
type Range = Reach['fHz'];

/** An axis may grow by this many times, which bounds a trial's work. */
export const MOST_WIDENING = { f: 12, fdot: 4 };
const SPARE_ROWS = 2;

/** How far f and ḟ go along smooth phases, but for the gap that holds a step. */
export function reachOf(days: number[], turns: number[], stepGap = -1): Reach {
  const fHz = gapFrequencies(days, turns, [stepGap]);
  const halfGapDays = spanSeconds({ days }) / DAY_SECONDS / fHz.length / 2;
  return {
    fHz: extent([0, ...fHz.filter((f) => f !== null)]),
    fdot: extent(slopesOf(days, fHz, halfGapDays)),
  };
}

export function together(a: Reach, b: Reach): Reach {
  const added = (x: Range, y: Range): Range => [x[0] + y[0], x[1] + y[1]];
  return { fHz: added(a.fHz, b.fHz), fdot: added(a.fdot, b.fdot) };
}

/** By how many steps an axis moves, and its new count, which is odd if it has grown. */
function moved(count: number, [low, high]: Range, mostWidening: number): [number, number] {
  const [first, last] = [Math.floor(low), Math.ceil(high)];
  const needed = last - first + 1;
  if (needed <= count) return [clamp(0, last + 1 - count, first), count];
  const grown = Math.min(needed, mostWidening * count) | 1;
  return [first + Math.floor((needed - grown) / 2), grown];
}

/** The grid with the same steps, moved no further and made no larger than this track needs. */
export function holding(grid: Grid, { fHz, fdot }: Reach, roomHz: number): Grid {
  const { fMin, fStep, fdotMin, fdotStep } = grid;
  const [columns, fCount] = moved(
    grid.fCount,
    [(fHz[0] - roomHz - fMin) / fStep, (fHz[1] + roomHz - fMin) / fStep],
    MOST_WIDENING.f,
  );
  const [rows, fdotCount] = moved(
    grid.fdotCount,
    [(fdot[0] - fdotMin) / fdotStep - SPARE_ROWS, (fdot[1] - fdotMin) / fdotStep + SPARE_ROWS],
    MOST_WIDENING.fdot,
  );
  return {
    ...grid,
    fMin: fMin + columns * fStep,
    fCount,
    fdotMin: fdotMin + rows * fdotStep,
    fdotCount,
  };
}
