// The beam takes a recovery for noise, so near a large glitch it misnumbers pulses or loses them. As an expert
// would, this works inwards from both sides, and asks in which gap the two counts meet best.
import { argMax, clamp, sum, tabulate } from '../base/numbers';
import { logSum } from '../base/log-space';
import type { Count } from '../fit/integers';
import { withBreak, withGlitch, withNumbered } from '../solution/edits';
import { Fit } from '../solution/fit';
import { isPinnedStep, recoveryRoom, roomForGlitch } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import { LN_ODDS } from '../solution/priors';
import type { FittedObservation, Solution } from '../solution/solution';
import { DAY_SECONDS, toDays } from '../time/mjd';
import { wholeStepHz, type Glitch } from '../timing/glitch';
import { isUncountable } from './breaks';
import { counterFor, type TrialRecovery } from './inwards';
import { isSound, pointMaker, sessionsOf, type Session } from './points';

/** Sessions that are numbered afresh on each side of a step, and that anchor the count beyond those. */
const SESSIONS = { before: 6, after: 7, sure: 14, leastSure: 3, mostUnsure: 45 };
/** Recoveries are tried with these times, in typical gaps, and with so many turns in all. */
const TRIAL = { tauGaps: [0.4, 0.9, 2, 4.5], turns: [0.1, 0.5, 2.5, 12] };
/** A glitch costs about this in evidence, and a break its own odds besides. */
const GLITCH_NATS = 10;

/** Sessions from `first` up to `end` are unsure, and those out to `outer` are sure. It takes the place of `steps`. */
interface Window {
  first: number;
  end: number;
  outer: [first: number, end: number];
  steps: Glitch[];
}

/** The window about some steps that are neighbours, or about an end of the data. */
function windowAbout(solution: Solution, sessions: Session[], [from, to]: number[]): Window {
  const all = [...solution.glitches, ...solution.breaks];
  const steps = all.filter(({ epoch }) => toDays(epoch) >= from && toDays(epoch) <= to);
  const placeOf = (days: number): number => sessions.findLastIndex((one) => one.days < days) + 1;
  const [fromPlace, toPlace] = [placeOf(from), placeOf(to)];
  const others = all
    .filter((step) => !steps.includes(step))
    .map(({ epoch }) => placeOf(toDays(epoch)));
  const least = Math.max(0, ...others.filter((place) => place < fromPlace));
  const most = Math.min(sessions.length, ...others.filter((place) => place > toPlace));
  const usable = tabulate(most - least, (k) => least + k).filter((i) => isSound(sessions[i]));
  const split = (side: number[], unsure: number): number[] => {
    const inner = clamp(side.length - 2 * SESSIONS.leastSure + 2, 0, unsure);
    return side.slice(inner, inner + SESSIONS.sure);
  };
  const before = split(usable.filter((i) => i < fromPlace).reverse(), SESSIONS.before);
  const after = split(
    usable.filter((i) => i >= toPlace),
    SESSIONS.after,
  );
  const [first, end] = [(before[0] ?? least - 1) + 1, after[0] ?? most];
  return { first, end, outer: [before.at(-1) ?? first, (after.at(-1) ?? end - 1) + 1], steps };
}

export interface Recount {
  solution: Solution;
  /** Of the glitch, if the two counts meet. */
  gap: number | null;
  /** Against the others from the same window. */
  lnOdds: number;
}

interface Meeting {
  before: Count;
  after: Count;
  recovery?: TrialRecovery;
}

/** The ways in which the two counts could meet in each gap, and last the way that leaves out what neither reaches. */
function meetingsIn(
  fit: Fit,
  sessions: Session[],
  { first, end, outer, steps }: Window,
): Meeting[] {
  const pointOf = pointMaker(fit, steps);
  const unsure = sessions.slice(first, end);
  const sideOf = (
    sure: Session[],
    rest: Session[],
  ): ((count: number, recovery?: TrialRecovery) => Count[]) | null => {
    const known = sure.filter(isSound);
    if (known.length < SESSIONS.leastSure) return null;
    const counter = counterFor(
      [...known, ...rest].map(pointOf),
      known.length,
      fit.solution.noise.walks,
    );
    return (count, recovery) =>
      counter(known.length + Math.min(count, SESSIONS.mostUnsure), recovery);
  };
  const forwards = sideOf(
    sessions.slice(outer[0], first),
    unsure.slice(0, SESSIONS.mostUnsure),
  )?.(unsure.length);
  const backwards = sideOf(
    sessions.slice(end, outer[1]).reverse(),
    unsure.toReversed().slice(0, SESSIONS.mostUnsure),
  );
  if (steps.length > 0 && !(forwards && backwards)) return [];
  const furthest = (counts: Count[] = [{ shifts: [], lnEvidence: 0 }]): Count =>
    counts[argMax(counts.map(({ lnEvidence }) => lnEvidence))];
  const plain = backwards?.(unsure.length);
  const apart = { before: furthest(forwards), after: furthest(plain) };
  const overlap = apart.before.shifts.length + apart.after.shifts.length - unsure.length;
  if (!forwards || !backwards || !plain) return [apart];

  const gapDays = layoutOf(fit.solution).typicalGapSeconds / DAY_SECONDS;
  const meetings = forwards.flatMap((before, n): Meeting | [] => {
    // What comes before a glitch is plain, so there its count soon fails if it goes too far.
    if (before.lnEvidence < apart.before.lnEvidence - 4 * GLITCH_NATS) return [];
    const count = unsure.length - n;
    const days = (sessions[first + n - 1].days + sessions[first + n].days) / 2;
    const recoveries = TRIAL.tauGaps.flatMap((gaps) =>
      TRIAL.turns.map((turns) => ({ days, tauDays: gaps * gapDays, turns })),
    );
    const afters = [
      plain[count],
      ...recoveries.map((recovery) => backwards(count, recovery)[count]),
    ];
    const lnWeights = afters.map(
      (after, k) => (after?.lnEvidence ?? -Infinity) - (k > 0 ? Math.log(recoveries.length) : 0),
    );
    const best = argMax(lnWeights);
    if (!afters[best]) return [];
    return {
      before,
      after: { ...afters[best], lnEvidence: logSum(lnWeights) },
      recovery: recoveries[best - 1],
    };
  });
  return overlap < 0 ? [...meetings, apart] : meetings;
}

function recountOf(
  start: Solution,
  sessions: Session[],
  { first, end, steps }: Window,
  meeting: Meeting,
): Recount | null {
  const { before, after, recovery } = meeting;
  const shifts = new Map<FittedObservation, number | null>();
  sessions.slice(first, end).forEach(({ members }, k) => {
    const shift = before.shifts[k] ?? after.shifts[end - first - 1 - k] ?? null;
    for (const one of members) shifts.set(one, shift);
  });
  const kept = (some: Glitch[]): Glitch[] => some.filter((step) => !steps.includes(step));
  const numbered = withNumbered(
    { ...start, glitches: kept(start.glitches), breaks: kept(start.breaks) },
    shifts,
  );
  const lnOdds = before.lnEvidence + after.lnEvidence;
  if (!numbered || steps.length === 0) return numbered && { solution: numbered, gap: null, lnOdds };

  const { session } = sessions[end - after.shifts.length].members[0];
  const gap = numbered.observations.findIndex((one) => one.session === session);
  if (before.shifts.length + after.shifts.length < end - first) {
    return { solution: withBreak(numbered, gap), gap: null, lnOdds: lnOdds + LN_ODDS.break };
  }
  if (!roomForGlitch(numbered)(gap)) return null;
  const solution = withGlitch(numbered, gap, { steps: [0, sum(steps.map(wholeStepHz)), 0] });
  if (isUncountable(new Fit(solution), gap)) {
    return { solution: withBreak(solution, gap), gap: null, lnOdds };
  }
  const { tauDays: range, most } = recoveryRoom(solution, gap);
  if (!recovery || most === 0) return { solution, gap, lnOdds };
  const deltaFHz = recovery.turns / recovery.tauDays / DAY_SECONDS;
  const recoveries = [{ deltaFHz, tauDays: clamp(recovery.tauDays, ...range) }];
  const recovering = withGlitch(solution, gap, {
    steps: [0, Math.abs(sum(steps.map(wholeStepHz))), 0],
    recoveries,
  });
  return { solution: recovering, gap, lnOdds };
}

/**
 * The ways to number the pulses between two dates in pulsar time, and near them, with one glitch or break in place
 * of all that are there. The likeliest come first. A date beyond the data stands for that end, which gets no step.
 */
export function* recounts(fit: Fit, days: [from: number, to: number]): Generator<Recount> {
  const { solution } = fit;
  const sessions = sessionsOf(solution);
  const window = windowAbout(solution, sessions, days);
  if (window.steps.some((step) => isPinnedStep(solution, step))) return;
  const lnOf = ({ before, after }: Meeting): number =>
    before.lnEvidence +
    after.lnEvidence +
    (before.shifts.length + after.shifts.length < window.end - window.first ? LN_ODDS.break : 0);
  for (const meeting of meetingsIn(fit, sessions, window).sort((a, b) => lnOf(b) - lnOf(a))) {
    const recount = recountOf(solution, sessions, window, meeting);
    if (recount) yield recount;
  }
}
