import { tabulate } from '../base/numbers';
import type { LogValues, Marginals } from './engine';
import { fAt, fdotAt, type Grid } from './model';

/** One value for each gap, at its end. The modes are the MAP tracks f* and ḟ*. */
export interface Track {
  fMode: number[];
  fdotMode: number[];
  fMean: number[];
  fSd: number[];
}

/** Below this ln γ a column adds nothing to a mean or a width, even from far away. */
const NEGLIGIBLE_LN_GAMMA = -45;

/** The mode, the mean and the variance of one gap's ln γ, in columns. */
function momentsOf(lnGamma: LogValues): { mode: number; mean: number; variance: number } {
  let mode = 0;
  for (let i = 1; i < lnGamma.length; i++) if (lnGamma[i] > lnGamma[mode]) mode = i;
  let mass = 0;
  let first = 0;
  let second = 0;
  for (let i = 0; i < lnGamma.length; i++) {
    if (lnGamma[i] < NEGLIGIBLE_LN_GAMMA) continue;
    const gamma = Math.exp(lnGamma[i]);
    mass += gamma;
    first += gamma * (i - mode);
    second += gamma * (i - mode) * (i - mode);
  }
  const offset = first / mass;
  return { mode, mean: mode + offset, variance: Math.max(0, second / mass - offset * offset) };
}

export function trackOf(grid: Grid, { lnF, lnFdot, jointModes }: Marginals): Track {
  const each = (lnGamma: LogValues, count: number): ReturnType<typeof momentsOf>[] =>
    tabulate(jointModes.length, (gap) =>
      momentsOf(lnGamma.subarray(gap * count, (gap + 1) * count)),
    );
  const f = each(lnF, grid.fCount);
  return {
    fMode: f.map(({ mode }) => fAt(grid, mode)),
    fdotMode: each(lnFdot, grid.fdotCount).map(({ mode }) => fdotAt(grid, mode)),
    fMean: f.map(({ mean }) => fAt(grid, mean)),
    fSd: f.map(({ variance }) => grid.fStep * Math.sqrt(variance)),
  };
}

/** The f and ḟ of a list of states. */
export function pathOf(grid: Grid, states: Int32Array): { f: number[]; fdot: number[] } {
  return {
    f: Array.from(states, (state) => fAt(grid, state % grid.fCount)),
    fdot: Array.from(states, (state) => fdotAt(grid, Math.floor(state / grid.fCount))),
  };
}
