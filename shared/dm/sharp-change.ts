import { fitLinear, type LeastSquares } from '../base/least-squares';
import { lastAtOrBelow, tabulate } from '../base/numbers';
import { steadyPoints } from './fit';
import type { DmPoint } from './model';

/** The likeliest break in DM near an epoch. */
export interface DmChange {
  significant: boolean;
  kind: 'step' | 'kink';
  mjd: number;
  /** In pc/cm³ for a step, and pc/cm³ a day for a kink, which is a change of slope. */
  size: number;
  error: number;
  /** The same in a sentence. */
  detail: string;
}

const SIDE_POINTS = 30;
const MIN_SIDE_POINTS = 3;
/** Several dates and two shapes are tried, so noise alone often reaches 3σ. */
const SIGMAS = 4;
/** A break this much better in χ² at another date is the real one. */
const ELSEWHERE_CHI2 = 9;

const SHAPES = {
  step: (days: number): number => (days > 0 ? 1 : 0),
  kink: (days: number): number => Math.max(0, days),
};

interface Trial extends LeastSquares {
  kind: DmChange['kind'];
  mjd: number;
}

/** A parabola, so that a smooth bend is no break, plus each shape at each date. */
function trialsOf(points: DmPoint[], epochMjd: number): Trial[] {
  const [dms, errors] = [points.map(({ dm }) => dm), points.map(({ error }) => error)];
  const dates = points
    .slice(1, -2)
    .flatMap(({ mjd }, i) => tabulate(2, (half) => mjd + (half * (points[i + 2].mjd - mjd)) / 2));
  return dates.flatMap((mjd, i) =>
    (i % 2 ? (['step', 'kink'] as const) : (['kink'] as const)).flatMap((kind) => {
      const rows = points.map((point) => {
        const days = point.mjd - epochMjd;
        return [SHAPES[kind](point.mjd - mjd), 1, days, days ** 2];
      });
      const fit = fitLinear(rows, dms, errors);
      return fit ? [{ ...fit, kind, mjd }] : [];
    }),
  );
}

/**
 * Whether DM steps or kinks within `nearDays` of an epoch, or between the measurements on either
 * side of it. Null if either side has fewer than three.
 */
export function sharpChange(given: readonly DmPoint[], mjd: number, nearDays = 7): DmChange | null {
  const all = steadyPoints(given);
  const mjds = all.map((point) => point.mjd);
  const next = lastAtOrBelow(mjds, mjd) + 1;
  if (Math.min(next, all.length - next) < MIN_SIDE_POINTS) return null;
  const points = all.slice(Math.max(0, next - SIDE_POINTS), next + SIDE_POINTS);
  const [from, to] = [
    Math.min(mjd - nearDays, mjds[next - 1]),
    Math.max(mjd + nearDays, mjds[next]),
  ];
  const trials = trialsOf(points, mjd).sort((a, b) => a.chi2 - b.chi2);
  const best = trials.find((trial) => trial.mjd >= from && trial.mjd <= to);
  if (!best) return null;

  const scatter2 = Math.max(1, best.chi2 / (points.length - 4));
  const [size, error] = [best.coefficients[0], best.errors[0] * Math.sqrt(scatter2)];
  const sigmas = Math.abs(size) / error;
  const isElsewhere = best.chi2 - trials[0].chi2 > ELSEWHERE_CHI2 * scatter2;
  const significant = sigmas >= SIGMAS && !isElsewhere;
  const amount = `${Number(size.toPrecision(2))} ± ${Number(error.toPrecision(1))} pc/cm³`;
  const change =
    best.kind === 'step' ? `DM steps by ${amount}` : `DM's slope changes by ${amount} a day`;
  const detail = significant
    ? `${change} at MJD ${best.mjd.toFixed(1)} (${sigmas.toFixed(0)}σ).`
    : `DM has no sharp change between MJD ${from.toFixed(1)} and ${to.toFixed(1)}.`;
  return { significant, kind: best.kind, mjd: best.mjd, size, error, detail };
}
