// What an observer needs while a glitch is fresh: its size so far, its aliases, and when to observe next.
import { predicted, predictionSdTurns, SURE_PREDICTION_TURNS } from '../analysis/prediction';
import { lastAtOrBelow, tabulate } from '../base/numbers';
import type { Candidate, Notice } from '../report/json';
import { withoutObservations } from '../solution/edits';
import { Fit } from '../solution/fit';
import { layoutOf } from '../solution/layout';
import { GLITCH, largestStepHz, NOTICE, RIVAL_NATS } from '../solution/priors';
import type { Solution } from '../solution/solution';
import { DAY_SECONDS } from '../time/mjd';
import type { FollowUp, NewestToas } from './row';

/** A glitch is fresh until this many sessions follow it. */
const FRESH_SESSIONS = 10;
/** Where any number of whole turns would fit, this many are listed. */
const ALIASES_LISTED = 5;
/** Vela's largest. Few glitches are larger, and until a second ToA comes nothing else bounds Δf. */
const GIANT_FRACTION = 3e-6;
/** The prior on Δḟ has Cauchy's tails, so it takes this many of its widths to hold 94% of glitches. */
const FDOT_WIDTHS = 10;
/** The prediction is worked out from a quarter of an hour to a year ahead, and interpolated. */
const AHEAD_DAYS = tabulate(31, (k) => 0.01 * 2 ** (k / 2));
/** An alias that misses by this much loses by 4.5 nats, which is more than a rival may. */
const SETTLING_SIGMAS = 3;
const STEPS_IN_A_BEAT = 50;
const MOST_STEPS = 50_000;
const WINDOWS_LISTED = 3;
const PLOTTED = { before: 20, after: 8 };

type Window = FollowUp['settleWindows'][number];

/** The standard deviation of the predicted phase against days ahead, and the day on which it ceases to be sure. */
function forecastOf(
  solution: Solution,
  deltaFHz: number,
): { sdTurnsAt(days: number): number; sureDays: number } {
  const usualFdot =
    GLITCH.fdotFraction * Math.abs(layoutOf(solution).fdotHzPerSecond) +
    Math.abs(deltaFHz) / GLITCH.fdotSeconds;
  const sds: number[] = [];
  for (const days of AHEAD_DAYS) {
    sds.push(predictionSdTurns(solution, days, FDOT_WIDTHS * usualFdot));
    if (sds.length > 1 && sds[sds.length - 1] > SURE_PREDICTION_TURNS) break;
  }
  const last = sds.length - 1;
  const power = (k: number): number =>
    Math.log(sds[k + 1] / sds[k]) / Math.log(AHEAD_DAYS[k + 1] / AHEAD_DAYS[k]);
  const crosses = sds[last - 1] < SURE_PREDICTION_TURNS && sds[last] > SURE_PREDICTION_TURNS;
  return {
    sdTurnsAt(days) {
      const k = Math.min(last - 1, lastAtOrBelow(AHEAD_DAYS, days));
      return k < 0 ? sds[0] : sds[k] * (days / AHEAD_DAYS[k]) ** power(k);
    },
    sureDays: crosses
      ? AHEAD_DAYS[last] * (SURE_PREDICTION_TURNS / sds[last]) ** (1 / power(last - 1))
      : AHEAD_DAYS[last],
  };
}

/**
 * The widest spells, in days ahead, in which one ToA would tell the size from all its aliases. They agree
 * at the last ToA, so one that is δ away is then δt turns out.
 */
function settlingWindows(
  shiftsHz: readonly number[],
  { sdTurnsAt, sureDays }: ReturnType<typeof forecastOf>,
): Window[] {
  if (shiftsHz.length === 0) return [];
  const beatDays = 1 / Math.max(...shiftsHz.map(Math.abs)) / DAY_SECONDS;
  const stepDays = Math.min(beatDays, sureDays) / STEPS_IN_A_BEAT;
  const windows: Window[] = [];
  let open: Window | null = null;
  for (let n = 1; n <= Math.min(MOST_STEPS, sureDays / stepDays); n++) {
    const days = n * stepDays;
    const leastTurns = SETTLING_SIGMAS * sdTurnsAt(days);
    const tells = shiftsHz.every((hz) => {
      const turns = hz * days * DAY_SECONDS;
      return Math.abs(turns - Math.round(turns)) > leastTurns;
    });
    if (!tells) open = null;
    else if (open) open.to = days;
    else windows.push((open = { from: days, to: days }));
  }
  return windows
    .sort((a, b) => b.to - b.from - (a.to - a.from))
    .slice(0, WINDOWS_LISTED)
    .sort((a, b) => a.from - b.from);
}

/** The nearest sizes of the same sign that give a span whole turns more or fewer. */
function withOtherTurns(solution: Solution, deltaFHz: number, spanDays: number): number[] {
  const mostHz = largestStepHz(layoutOf(solution).frequencyHz);
  return tabulate(ALIASES_LISTED, (n) => (n + 1) / (spanDays * DAY_SECONDS))
    .flatMap((shiftHz) => [deltaFHz - shiftHz, deltaFHz + shiftHz])
    .filter((hz) => hz * deltaFHz > 0 && Math.abs(hz) < mostHz)
    .slice(0, ALIASES_LISTED);
}

/** Null unless it is fresh and measured. The solution is the settled one. */
export function candidateFollowUp(solution: Solution, candidate: Candidate): FollowUp | null {
  const { before, after, aliases, aliasLnLikelihoodRatios = [], rivals = [] } = candidate;
  const since = solution.observations.filter(
    ({ mjd, outlier }) => !outlier && mjd > (before + after) / 2,
  );
  const sessions = new Set(since.map(({ session }) => session)).size;
  if (!candidate.deltaF || sessions < 2 || sessions >= FRESH_SESSIONS) return null;
  const deltaF = candidate.deltaF.value;
  const lastMjd = since[since.length - 1].mjd;
  // The search looks for aliases in three sessions or more. With two, any count between them fits.
  const all =
    sessions === 2
      ? withOtherTurns(solution, deltaF, lastMjd - since[0].mjd)
      : [
          ...aliases.filter((_, n) => aliasLnLikelihoodRatios[n] > -RIVAL_NATS),
          ...rivals
            .filter((rival) => rival.after === after && rival.lnOdds > -RIVAL_NATS)
            .map((rival) => rival.deltaF),
        ];
  const forecast = forecastOf(solution, deltaF);
  const fromMjd = solution.observations[solution.observations.length - 1].mjd;
  const shiftsHz = all.map((hz) => hz - deltaF);
  return {
    deltaF,
    aliases: all,
    observeBy: fromMjd + forecast.sureDays,
    settleWindows: settlingWindows(shiftsHz, forecast).map(({ from, to }) => ({
      from: fromMjd + from,
      to: fromMjd + to,
    })),
  };
}

/** The ToAs of a `newest-toas` notice against what the earlier ones predict, and the glitch that they may mean. */
export function newestToasOf(whole: Solution, { start }: Notice): NewestToas | null {
  const later = [...whole.observations, ...whole.unnumbered]
    .filter(({ mjd }) => mjd > start)
    .sort((a, b) => a.mjd - b.mjd);
  const earlier = withoutObservations(whole, ({ mjd }) => mjd > start);
  if (!earlier || later.length === 0) return null;
  const fit = new Fit(earlier);
  const { frequencyHz } = layoutOf(earlier);
  const fitted = earlier.observations
    .flatMap(({ mjd, outlier }, i) => (outlier ? [] : { mjd, i }))
    .slice(-PLOTTED.before)
    .map(({ mjd, i }) => ({
      mjd,
      turns: fit.misfit(i),
      sdTurns: Math.sqrt(fit.design.problem.variances[i]),
    }));
  const missed = later
    .slice(0, PLOTTED.after)
    .map((one) => ({ mjd: one.mjd, ...predicted(fit.solution, one) }));
  const points = [...fitted, ...missed];
  const [first] = missed;
  // A glitch makes the pulse early, and is smallest if it came at the very start of the gap.
  const earlyTurns = first.turns - Math.floor(first.turns);
  const deltaF = earlyTurns / ((first.mjd - start) * DAY_SECONDS);
  const isOff = Math.abs(first.turns) > NOTICE.sigmas * first.sdTurns;
  return {
    mjds: points.map(({ mjd }) => mjd),
    residualSeconds: points.map(({ turns }) => -turns / frequencyHz),
    errorSeconds: points.map(({ sdTurns }) => sdTurns / frequencyHz),
    followUp: {
      deltaF: isOff ? deltaF : null,
      aliases: isOff ? withOtherTurns(whole, deltaF, first.mjd - start) : [],
      observeBy: later[later.length - 1].mjd + 0.5 / (GIANT_FRACTION * frequencyHz * DAY_SECONDS),
      settleWindows: [],
    },
  };
}
