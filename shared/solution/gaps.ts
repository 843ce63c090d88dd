// Where things lie among a solution's observations. A gap is named by the observation that ends it.
import { lastAtOrBelow } from '../base/numbers';
import { remembered } from '../base/remembered';
import { mjdFromDays, toDays, type Mjd } from '../time/mjd';
import { wholeStepHz, type Glitch } from '../timing/glitch';
import { layoutOf } from './layout';
import type { GlitchPin, Span } from './pins';
import { GLITCH, RECOVERY } from './priors';
import type { Solution } from './solution';

export const gapOf = (solution: Solution, { epoch }: Pick<Glitch, 'epoch'>): number =>
  lastAtOrBelow(layoutOf(solution).days, toDays(epoch)) + 1;

/** The gap that holds a barycentric date, or the nearer if that is within a session. Null outside the data. */
export function gapAtMjd(solution: Solution, mjd: number): number | null {
  const { mjds, gaps } = layoutOf(solution);
  if (!(mjd > mjds[0] && mjd < mjds[mjds.length - 1])) return null;
  const n = lastAtOrBelow(gaps, lastAtOrBelow(mjds, mjd) + 1);
  const [earlier, later] = [gaps[n], gaps[n + 1]];
  if (earlier === undefined || later === undefined) return earlier ?? later ?? null;
  return mjd - mjds[earlier] <= mjds[later - 1] - mjd ? earlier : later;
}

/** Gap 0 is this long, and ends where the data begin. */
const START_DAYS = 0.002;

/** From the last ToA before a gap to the first after it, in pulsar time. */
export function gapDays({ observations }: Solution, gap: number): [number, number] {
  const after = observations[gap].sessionDays[0];
  return [gap === 0 ? after - START_DAYS : observations[gap - 1].sessionDays[1], after];
}

export function middleOf(solution: Solution, gap: number): Mjd {
  const [from, to] = gapDays(solution, gap);
  return mjdFromDays((from + to) / 2);
}

/** The start of the data as a step, which has nothing but the early recoveries. */
export const startOf = (solution: Solution): Glitch => ({
  epoch: middleOf(solution, 0),
  steps: [0, 0, 0],
  recoveries: solution.earlyRecoveries,
});

/** The start, the glitches and the breaks. */
export const stepsOf = (solution: Solution): Glitch[] => [
  startOf(solution),
  ...solution.glitches,
  ...solution.breaks,
];

/** The observations of each phase-connected run, from its first up to its end. */
export function runEdgesOf(solution: Solution): [first: number, end: number][] {
  const firsts = [0, ...solution.breaks.map((bridge) => gapOf(solution, bridge))];
  return firsts.map((first, n) => [first, firsts[n + 1] ?? solution.observations.length]);
}

/** The gaps that hold a glitch or a break, between the two ends of the data. */
export const edgesOf = remembered((solution: Solution): readonly number[] => {
  const inner = [...solution.glitches, ...solution.breaks].map((step) => gapOf(solution, step));
  return [0, ...inner.sort((a, b) => a - b), solution.observations.length];
});

export function sessionsBetween(solution: Solution, first: number, end: number): number {
  const { sessionsBefore } = layoutOf(solution);
  return sessionsBefore[end] - sessionsBefore[first];
}

/** How many sessions lie before a gap and after it, up to the next step or end. */
export function sessionsBeside(solution: Solution, gap: number): [number, number] {
  const edges = edgesOf(solution);
  return [
    sessionsBetween(solution, edges.findLast((edge) => edge < gap) ?? gap, gap),
    sessionsBetween(solution, gap, edges.find((edge) => edge > gap) ?? gap),
  ];
}

/** Whether these pins fall in a gap. */
export const isPinnedIn = (
  solution: Solution,
  gap: number,
  mjds: readonly number[] = [],
): boolean => mjds.some((mjd) => gapAtMjd(solution, mjd) === gap);

export function glitchPinOf(solution: Solution, glitch: Glitch): GlitchPin | undefined {
  return solution.pins.glitches?.find(
    ({ mjd }) => gapAtMjd(solution, mjd) === gapOf(solution, glitch),
  );
}

export function hasPinnedSize(glitch: Glitch, { deltaFRangeHz }: GlitchPin): boolean {
  const [lowHz, highHz] = deltaFRangeHz ?? [-Infinity, Infinity];
  return wholeStepHz(glitch) >= lowHz && wholeStepHz(glitch) <= highHz;
}

/** A glitch that has yet to reach its pinned size may need the turns round it counted again. */
export function isPinnedStep(solution: Solution, step: Glitch): boolean {
  const pin = glitchPinOf(solution, step);
  return pin
    ? hasPinnedSize(step, pin)
    : isPinnedIn(solution, gapOf(solution, step), solution.pins.breakMjds);
}

/** The barycentric dates of the observations on either side of a gap. */
export function spanOfGap(solution: Solution, gap: number): Span {
  const { mjds } = layoutOf(solution);
  return { fromMjd: mjds[gap - 1], toMjd: mjds[gap] };
}

/** Whether any of a gap lies between two dates. */
export function overlaps(solution: Solution, gap: number, { fromMjd, toMjd }: Span): boolean {
  const { mjds } = layoutOf(solution);
  return mjds[gap] > fromMjd && mjds[gap - 1] < toMjd;
}

export const offsetPinMjds = ({ pins }: Solution): number[] =>
  (pins.offsets ?? []).flatMap((pin) => ('mjd' in pin ? pin.mjd : []));

export const plainTurnsMjds = ({ pins }: Solution): number[] =>
  (pins.turns ?? []).flatMap(({ mjd, isPlain }) => (isPlain ? mjd : []));

/** A test of whether the pins keep glitches out of a gap. */
export function barredToGlitch(solution: Solution): (gap: number) => boolean {
  const { glitches = [], noGlitchMjds = [], noGlitchSpans = [] } = solution.pins;
  const pinned = glitches.map(({ mjd }) => gapAtMjd(solution, mjd));
  const gaps = [...noGlitchMjds, ...offsetPinMjds(solution), ...plainTurnsMjds(solution)].map(
    (mjd) => gapAtMjd(solution, mjd),
  );
  const spans = [...noGlitchSpans, ...glitches.flatMap(({ aloneIn }) => aloneIn ?? [])];
  if (gaps.length + spans.length === 0) return () => false;
  return (gap) =>
    !pinned.includes(gap) &&
    (gaps.includes(gap) || spans.some((span) => overlaps(solution, gap, span)));
}

/** A test of whether a gap could take a new glitch. */
export function roomForGlitch(solution: Solution): (gap: number) => boolean {
  const edges = edgesOf(solution);
  const { sessionsBefore } = layoutOf(solution);
  const isBarred = barredToGlitch(solution);
  return (gap) => {
    const n = lastAtOrBelow(edges, gap);
    const before = sessionsBefore[gap] - sessionsBefore[edges[n]];
    const after = sessionsBefore[edges[n + 1]] - sessionsBefore[gap];
    return Math.min(before, after) >= GLITCH.sideSessions && !isBarred(gap);
  };
}

/** The gaps after one observation and before another. */
export function gapsBetween(solution: Solution, after: number, before: number): number[] {
  const { gaps } = layoutOf(solution);
  return gaps.slice(lastAtOrBelow(gaps, after) + 1, lastAtOrBelow(gaps, before - 1) + 1);
}

/** The gaps within so many of one, itself included. */
export function gapsNear(solution: Solution, gap: number, reach: number): number[] {
  const { gaps } = layoutOf(solution);
  const n = lastAtOrBelow(gaps, gap);
  return gaps.slice(Math.max(0, n - reach), n + reach + 1);
}

/** The decay times that the data after a gap can tell, and how many recoveries they could hold. */
export function recoveryRoom(
  solution: Solution,
  gap: number,
): { tauDays: [number, number]; most: number } {
  const { days, gaps } = layoutOf(solution);
  // A recovery goes on through the next glitch, and is still seen there.
  const edges = edgesOf(solution);
  const next = lastAtOrBelow(edges, gap) + 1;
  const end = edges[next] ?? days.length;
  const seenUntil = edges[next + 1] ?? end;
  const [from, to] = gapDays(solution, gap);
  const third = Math.min(end - 1, gaps[lastAtOrBelow(gaps, gap) + 2] ?? end);
  const share = gap === 0 ? RECOVERY.leastEarlyGapShare : RECOVERY.leastGapShare;
  const least = share * Math.max(to - from, (days[third] - days[gap]) / 2);
  const most = Math.floor(sessionsBetween(solution, gap, end) / RECOVERY.sessions);
  return {
    tauDays: [least, Math.max(2 * least, RECOVERY.mostSpanShare * (days[seenUntil - 1] - from))],
    most: Math.min(RECOVERY.most, most),
  };
}

/** Whether a barycentric date lies among the observations, in no break. */
export function isConnectedAt(solution: Solution, mjd: number): boolean {
  const gap = gapAtMjd(solution, mjd);
  return gap !== null && solution.breaks.every((bridge) => gapOf(solution, bridge) !== gap);
}
