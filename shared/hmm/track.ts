import { argMax } from '../base/numbers';
import type { Marginals } from './engine';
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

export function trackOf(grid: Grid, { lnF, lnFdot, jointModes }: Marginals): Track {
  const track: Track = { fMode: [], fdotMode: [], fMean: [], fSd: [] };
  const { fCount, fdotCount } = grid;
  for (let gap = 0; gap < jointModes.length; gap++) {
    const lnGamma = lnF.subarray(gap * fCount, (gap + 1) * fCount);
    const mode = argMax(lnGamma);
    let mass = 0;
    let first = 0;
    let second = 0;
    for (let column = 0; column < fCount; column++) {
      if (lnGamma[column] < NEGLIGIBLE_LN_GAMMA) continue;
      const gamma = Math.exp(lnGamma[column]);
      mass += gamma;
      first += gamma * (column - mode);
      second += gamma * (column - mode) ** 2;
    }
    const offset = first / mass;
    track.fMode.push(fAt(grid, mode));
    track.fMean.push(fAt(grid, mode + offset));
    track.fSd.push(grid.fStep * Math.sqrt(Math.max(0, second / mass - offset ** 2)));
    track.fdotMode.push(
      fdotAt(grid, argMax(lnFdot.subarray(gap * fdotCount, (gap + 1) * fdotCount))),
    );
  }
  return track;
}

/** The f and ḟ of a list of states. */
export function pathOf(grid: Grid, states: Int32Array): { f: number[]; fdot: number[] } {
  return {
    f: Array.from(states, (state) => fAt(grid, state % grid.fCount)),
    fdot: Array.from(states, (state) => fdotAt(grid, Math.floor(state / grid.fCount))),
  };
}
