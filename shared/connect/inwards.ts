// Numbers sessions from a stretch that is sure towards one that is not, at the solution's own noise.
import { fitLinear } from '../base/least-squares';
import { tabulate, taylorTerm } from '../base/numbers';
import { countsOf, type Count } from '../fit/integers';
import type { Walks } from '../fit/state';
import { DAY_SECONDS } from '../time/mjd';

/** A session's phase, less all that the solution knows of but its spin and its noise. */
export interface Point {
  days: number;
  turns: number;
  variance: number;
}

/** A recovery that may be under way: about so many turns are still to come at this date. */
export interface TrialRecovery {
  days: number;
  tauDays: number;
  turns: number;
}

/** A glitch just after the sure points, with its steps as the points meet them: a rise in f bends the phase upwards. */
export interface TrialStep {
  fHz: { mean: number; sd: number };
  fdot: { mean: number; sd: number };
}

/** Beyond a glitch each of a few hundred sizes fits the first two points, and must be kept for the next to judge. */
export const KEPT_SIZES = 400;
/** The phase, f and ḟ are free: each may move the phase by this many turns over the points. */
const FREE_TURNS = 30;
/** A trial recovery's size and τ are uncertain by these shares. A smaller and faster one is allowed beside it. */
const RECOVERY = { spread: 0.7, tauSpread: 0.4, fastShare: 0.1, fastRatio: 5 };

/** That of the walks' phases at two times from their start, the earlier first. */
function walkCovariance({ f, fdot }: Walks, s: number, t: number): number {
  return (
    (f * f * s * s * (3 * t - s)) / 6 +
    (fdot * fdot * s ** 3 * (10 * t * t - 5 * s * t + s * s)) / 120
  );
}

/** The lower triangle of a covariance, with what some independent errors add to each of the first points. */
function withErrors(plain: readonly number[][], errors: readonly number[][]): number[][] {
  return errors.map((own, i) => {
    const row = plain[i].slice();
    for (let k = 0; k <= i; k++) {
      let added = 0;
      for (let j = 0; j < own.length; j++) added += own[j] * errors[k][j];
      row[k] += added;
    }
    return row;
  });
}

/** Points run from the sure side, forwards or backwards in time. The first `sure` keep their numbers. */
export function counterFor(
  points: readonly Point[],
  sure: number,
  walks: Walks,
): (count: number, trial?: TrialRecovery | TrialStep) => Count[] {
  const seconds = points.map(({ days }) => Math.abs(days - points[0].days) * DAY_SECONDS);
  const powers = seconds.map((t) => [0, 1, 2].map((k) => (t / seconds[seconds.length - 1]) ** k));
  const known = points.slice(0, sure);
  const trend = fitLinear(
    powers.slice(0, sure),
    known.map(({ turns }) => turns - points[0].turns),
    known.map(() => 1),
  )?.coefficients ?? [0, 0, 0];
  const inner = (a: readonly number[], b: ArrayLike<number>): number =>
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const values = points.map(({ turns }, i) => turns - points[0].turns - inner(powers[i], trend));
  const plain = points.map(({ variance }, i) =>
    seconds
      .slice(0, i + 1)
      .map(
        (s, k) =>
          FREE_TURNS ** 2 * inner(powers[i], powers[k]) +
          walkCovariance(walks, s, seconds[i]) +
          (k === i ? variance : 0),
      ),
  );
  // The phase is free to step, so the first point beyond keeps its number too.
  const stepped = (count: number, { fHz, fdot }: TrialStep): Count[] => {
    const terms = seconds
      .slice(0, count)
      .map((t, i) => [0, 1, 2].map((k) => (i < sure ? 0 : taylorTerm(t - seconds[sure], k))));
    const errors = terms.map(([one, t, half]) => [FREE_TURNS * one, fHz.sd * t, fdot.sd * half]);
    return countsOf(
      terms.map((own, i) => values[i] - inner([values[sure], fHz.mean, fdot.mean], own)),
      withErrors(plain, errors),
      sure + 1,
      KEPT_SIZES,
    ).map((one) => ({ ...one, shifts: [0, ...one.shifts] }));
  };
  const recovering = (count: number, recovery: TrialRecovery): Count[] => {
    const lifetimes = points
      .slice(0, count)
      .map(({ days }) => (days - recovery.days) / recovery.tauDays);
    const slow = lifetimes.map((x) => recovery.turns * Math.exp(-x));
    // What an error in its size or in τ would add, the latter to third order, and then the faster one.
    const errors = lifetimes.map((x, i) => {
      const own = tabulate(
        4,
        (order) => RECOVERY.spread * slow[i] * taylorTerm(RECOVERY.tauSpread * x, order),
      );
      own.push(RECOVERY.fastShare * recovery.turns * Math.exp(-RECOVERY.fastRatio * x));
      return own;
    });
    return countsOf(
      slow.map((toCome, i) => values[i] + toCome),
      withErrors(plain, errors),
      sure,
    );
  };
  return (count, trial) => {
    if (!trial) return countsOf(values.slice(0, count), plain.slice(0, count), sure);
    return 'fHz' in trial ? stepped(count, trial) : recovering(count, trial);
  };
}
