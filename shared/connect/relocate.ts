// The beam knows no recoveries, so it can put a large glitch some gaps out, with the pulses between
// misnumbered. Here they are numbered again inwards from the side that is sure, the surest first.
import { clamp } from '../base/numbers';
import {
  glitchIn,
  renumbered,
  withGlitchMoved,
  withOutliers,
  withRecoveries,
} from '../solution/edits';
import { Fit } from '../solution/fit';
import { gapsNear, layoutOf, recoveryRoom } from '../solution/gaps';
import type { Solution } from '../solution/solution';
import { DAY_SECONDS } from '../time/mjd';

/** So many sessions after a glitch may have been misnumbered by its recovery. */
const SUSPECT_SESSIONS = 2;
/** A glitch with no recovery yet is also tried with one of this many gaps, which is the kind that misleads. */
const TRIAL_TAU_GAPS = 1.5;

/** Numbers each session by what the others predict, and then lets it help to predict the next. */
function numberedInTurn(start: Solution, sessions: readonly number[]): Solution {
  const isIn = (some: readonly number[], i: number): boolean =>
    some.includes(start.observations[i].session);
  let solution = withOutliers(start, (i) => isIn(sessions, i) || undefined);
  for (const session of sessions) {
    // Left where they were, these could be so many turns out as to pull on the fit.
    const rough = new Fit(solution, 'none');
    const isOut = (i: number): boolean => solution.observations[i].outlier;
    const nearer = renumbered(rough.solution, (i) =>
      isOut(i) ? -Math.round(rough.surprise(i).turns) : 0,
    );
    solution = withOutliers(nearer, (i) => (isIn([session], i) ? false : undefined));
  }
  return solution;
}

/** The ways in which the glitch in one gap could lie in another, or in the same with other pulse numbers. */
export function relocations(solution: Solution, from: number, to: number): Solution[] {
  const moved = withGlitchMoved(solution, from, to);
  const { observations } = solution;
  const sessionsIn = (first: number, end: number): number[] => [
    ...new Set(observations.slice(first, end).map(({ session }) => session)),
  ];
  const last = Math.max(from, to);
  const suspectEnd = gapsNear(solution, last, SUSPECT_SESSIONS).at(-1) ?? last;
  const order = [...sessionsIn(from, to), ...sessionsIn(to, suspectEnd).reverse()];

  const { tauDays: range, most } = recoveryRoom(moved, to);
  const own = (glitchIn(moved, to)?.recoveries ?? [])
    .slice(0, most)
    .map((recovery) => ({ ...recovery, tauDays: clamp(recovery.tauDays, ...range) }));
  const tauDays = clamp(
    (TRIAL_TAU_GAPS * layoutOf(solution).typicalGapSeconds) / DAY_SECONDS,
    ...range,
  );
  const tried = own.length > 0 ? [own, []] : most > 0 ? [[], [{ tauDays, deltaFHz: 0 }]] : [[]];
  return tried.map((recoveries) => numberedInTurn(withRecoveries(moved, to, recoveries), order));
}
