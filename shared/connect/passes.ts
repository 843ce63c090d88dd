import { argMax, clamp, lastAtOrBelow, median } from '../base/numbers';
import type { OnFraction } from '../hmm/engine';
import type { Series } from '../solution/observation';
import { certain } from '../fit/state';
import { BEAM_LN_ODDS, LN_ODDS } from '../solution/priors';
import { DAY_SECONDS } from '../time/mjd';
import { ANY_STEPS, bestPath, SMALL_STEPS, TRACKED_TOAS, type Effort } from './beam';
import { laddersFor, type Estimate } from './estimate';
import type { Hypothesis } from './hypotheses';

// The cheap pass first, and dearer ones only while they could do better.

/** A path that earns this at most ToAs predicts the phase to about a twentieth of a turn. */
const CONNECTED_NATS = 1.5;
/** A spin that is taken from another pass is taken to be this many times less sure. */
const GIVEN_WIDENING = 5;
/** A search for an anchor looks at this many ToAs. */
const SCOUTED_TOAS = 30;
const SETTLING_TOAS = 3;

const scoreOf = (path: Hypothesis[]): number => path[path.length - 1].score;
const better = (a: Hypothesis[], b: Hypothesis[]): Hypothesis[] =>
  scoreOf(b) > scoreOf(a) ? b : a;

/** Whether a path may have gone wrong at each ToA, so that a large step could do better. */
function suspectToas(path: Hypothesis[]): boolean[] {
  const gains = path.map(({ score }, i) => score - (path[i - 1]?.score ?? 0));
  return path.map(({ outcome }, i) => {
    const isWorse = (next: Hypothesis): boolean =>
      next.outcome !== 'tracked' ||
      next.whiteLevel > path[i - 1].whiteLevel ||
      next.redLevel > path[i - 1].redLevel + 1;
    if (outcome === 'glitch') {
      return i < TRACKED_TOAS || path.slice(i + 1, i + 1 + TRACKED_TOAS).some(isWorse);
    }
    if (i > 0 && outcome !== 'tracked' && outcome !== 'outlier') return true;
    const ahead = gains.slice(i, i + 1 + TRACKED_TOAS);
    return Math.min(...ahead) < CONNECTED_NATS && median(ahead) < CONNECTED_NATS;
  });
}

/** Large steps are tried only near those. */
function effortFor(suspects: readonly boolean[]): Effort {
  const isPlain = suspects.map(() => true);
  suspects.forEach((isSuspect, i) => {
    if (isSuspect) isPlain.fill(false, Math.max(0, i - TRACKED_TOAS), i + TRACKED_TOAS + 1);
  });
  return { ...ANY_STEPS, isPlain };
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

/** The first place from `first` on at which a path has been on track for a good while, or −1. */
function anchorOn(path: Hypothesis[], first = 0): number {
  const wanted = Math.min(2 * TRACKED_TOAS, path.length - 1);
  return path.findIndex(
    ({ outcome, age }, i) => i >= first && outcome === 'tracked' && age >= wanted,
  );
}

/** A path that is never on track starts afresh at the par file's epoch, where its spin is best, or where the ToAs are densest. */
function restarted(path: Hypothesis[], series: Series, epochDays: number): Hypothesis[] {
  const { days } = series;
  const last = days.length - SCOUTED_TOAS;
  if (last < 1 || anchorOn(path) >= 0) return path;
  const densest = argMax(days.slice(0, last + 1).map((day, i) => day - days[i + 3]));
  const first = [...new Set([clamp(lastAtOrBelow(days, epochDays), 0, last), densest])].find(
    (i) => i > 0 && anchorOn(bestPath(sliced(series, i, i + SCOUTED_TOAS), ANY_STEPS)) >= 0,
  );
  if (first === undefined) return path;
  const rest = bestPath(sliced(series, first, days.length), ANY_STEPS);
  const { score } = path[first - 1];
  return [...path.slice(0, first), ...rest.map((one) => ({ ...one, score: one.score + score }))];
}

/** What a pass makes of one ToA. */
export type Counted = Pick<Hypothesis, 'outcome' | 'count' | 'fHz' | 'fdot'>;

/** After a glitch or a start, f is known only a few ToAs later, and is carried back from there. */
function settled(path: Hypothesis[], { days }: Series): Counted[] {
  return path.map(({ outcome, count }, i) => {
    let known = i;
    while (path[known].age < SETTLING_TOAS && path[known + 1]?.age > path[known].age) known++;
    const { fHz, fdot } = path[known];
    return { outcome, count, fHz: fHz + fdot * (days[i] - days[known]) * DAY_SECONDS, fdot };
  });
}

/** A backward pass in time order. What it met on reaching a ToA lies in the gap after that ToA. */
function inTimeOrder(back: Counted[]): Counted[] {
  return back.toReversed().map((one, i, all): Counted => {
    const met = all[i - 1]?.outcome ?? 'lost';
    const inGap = met === 'lost' ? 'start' : met === 'outlier' ? 'tracked' : met;
    const isOwn = one.outcome === 'lost' || (one.outcome === 'outlier' && inGap === 'tracked');
    return { ...one, fHz: -one.fHz, outcome: isOwn ? one.outcome : inGap };
  });
}

/**
 * The first ToAs are counted before the spin is known, and lost ones not at all. So from each place where the
 * path has found its way, a pass runs back over those, and is taken if it does better.
 */
function withBackwardPasses(path: Hypothesis[], series: Series): Counted[] {
  const [counted, suspects] = [settled(path, series), suspectToas(path)];
  for (let first = 0; first >= 0;) {
    const anchor = anchorOn(path, first);
    if (anchor < 0) break;
    const early = reversed(sliced(series, first, anchor + 1));
    const effort = effortFor(suspects.slice(first, anchor + 1).reverse());
    const back = bestPath(early, effort, turnedAbout(path[anchor], series, early));
    const ownScore = path[anchor].score - (first > 0 ? path[first - 1].score + LN_ODDS.break : 0);
    const turns = path[anchor].count - back[0].count;
    const differs = back.some(({ count }, k) => count + turns !== path[anchor - k].count);
    if (differs && scoreOf(back) > ownScore) {
      inTimeOrder(settled(back, early))
        .slice(0, -1)
        .forEach((one, k) => (counted[first + k] = { ...one, count: one.count + turns }));
    }
    first = path.findIndex(({ outcome }, i) => i > anchor && outcome === 'lost');
  }
  return counted;
}

/** The likeliest count at each ToA. The series' turns need be right only up to whole ones. */
export function likeliestCounts(
  series: Series,
  epochDays: number,
  onFraction?: OnFraction,
): Counted[] {
  const near = bestPath(series, SMALL_STEPS, undefined, onFraction);
  const suspects = suspectToas(near);
  if (!suspects.includes(true)) return settled(near, series);
  const path = better(near, bestPath(series, effortFor(suspects), undefined, onFraction));
  return withBackwardPasses(restarted(path, series, epochDays), series);
}

/** The same from one pass that tries everything, for where the usual ones have lost phase connection. */
export function boldCounts(series: Series): Counted[] {
  return settled(bestPath(series, { ...ANY_STEPS, isBold: true }), series);
}
