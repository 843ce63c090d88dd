// A giant glitch is thousands of times wider than the posterior of f, which on one axis with it could not be seen.
import { extent, median, tabulate } from '../../base/numbers';
import type { SectionResult } from '../../detect/search';
import { columnAt, evenEdges, type Cells } from '../heatmap';
import { polynomialTrend } from '../trends';

/** A step of this many of the posterior's widths leaves that a few pixels. */
const GIANT_WIDTHS = 250;
/** The trend passes between the grid's rows, so each is drawn as several. */
const SUBROWS = 4;
const MOST_ROWS_EACH_SIDE = 1000;
const SPARE_WIDTHS = 12;

export interface Followed {
  /** The posterior of f less the trend. */
  cells: Cells;
  /** For each gap: a parabola through the track, begun anew at each giant step. */
  trendHz: number[];
  steps: { gap: number; hz: number }[];
}

type Tracked = Pick<SectionResult, 'mjds' | 'track' | 'model' | 'jumps'>;

const widthOf = ({ track, model }: Tracked): number =>
  Math.max(median(track.fSd), model.grid.fStep / 2);

/** Empty where the posterior can be seen as it is. */
export function giantSteps(result: Tracked): Followed['steps'] {
  const { fMode } = result.track;
  const leastHz = GIANT_WIDTHS * widthOf(result);
  return result.jumps
    .map(({ gap }) => ({ gap, hz: fMode[gap] - fMode[gap - 1] }))
    .filter(({ hz }) => Math.abs(hz) > leastHz)
    .sort((a, b) => a.gap - b.gap);
}

function trendOf({ mjds, track: { fMode } }: Tracked, steps: Followed['steps']): number[] {
  const series = { mjds: mjds.slice(1), seconds: fMode, weights: fMode.map(() => 1) };
  const edges = [0, ...steps.map(({ gap }) => gap), fMode.length];
  return edges.slice(1).flatMap((end, n) => {
    const parabola = polynomialTrend(series, [edges[n], end - 1], 2);
    return series.mjds.slice(edges[n], end).map(parabola);
  });
}

function followedAnew(result: Tracked, whole: Cells): Followed | null {
  const steps = giantSteps(result);
  if (steps.length === 0) return null;
  const { fMin, fStep } = result.model.grid;
  const trendHz = trendOf(result, steps);
  const [, farthestHz] = extent(result.track.fMode.map((hz, i) => Math.abs(hz - trendHz[i])));
  const reachHz = farthestHz + SPARE_WIDTHS * widthOf(result);
  const rowHz = Math.max(fStep / SUBROWS, reachHz / MOST_ROWS_EACH_SIDE);
  const half = Math.ceil(reachHz / rowHz);
  const rows = 2 * half + 1;
  const lnGamma = new Float32Array(rows * trendHz.length).fill(-Infinity);
  trendHz.forEach((trend, i) => {
    const [first, last] = columnAt(whole, i).lit;
    for (const j of tabulate(last - first + 1, (k) => first + k)) {
      const [from, to] = [j - 0.5, j + 0.5].map(
        (edge) => half + Math.round((fMin + edge * fStep - trend) / rowHz),
      );
      for (let row = Math.max(0, from); row < Math.min(rows, Math.max(to, from + 1)); row++) {
        const at = i * rows + row;
        lnGamma[at] = Math.max(lnGamma[at], whole.lnGamma[i * whole.xStride + j]);
      }
    }
  });
  const yEdges = evenEdges((0.5 - half) * rowHz, rowHz, rows);
  return { cells: { ...whole, yEdges, lnGamma, xStride: rows }, trendHz, steps };
}

const known = new WeakMap<Tracked, Followed | null>();

/** The posterior of f about its own track. Null if there is no giant step. It is kept, as a pan redraws it often. */
export function followed(result: Tracked, whole: Cells): Followed | null {
  if (!known.has(result)) known.set(result, followedAnew(result, whole));
  return known.get(result) ?? null;
}
