// How well the pulses near a gap are numbered.
import { extent, tabulate } from '../base/numbers';
import type { Fit } from '../solution/fit';
import { gapOf, gapsNear, sessionsBeside } from '../solution/gaps';
import { DOUBT } from '../solution/priors';

/** A step can mislead the numbering this many gaps away. */
export const MISLED_GAPS = 5;
/** Pulses are beyond doubt if each is predicted to within this, and none is an outlier. */
const SURE_TURNS = 0.02;
/** More outliers than this may be sound ToAs that were misnumbered. */
const STRAY_SHARE = 0.02;

/** Whether an observation near a gap is poorly predicted by all the rest, or misses what they predict. */
export function mayBeMiscounted(fit: Fit, gap: number): boolean {
  const near = gapsNear(fit.solution, gap, MISLED_GAPS);
  const errors = tabulate(near[near.length - 1] - near[0] + 1, (k) => {
    const { turns, variance } = fit.surprise(near[0] + k);
    return Math.max(Math.abs(turns), Math.sqrt(variance));
  });
  return extent(errors)[1] > SURE_TURNS;
}

/** Whether no other numbering could do better: all is connected, and all is well predicted by the rest. */
export function isSurelyNumbered(fit: Fit): boolean {
  const { solution } = fit;
  const { observations, unnumbered, breaks, glitches } = solution;
  const isSure = (gap: number): boolean =>
    Math.min(...sessionsBeside(solution, gap)) >= DOUBT.leastSessions && !mayBeMiscounted(fit, gap);
  return (
    unnumbered.length + breaks.length === 0 &&
    glitches.every((glitch) => isSure(gapOf(solution, glitch))) &&
    observations.filter(({ outlier }) => outlier).length < STRAY_SHARE * observations.length &&
    observations.every((_, i) => fit.surprise(i).variance < DOUBT.predictionTurns ** 2)
  );
}
