import { extent, mean } from '../base/numbers';
import type { OnProgress } from '../base/progress';
import type { Engine } from '../hmm/engine';
import { greedySearch } from '../hmm/greedy';
import { stateCount, type Grid, type Model } from '../hmm/model';
import { remembering } from '../hmm/remembering';
import { trackOf, type Track } from '../hmm/track';
import { spinFrequencyHz } from '../timing/spin';
import type { SectionPlan } from './plan';
import { modelOf, secularGaps } from './pulses';

// From coarse to fine. The first grid is as wide as can be without aliases. Each later one has
// finer steps and closes in on the last one's track, for as long as the evidence rises.

/** Just under one turn in a sidereal day, which ToAs taken at transit cannot tell from none. */
const WIDEST_RANGE_HZ: Range = [-4e-6, 7.5e-6];
const COARSEST_STEP_HZ = 1.2e-8;
/** η over z η′. Much more, and ḟ could not move f by a whole column in a gap. */
const COLUMNS_PER_ROW = 2.5;
/** The largest glitches change ḟ by about this fraction. */
const LARGEST_FDOT_FRACTION = 0.01;
const REFINEMENT = 2.5;
const LEAST_ROWS = 15;
const LEAST_COLUMNS = 200;
const MAX_STATES = 60_000;
const MAX_LEVELS = 9;
/** A grid that needs more jumps than this is explaining noise with them. */
export const MAX_AUTOMATIC_JUMPS = 12;

type Range = [low: number, high: number];

export interface GridChoice {
  /** For the chosen grid. It still has the scans that it made while on trial. */
  engine: Engine;
  reason: string;
}

/** Two significant digits, so that the grid can be read out and typed in again. */
const tidy = (value: number): number => Number(value.toPrecision(2));

function centredGrid(f: Range, fStep: number, fdot: Range, fdotStep: number): Grid {
  const axis = ([low, high]: Range, step: number, leastCount: number): [number, number] => {
    const half = Math.max(Math.ceil((high - low) / step / 2), Math.floor(leastCount / 2));
    const first = Math.round((low + high) / step / 2) - half;
    return [Number((first * step).toPrecision(10)), 2 * half + 1];
  };
  const [fMin, fCount] = axis(f, fStep, LEAST_COLUMNS);
  const [fdotMin, fdotCount] = axis(fdot, fdotStep, LEAST_ROWS);
  return { fMin, fStep, fCount, fdotMin, fdotStep, fdotCount };
}

function coarsestGrid({ spin, pulses }: SectionPlan): Grid {
  const gapSeconds = mean(secularGaps(spin, pulses).gaps.map((gap) => gap.seconds));
  const fdotReach = LARGEST_FDOT_FRACTION * Math.abs(spinFrequencyHz(spin, pulses[0].time, 1));
  const fdotStep = Math.max(COARSEST_STEP_HZ / (COLUMNS_PER_ROW * gapSeconds), fdotReach / 20);
  return centredGrid(WIDEST_RANGE_HZ, COARSEST_STEP_HZ, [-fdotReach, fdotReach], tidy(fdotStep));
}

function finerGrid(grid: Grid, track: Track, jumps: number[]): Grid {
  const around = (values: number[], margin: number): Range => {
    // Between two jumps in a row the data say next to nothing of the spin.
    const [low, high] = extent(values.filter((_, gap) => !jumps.includes(gap)));
    const room = margin + (high - low) / 10;
    return [low - room, high + room];
  };
  return centredGrid(
    around(track.fMode, 12 * grid.fStep),
    tidy(grid.fStep / REFINEMENT),
    around(track.fdotMode, 2.5 * grid.fdotStep),
    tidy(grid.fdotStep / REFINEMENT),
  );
}

/** Chooses a section's grid, and with it the default σ, by the evidence. */
export async function chooseGrid(
  plan: SectionPlan,
  createEngine: (model: Model) => Promise<Engine>,
  onProgress: OnProgress,
): Promise<GridChoice> {
  const { spin, pulses, setUp } = plan;
  // A jump could have been in any gap, and the evidence does not charge for that choice.
  const jumpCost = Math.log(pulses.length);
  let tried = 0;
  const attempt = async (
    grid: Grid,
  ): Promise<{ engine: Engine; given: number[]; score: number }> => {
    const stage = `Choosing the grid, try ${++tried}`;
    const engine = remembering(await createEngine(modelOf(spin, pulses, grid, setUp.sigma)));
    const { rounds } = await greedySearch(engine, {
      threshold: jumpCost,
      maxJumps: MAX_AUTOMATIC_JUMPS,
      onProgress: ({ fraction }) => onProgress({ stage, fraction }),
    });
    const { given, lnEvidence } = rounds[rounds.length - 1];
    return { engine, given, score: lnEvidence - jumpCost * given.length };
  };

  let best = await attempt(coarsestGrid(plan));
  while (tried < MAX_LEVELS) {
    const { engine, given } = best;
    const track = trackOf(engine.model.grid, await engine.marginals(given));
    const grid = finerGrid(engine.model.grid, track, given);
    const next = stateCount(grid) <= MAX_STATES && (await attempt(grid));
    if (!next || next.score <= best.score) break;
    best = next;
  }
  const reason =
    tried > 1
      ? `Of ${tried} grids tried from coarse to fine, this one has the highest evidence.`
      : 'The spin ranges too widely for any grid finer than this first one.';
  return { engine: best.engine, reason };
}
