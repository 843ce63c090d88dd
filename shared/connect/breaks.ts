import { inverseOf } from '../fit/state';
import { gapOfOffset, withBreak, withNumbered } from '../solution/edits';
import type { Fit } from '../solution/fit';
import { edgesOf, glitchPinOf, isPinnedIn, runEdgesOf, sessionsBetween } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import { CONNECTION } from '../solution/priors';
import type { Solution } from '../solution/solution';

/** A few sessions that a glitch or an end cuts off are fitted exactly, and say nothing of their turns. */
const TELLING_SESSIONS = 4;

/** A session that the rest of its stretch predicts worse than this is not tied to that stretch. */
const STRAY_TURNS = 1;

/**
 * Whether the turns in a glitch's gap would be in doubt even if its size were known. Or those of a long gap
 * next to it, which it would hide: the one session between the two fits any count.
 */
export function isUncountable(fit: Fit, gap: number): boolean {
  const { solution } = fit;
  const edges = edgesOf(solution);
  const n = edges.indexOf(gap);
  const isStray = (i: number, first: number, end: number): boolean =>
    sessionsBetween(solution, first, end) >= CONNECTION.leastSessions &&
    fit.surprise(i).variance > STRAY_TURNS ** 2;
  if (isStray(gap - 1, edges[n - 1], gap) || isStray(gap, gap, edges[n + 1])) return true;
  const information = inverseOf(fit.step(fit.resetIn(gap)).covariance)?.inverse.p00 ?? Infinity;
  return information < CONNECTION.unsureTurns ** -2;
}

/** The gaps across which the noise alone would leave the number of turns in doubt. */
function unsureGaps(fit: Fit): number[] {
  const { solution, design, gls, smoother } = fit;
  const least = CONNECTION.unsureTurns ** -2;
  const edges = edgesOf(solution);
  const isTelling = (gap: number): boolean =>
    edges.every((edge) => Math.abs(sessionsBetween(solution, edge, gap)) >= TELLING_SESSIONS);
  const offsetGaps = solution.offsets.map((offset) => gapOfOffset(solution, offset));
  // An offset takes up any step in its gap, so it is its own error that counts there.
  const informationIn = (gap: number): number =>
    offsetGaps.includes(gap)
      ? gls.sd(design.firstOffset + offsetGaps.indexOf(gap)) ** -2
      : smoother.n(gap).p00;
  const plain = layoutOf(solution).gaps.filter(
    (gap) => !(informationIn(gap) > least) && isTelling(gap),
  );
  const atGlitches = design.resets.filter(
    ({ kind, step, gap }) =>
      kind === 'glitch' && isUncountable(fit, gap) && !glitchPinOf(solution, step),
  );
  // An outlier beside a gap makes the next one as unsure, and it is the same loss.
  const distinct = plain.filter(
    (gap, n) => n === 0 || sessionsBetween(solution, plain[n - 1], gap) > 0,
  );
  const pinnedMjds = solution.pins.turns?.map(({ mjd }) => mjd);
  return [...distinct, ...atGlitches.map(({ gap }) => gap)].filter(
    (gap) => !isPinnedIn(solution, gap, pinnedMjds),
  );
}

/** Without the runs that are too short to be believed. Null if none is left. */
function withoutShortRuns(solution: Solution): Solution | null {
  const all = runEdgesOf(solution);
  const runs = all.filter(
    ([first, end]) => sessionsBetween(solution, first, end) >= CONNECTION.leastSessions,
  );
  if (runs.length === all.length) return solution;
  const kept = new Set(runs.flatMap(([first, end]) => solution.observations.slice(first, end)));
  const dropped = solution.observations.filter((one) => !kept.has(one));
  return withNumbered(solution, new Map(dropped.map((one) => [one, null])));
}

/** With phase connection broken wherever the noise does not bear it out. Null if nothing is left of it. */
export function withUnsureGapsBroken(fit: Fit): Solution | null {
  const gaps = unsureGaps(fit);
  return gaps.length === 0 ? fit.solution : withoutShortRuns(gaps.reduce(withBreak, fit.solution));
}
