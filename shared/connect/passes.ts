import { argMax, clamp, lastAtOrBelow } from '../base/numbers';
import type { OnFraction } from '../hmm/engine';
import type { Series } from '../solution/observation';
import { certain } from '../fit/state';
import { BEAM_LN_ODDS } from '../solution/priors';
import { ANY_STEPS, bestPath, SMALL_STEPS, TRACKED_TOAS } from './beam';
import { laddersFor, type Estimate } from './estimate';
import type { Hypothesis } from './hypotheses';

// The cheap pass first, and dearer ones only while they could do better.

/** Where this many of the ToAs fit as well as their errors allow, no large step can do better. */
const PLAIN_SHARE = 0.8;
/** A spin that is taken from another pass is taken to be this many times less sure. */
const GIVEN_WIDENING = 5;
/** A search for an anchor looks at this many ToAs. */
const SCOUTED_TOAS = 30;

const scoreOf = (path: Hypothesis[]): number => path[path.length - 1].score;
const better = (a: Hypothesis[], b: Hypothesis[]): Hypothesis[] =>
  scoreOf(b) > scoreOf(a) ? b : a;

/** Whether a path fits as well as the errors allow, with no more noise after a glitch than before. */
function leavesNoDoubt(path: Hypothesis[]): boolean {
  const isPlain = ({ outcome, whiteLevel }: Hypothesis): boolean =>
    outcome === 'tracked' && whiteLevel === 0;
  const isSuspect = ({ outcome }: Hypothesis, i: number): boolean => {
    const worse = (next: Hypothesis): boolean =>
      !isPlain(next) || next.redLevel > (path[i - 1]?.redLevel ?? 0) + 1;
    const after = path.slice(i + 1, i + 1 + TRACKED_TOAS);
    return outcome === 'lost' || (outcome === 'glitch' && (i < TRACKED_TOAS || after.some(worse)));
  };
  return path.filter(isPlain).length >= PLAIN_SHARE * path.length && !path.some(isSuspect);
}

function sliced(series: Series, first: number, end: number): Series {
  const [days, turns, errorTurns] = [series.days, series.turns, series.errorTurns].map((values) =>
    values.slice(first, end),
  );
  return { ...series, days, turns, errorTurns };
}

/** With time reversed f changes sign, so a glitch is still a rise. */
const reversed = (series: Series): Series => ({
  ...series,
  days: series.days.map((day) => -day).reverse(),
  turns: series.turns.toReversed(),
  errorTurns: series.errorTurns.toReversed(),
});

/** A hypothesis in one series, as the start of a pass that runs the other way through another. */
function turnedAbout(hypothesis: Hypothesis, from: Series, to: Series): Estimate {
  const { fHz, fdot, covariance, redLevel, whiteLevel } = hypothesis;
  const sigma = laddersFor(from).sigmas[redLevel];
  const level = argMax(laddersFor(to).sigmas.map((other) => -Math.abs(Math.log(other / sigma))));
  const [p11, p22] = [covariance.p11, covariance.p22].map(
    (variance) => GIVEN_WIDENING ** 2 * variance,
  );
  return {
    turns: 0,
    fHz: -fHz,
    fdot,
    covariance: { ...certain(), p11, p22 },
    redLevel: level,
    whiteLevel,
    score: BEAM_LN_ODDS.givenSpin,
  };
}

interface Anchor {
  index: number;
  hypothesis: Hypothesis;
  series: Series;
}

/** The first place at which a path has been on track for a good while. */
function anchorOn(path: Hypothesis[], series: Series, offset = 0): Anchor | null {
  const wanted = Math.min(2 * TRACKED_TOAS, path.length - 1);
  const index = path.findIndex(({ outcome, age }) => outcome === 'tracked' && age >= wanted);
  return index < 0 ? null : { index: offset + index, hypothesis: path[index], series };
}

/** Starts afresh at the par file's epoch, where its spin is best, and where the ToAs are densest. */
function scout(series: Series, epochDays: number): Anchor | null {
  const { days } = series;
  const last = days.length - SCOUTED_TOAS;
  if (last < 1) return null;
  const densest = argMax(days.slice(0, last + 1).map((day, i) => day - days[i + 3]));
  for (const first of new Set([clamp(lastAtOrBelow(days, epochDays), 0, last), densest])) {
    const some = sliced(series, first, first + SCOUTED_TOAS);
    const anchor = first > 0 && anchorOn(bestPath(some, ANY_STEPS), some, first);
    if (anchor) return anchor;
  }
  return null;
}

/** Counts back from an anchor to the first ToA, and then forward from the spin found there. */
function fromAnchor(
  series: Series,
  path: Hypothesis[],
  anchor: Anchor,
  onFraction?: OnFraction,
): Hypothesis[] {
  const early = reversed(sliced(series, 0, anchor.index + 1));
  const back = bestPath(
    early,
    ANY_STEPS,
    turnedAbout(anchor.hypothesis, anchor.series, early),
  ).reverse();
  const agrees = back.every(
    ({ count }, i) => count - back[0].count === path[i].count - path[0].count,
  );
  if (agrees || back[0].outcome === 'lost') return path;
  return better(path, bestPath(series, ANY_STEPS, turnedAbout(back[0], early, series), onFraction));
}

/** The likeliest hypothesis at each ToA. The series' turns need be right only up to whole ones. */
export function likeliestPath(
  series: Series,
  epochDays: number,
  onFraction?: OnFraction,
): Hypothesis[] {
  const near = bestPath(series, SMALL_STEPS, undefined, onFraction);
  if (leavesNoDoubt(near)) return near;
  const path = better(near, bestPath(series, ANY_STEPS, undefined, onFraction));
  // The first few ToAs are counted before the spin is known, so they are checked from the other side.
  const anchor = anchorOn(path, series) ?? scout(series, epochDays);
  return anchor ? fromAnchor(series, path, anchor, onFraction) : path;
}
