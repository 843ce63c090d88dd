// A few sessions between two glitches, or between a glitch and an end, are too few for the beam to hold on to.
// This numbers them from their sound neighbours, across a glitch of unknown size.
import { argMax, sum } from '../base/numbers';
import { fdotPrior } from '../solution/densities';
import { withBreak, withGlitch, withNumbered } from '../solution/edits';
import { Fit } from '../solution/fit';
import { isPinnedStep, roomForGlitch } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import { GLITCH, largestStepHz, LN_ODDS } from '../solution/priors';
import type { FittedObservation, Solution } from '../solution/solution';
import { toDays } from '../time/mjd';
import { wholeStepHz, type Glitch } from '../timing/glitch';
import { isUncountable } from './breaks';
import { counterFor, KEPT_SIZES, type TrialStep } from './inwards';
import { isSound, pointMaker, sessionsOf, type Session } from './points';

const SESSIONS = { sure: 14, leastSure: 3, island: 16 };

/** Sessions in a row that are outliers or unnumbered, and the steps among them or beside them. */
export interface Stretch {
  loose: Session[];
  /** Up to the next step, each from the far end towards the stretch. One is empty at an end of the data. */
  sides: [before: Session[], after: Session[]];
  steps: Glitch[];
}

export function looseStretches(solution: Solution): Stretch[] {
  const sessions = sessionsOf(solution);
  const sound = sessions.filter(isSound);
  const all = [...solution.glitches, ...solution.breaks];
  const epochs = all.map(({ epoch }) => toDays(epoch));
  const between = (some: Session[], from: number, to: number): Session[] =>
    some.filter(({ days }) => days > from && days < to);
  const places = [-1, ...sessions.flatMap((one, i) => (isSound(one) ? i : [])), sessions.length];
  return places.slice(1).flatMap((end, n): Stretch | [] => {
    const loose = sessions.slice(places[n] + 1, end);
    if (loose.length < GLITCH.sideSessions) return [];
    const [from, to] = [sessions[places[n]]?.days ?? -Infinity, sessions[end]?.days ?? Infinity];
    const steps = all.filter((_, k) => epochs[k] > from && epochs[k] < to);
    if (steps.length === 0 && Number.isFinite(to - from)) return [];
    const earlier = Math.max(...epochs.filter((day) => day < from));
    const later = Math.min(...epochs.filter((day) => day > to));
    const before = between(sound, earlier, loose[0].days).slice(-SESSIONS.sure);
    const after = between(sound, loose[0].days, later).slice(0, SESSIONS.sure).reverse();
    return { loose, sides: [before, after], steps };
  });
}

/** The island takes any part of the whole step. At an end, it takes the least rise that fits. */
function trialFor(solution: Solution, steps: readonly Glitch[], direction: number): TrialStep {
  const { frequencyHz, fdotHzPerSecond, typicalGapSeconds } = layoutOf(solution);
  const wholeHz = sum(steps.map(wholeStepHz));
  const wholeFdot = sum(steps.map((step) => step.steps[2]));
  const mostHz = Math.min(largestStepHz(frequencyHz), KEPT_SIZES / 8 / typicalGapSeconds);
  const fHz =
    steps.length > 0
      ? { mean: wholeHz / 2, sd: Math.abs(wholeHz) / 2 }
      : { mean: 0.5 / typicalGapSeconds, sd: mostHz };
  const usual = fdotPrior(steps.length > 0 ? 0 : fHz.mean, 0, 0, fdotHzPerSecond).sd;
  return { fHz, fdot: { mean: (direction * wholeFdot) / 2, sd: Math.hypot(wholeFdot / 2, usual) } };
}

export interface Island {
  solution: Solution;
  /** What it gains besides its evidence. An end that is left unnumbered is a break that has not been paid for. */
  lnSaved: number;
}

function islandOf(fit: Fit, { loose, sides, steps }: Stretch, side: 0 | 1): Island | null {
  const start = fit.solution;
  const [sure, inwards] = [sides[side], side === 0 ? loose : loose.toReversed()];
  if (sure.length < SESSIONS.leastSure) return null;
  const points = [...sure, ...inwards.slice(0, SESSIONS.island)].map(pointMaker(fit, steps));
  const counts = counterFor(
    points,
    sure.length,
    start.noise.walks,
  )(points.length, trialFor(start, steps, side === 0 ? 1 : -1)).filter(
    ({ shifts }) => shifts.length >= GLITCH.sideSessions,
  );
  const isWhole = (count: number): boolean => count === loose.length;
  if (counts.length === 0) return null;
  const lnOdds = counts.map(
    ({ shifts, lnEvidence }) => lnEvidence + (isWhole(shifts.length) ? 0 : LN_ODDS.break),
  );
  const best = counts[argMax(lnOdds)];

  const shifts = new Map<FittedObservation, number | null>();
  inwards.forEach(({ members }, k) => {
    for (const one of members) shifts.set(one, best.shifts[k] ?? null);
  });
  const kept = (some: Glitch[]): Glitch[] => some.filter((step) => !steps.includes(step));
  const numbered = withNumbered(
    { ...start, glitches: kept(start.glitches), breaks: kept(start.breaks) },
    shifts,
  );
  if (!numbered) return null;
  const own = new Set(loose.map(({ members }) => members[0].session));
  const first = numbered.observations.findIndex(({ session }) => own.has(session));
  const end = numbered.observations.findLastIndex(({ session }) => own.has(session)) + 1;
  const [near, far] = side === 0 ? [first, end] : [end, first];
  const isAll = isWhole(best.shifts.length);
  if (!roomForGlitch(numbered)(near)) return null;
  let solution = withGlitch(numbered, near);
  if (steps.length > 0) {
    if (isAll && !roomForGlitch(solution)(far)) return null;
    solution = isAll ? withGlitch(solution, far) : withBreak(solution, far);
  }
  if (isUncountable(new Fit(solution), near)) return null;
  const isEndSaved = steps.length === 0 && isAll && loose.some(({ isNumbered }) => !isNumbered);
  return { solution, lnSaved: isEndSaved ? -LN_ODDS.break : 0 };
}

/** The ways to number the sessions at either side of a stretch, with a glitch more. */
export function islandsIn(fit: Fit, stretch: Stretch): Island[] {
  if (stretch.steps.some((step) => isPinnedStep(fit.solution, step))) return [];
  return ([0, 1] as const).flatMap((side) => islandOf(fit, stretch, side) ?? []);
}
