// How large a step in f the whole search finds, at each date. A step of Δf with information I takes
// (Δf √I + n)² off χ², n being a unit normal. It is found if half of that pays the glitch's Occam
// factor against every rival: the noise as it is, stronger noise, and an offset.
import { probit } from 'simple-statistics';
import { normalCdf } from '../base/gaussian';
import type { Interval } from '../base/interval';
import { clamp, extent, lastAtOrBelow, sum, TWO_PI } from '../base/numbers';
import { inner, times, type Covariance, type State } from '../fit/state';
import { lnStepDensities } from '../solution/densities';
import { fixedPartOf } from '../solution/design';
import { Fit, leadRange } from '../solution/fit';
import { sessionsBeside } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import { DOUBT, LN_ODDS } from '../solution/priors';
import { NEAR_GAPS } from './rivals';
import { CoherentScan, lnBOfDisplacement } from './scan';

export interface Completeness {
  /** For each gap in which a further glitch could be sure: its barycentric MJDs, and the step found nine times in ten. */
  gaps: { before: number; after: number; deltaF90Hz: number }[];
  /** For a date drawn at random in those gaps. Its ends are the steps found 85% and 95% of the time. */
  overall: Interval;
  frequencyHz: number;
}

const CHANCES = { low: 0.85, value: 0.9, high: 0.95 };
const SIGMAS_90 = probit(CHANCES.value);
const LN_SIZE_TOLERANCE = 1e-3;
/** Each rung of stronger noise shortens the time in which it meets the white noise by about 1.6. */
const RUNG = { f: 2, fdot: 3 };
/** Noise that costs more than this is no rival, since no Occam factor is as large. */
const DEAREST_NATS = 20;
/** Noise that costs less than this changes nothing that the next rung does not. */
const CHEAPEST_NATS = 0.1;
/**
 * The vetoes ask more than the solution does: a glitch must also beat a switch in ḟ, and do without the ToAs beside it.
 * The covariance at one gap cannot give that. This is what it came to in injections through the whole search.
 */
const VETO_NATS = 1.5;

interface Rival {
  /** Against the solution as it is. */
  lnOdds: number;
  information: number;
}

/** The solution with each of its walks made stronger, for as long as the ToAs allow. */
function noisierFits(fit: Fit): Fit[] {
  const { solution } = fit;
  const { noise } = solution;
  const { most } = fixedPartOf(solution).noisePrior;
  return (['f', 'fdot'] as const).flatMap((walk) => {
    const fits: Fit[] = [];
    for (let sigma = noise.walks[walk] * RUNG[walk]; sigma > 0 && sigma < most[walk];) {
      const walks = { ...noise.walks, [walk]: sigma };
      const noisier = new Fit({ ...solution, noise: { ...noise, walks } });
      const cost = fit.lnEvidence - noisier.lnEvidence;
      if (cost > DEAREST_NATS) break;
      if (cost < CHEAPEST_NATS) fits.pop();
      fits.push(noisier);
      sigma *= RUNG[walk];
    }
    return fits;
  });
}

/** The steps that are found half the time and nine times in ten, in the middle of a gap. */
function sizesIn(scan: CoherentScan, noisier: readonly Fit[], gap: number): number[] | null {
  const { fit } = scan;
  const found = scan.stepsIn(gap);
  // On fewer sessions, outliers or a recovery mimic a step of almost any size, and the covariance says nothing of that.
  if (!found || Math.min(...sessionsBeside(fit.solution, gap)) < DOUBT.leastSessions) return null;
  const { seconds, fdotHzPerSecond, gaps } = layoutOf(fit.solution);
  const leads = leadRange(fit.solution, gap);
  const perHz: State = [(leads[0] + leads[1]) / 2, 1, 0];
  const informationOf = (n: Covariance): number => inner(perHz, times(n, perHz));
  const own = fit.smoother.n(gap);
  const rivals: Rival[] = [
    ...[fit, ...noisier].map((one) => ({
      lnOdds: one.lnEvidence - fit.lnEvidence,
      information: informationOf(one.smoother.n(gap)),
    })),
    {
      lnOdds: LN_ODDS.offset - Math.log(gaps.length) + lnBOfDisplacement(0, own.p00),
      information: informationOf(own) - times(own, perHz)[0] ** 2 / own.p00,
    },
  ];
  // Rounding can leave a step nothing to tell it from an offset.
  if (!rivals.every(({ information }) => information > 0)) return null;
  const { covariance } = found.steps;
  const lnOccam = (hz: number): number => {
    const mean: State = [hz * perHz[0], hz, 0];
    // The glitch may lie in any gap that its step in the phase cannot tell from this one.
    const gapsAlike = Math.sqrt(TWO_PI * covariance.p00) / (hz * (seconds[gap] - seconds[gap - 1]));
    return (
      found.lnOdds -
      found.chi2 / 2 +
      lnStepDensities({ mean, covariance }, leads, fdotHzPerSecond).rise +
      Math.log(clamp(gapsAlike, 1, 2 * NEAR_GAPS + 1))
    );
  };
  const sizeAt = (lnOwn: number, sigmas: number): number =>
    extent(
      rivals.map(({ lnOdds, information }) =>
        lnOdds > lnOwn ? (Math.sqrt(2 * (lnOdds - lnOwn)) + sigmas) / Math.sqrt(information) : 0,
      ),
    )[1];
  // The Occam factor goes as the log of the size, so one guess at that is enough.
  const lnOwn = Math.min(-1, lnOccam(sizeAt(-DEAREST_NATS / 2, 0))) - VETO_NATS;
  const sizes = [sizeAt(lnOwn, 0), sizeAt(lnOwn, SIGMAS_90)];
  return sizes.every(Number.isFinite) ? sizes : null;
}

/** Null if no gap has room for a glitch. */
export function completenessOf(fit: Fit): Completeness | null {
  const { mjds, gaps: all, frequencyHz } = layoutOf(fit.solution);
  const [scan, noisier] = [new CoherentScan(fit), noisierFits(fit)];
  const gaps = all.flatMap((gap) => {
    const sizes = sizesIn(scan, noisier, gap);
    if (!sizes) return [];
    return { before: mjds[gap - 1], after: mjds[gap], halfHz: sizes[0], deltaF90Hz: sizes[1] };
  });
  if (gaps.length === 0) return null;
  const days = sum(gaps.map(({ before, after }) => after - before));
  const chanceAt = (hz: number): number =>
    sum(
      gaps.map(({ before, after, halfHz, deltaF90Hz }) => {
        const sigmas = (SIGMAS_90 * (hz - halfHz)) / (deltaF90Hz - halfHz);
        return (after - before) * normalCdf(sigmas);
      }),
    ) / days;
  const [least, most] = extent(gaps.map(({ deltaF90Hz }) => Math.log(deltaF90Hz)));
  // The library's bisection takes three values for each step, and each is a sum over all the gaps.
  const sizeAt = (chance: number): number => {
    let [low, high] = [least - 1, most + 1];
    while ((high - low) / 2 >= LN_SIZE_TOLERANCE) {
      const middle = (low + high) / 2;
      if (chanceAt(Math.exp(middle)) < chance) low = middle;
      else high = middle;
    }
    return Math.exp((low + high) / 2);
  };
  return {
    gaps: gaps.map(({ before, after, deltaF90Hz }) => ({ before, after, deltaF90Hz })),
    overall: { value: sizeAt(CHANCES.value), low: sizeAt(CHANCES.low), high: sizeAt(CHANCES.high) },
    frequencyHz,
  };
}

/** Infinity where no size is sure to be found: outside the data, where connection is lost, and beside an end or a glitch. */
export function deltaF90At(completeness: Completeness | null, mjd: number): number {
  const gaps = completeness?.gaps ?? [];
  const starts = gaps.map(({ before }) => before);
  const gap = gaps[lastAtOrBelow(starts, mjd)];
  // A session, between two gaps, lasts a day at most.
  return gap && mjd <= gap.after + 1 ? gap.deltaF90Hz : Infinity;
}
