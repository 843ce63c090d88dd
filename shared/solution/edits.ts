// Edits to a solution. Each is a pure function, and leaves the sizes to the next fit.
import { argMax, sum } from '../base/numbers';
import type { DmModel } from '../dm/model';
import { secondsBetween, toDays } from '../time/mjd';
import type { Glitch } from '../timing/glitch';
import { gapAtMjd, gapOf, middleOf, startOf } from './gaps';
import { layoutOf } from './layout';
import { dedispersed } from './observation';
import type { TurnsPin } from './pins';
import { CONNECTION } from './priors';
import type { FittedObservation, FreeParameter, Offset, Solution } from './solution';

const inTimeOrder = (steps: Glitch[]): Glitch[] =>
  steps.sort((a, b) => secondsBetween(b.epoch, a.epoch));

const elsewhere = (solution: Solution, steps: readonly Glitch[], gap: number): Glitch[] =>
  steps.filter((step) => gapOf(solution, step) !== gap);

export const glitchIn = (solution: Solution, gap: number): Glitch | undefined =>
  solution.glitches.find((glitch) => gapOf(solution, glitch) === gap);

export function withoutGlitch(solution: Solution, gap: number): Solution {
  return { ...solution, glitches: elsewhere(solution, solution.glitches, gap) };
}

/** With a glitch in a gap, in place of any glitch, break or offset there. By default it is in the middle. */
export function withGlitch(
  solution: Solution,
  gap: number,
  glitch: Partial<Glitch> = {},
): Solution {
  const added = { epoch: middleOf(solution, gap), steps: [0, 0, 0], recoveries: [], ...glitch };
  return {
    ...solution,
    glitches: inTimeOrder([...elsewhere(solution, solution.glitches, gap), added]),
    breaks: elsewhere(solution, solution.breaks, gap),
    offsets: solution.offsets.filter((offset) => gapOfOffset(solution, offset) !== gap),
  };
}

/** The glitch in a gap, moved to the middle of another with its recoveries. */
export function withGlitchMoved(solution: Solution, from: number, to: number): Solution {
  const { steps, recoveries } = glitchIn(solution, from) ?? { steps: [0, 0, 0], recoveries: [] };
  return withGlitch(withoutGlitch(solution, from), to, { steps, recoveries });
}

/** With phase connection broken in a gap. A glitch there hands over its recoveries. */
export function withBreak(solution: Solution, gap: number): Solution {
  const cleared = withGlitch(solution, gap, glitchIn(solution, gap));
  const bridge = glitchIn(cleared, gap) as Glitch;
  return { ...withoutGlitch(cleared, gap), breaks: inTimeOrder([...cleared.breaks, bridge]) };
}

/** With each of `stepsOf` changed. */
export function withSteps(
  solution: Solution,
  change: (step: Glitch, gap: number) => Glitch,
): Solution {
  const changed = (step: Glitch): Glitch => change(step, gapOf(solution, step));
  return {
    ...solution,
    earlyRecoveries: changed(startOf(solution)).recoveries,
    glitches: solution.glitches.map(changed),
    breaks: solution.breaks.map(changed),
  };
}

/** The step in a gap, with these recoveries. Its whole step stays as it is. */
export function withRecoveries(
  solution: Solution,
  gap: number,
  recoveries: Glitch['recoveries'],
): Solution {
  const decaying = (some: Glitch['recoveries']): number =>
    sum(some.map(({ deltaFHz }) => deltaFHz));
  return withSteps(solution, (step, own) => {
    if (own !== gap) return step;
    const lastingHz = step.steps[1] + decaying(step.recoveries) - decaying(recoveries);
    return { ...step, steps: step.steps.with(1, lastingHz), recoveries };
  });
}

export function gapOfOffset(solution: Solution, offset: Offset): number | null {
  if (!('fromDays' in offset)) return null;
  return layoutOf(solution).days.findIndex((day) => day > offset.fromDays);
}

export function withOffset(solution: Solution, of: { gap: number } | { group: number }): Solution {
  const which = 'gap' in of ? { fromDays: toDays(middleOf(solution, of.gap)) } : of;
  return { ...solution, offsets: [...solution.offsets, { ...which, turns: 0 }] };
}

export function withoutOffset(solution: Solution, index: number): Solution {
  return { ...solution, offsets: solution.offsets.toSpliced(index, 1) };
}

/** With a spare parameter freed, or a free one held at the par file's value again. */
export function withFreedom(solution: Solution, name: string, isFree: boolean): Solution {
  const all = [...solution.parameters, ...solution.spareParameters];
  const willBeFree = (one: FreeParameter): boolean =>
    one.name === name ? isFree : solution.parameters.includes(one);
  return {
    ...solution,
    parameters: all.filter(willBeFree),
    spareParameters: all.filter((one) => !willBeFree(one)),
  };
}

/** Written out, since a spread takes ten times as long, and an edit may change every observation. */
const revised = (one: FittedObservation, turns: number, outlier: boolean): FittedObservation => ({
  session: one.session,
  sessionDays: one.sessionDays,
  group: one.group,
  outlier,
  derivatives: one.derivatives,
  toa: one.toa,
  mjd: one.mjd,
  time: one.time,
  errorSeconds: one.errorSeconds,
  dm: one.dm,
  secondsPerDm: one.secondsPerDm,
  pulseNumber: one.pulseNumber + turns,
});

function withObservations(
  solution: Solution,
  change: (observation: FittedObservation, index: number) => FittedObservation,
): Solution {
  const observations = solution.observations.map(change);
  const isSame = observations.every((one, i) => one === solution.observations[i]);
  return isSame ? solution : { ...solution, observations };
}

/** Makes observations outliers or takes them back. Those with no answer stay as they are. */
export function withOutliers(
  solution: Solution,
  isOutlier: (index: number) => boolean | undefined,
): Solution {
  return withObservations(solution, (one, i) =>
    (isOutlier(i) ?? one.outlier) === one.outlier ? one : revised(one, 0, !one.outlier),
  );
}

/** With whole turns added to each observation's pulse number. */
export function renumbered(solution: Solution, turnsAt: (index: number) => number): Solution {
  return withObservations(solution, (one, i) => {
    const turns = turnsAt(i);
    return turns ? revised(one, turns, one.outlier) : one;
  });
}

/** With whole turns added to a gap, and so to every pulse number after it. */
export const withTurns = (solution: Solution, gap: number, turns: number): Solution =>
  renumbered(solution, (i) => (i >= gap ? turns : 0));

/** An observation's date moves by less than this when some of its ToAs are masked. */
const SAME_OBSERVATION_DAYS = 0.5;

/** A pin's gap, and the turns that the solution lacks there. Null if its observations are not numbered. */
export function turnsLacking(
  solution: Solution,
  { mjd, turns: pinned, between }: TurnsPin,
): { gap: number; turns: number } | null {
  const gap = gapAtMjd(solution, mjd);
  if (gap === null) return null;
  const { mjds, turns } = layoutOf(solution);
  const nearest = (end: number): number => {
    const i = argMax(mjds.map((own) => -Math.abs(own - end)));
    return Math.abs(mjds[i] - end) < SAME_OBSERVATION_DAYS ? i : NaN;
  };
  const [first, last] = between ? [between.fromMjd, between.toMjd].map(nearest) : [gap - 1, gap];
  if (!(first < gap && last >= gap)) return null;
  return { gap, turns: pinned - Math.round(turns[last] - turns[first]) };
}

export function withPinnedTurns(start: Solution): Solution {
  return (start.pins.turns ?? []).reduce((solution, pin) => {
    const lacking = turnsLacking(solution, pin);
    return lacking ? withTurns(solution, lacking.gap, lacking.turns) : solution;
  }, start);
}

export function withDm(solution: Solution, dm: DmModel): Solution {
  const unnumbered = solution.unnumbered.map((one) => dedispersed(one, dm));
  return { ...withObservations(solution, (one) => dedispersed(one, dm)), unnumbered, dm };
}

/** Without some observations, as if they had never been made. A step with none left on one side goes too. Null if too few are left. */
export function withoutObservations(
  solution: Solution,
  isDropped: (one: FittedObservation) => boolean,
): Solution | null {
  const fewer = {
    ...solution,
    observations: solution.observations.filter((one) => !isDropped(one)),
  };
  if (fewer.observations.length < CONNECTION.leastSessions) return null;
  const taken = new Set([0, fewer.observations.length]);
  const isLeft = (step: Glitch): boolean => taken.size < taken.add(gapOf(fewer, step)).size;
  const isWithin = (offset: Offset): boolean => (gapOfOffset(fewer, offset) ?? 1) > 0;
  return {
    ...fewer,
    breaks: fewer.breaks.filter(isLeft),
    glitches: fewer.glitches.filter(isLeft),
    offsets: fewer.offsets.filter(isWithin),
  };
}

/** With whole turns added to some observations, which are then no outliers. Those with null are left unnumbered. */
export function withNumbered(
  solution: Solution,
  shifts: ReadonlyMap<FittedObservation, number | null>,
): Solution | null {
  const isTaken = (one: FittedObservation): boolean => typeof shifts.get(one) === 'number';
  const isDropped = (one: FittedObservation): boolean => shifts.get(one) === null;
  const observations = [...solution.observations, ...solution.unnumbered.filter(isTaken)]
    .sort((a, b) => secondsBetween(b.time, a.time))
    .map((one) => (isTaken(one) ? revised(one, shifts.get(one) ?? 0, false) : one));
  const unnumbered = [
    ...solution.unnumbered.filter((one) => !isTaken(one)),
    ...solution.observations.filter(isDropped),
  ];
  return withoutObservations({ ...solution, observations, unnumbered }, isDropped);
}
