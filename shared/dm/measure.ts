import { outlierLimit, scatterOf } from '../base/gaussian';
import { extent, median, tabulate } from '../base/numbers';
import { sessionsOf } from '../base/sessions';
import type { DmPoint } from './model';

/** A ToA, as a measurement of DM needs it. */
export interface DmSample {
  mjd: number;
  /** Late is positive, about a smooth phase-connected track. */
  residualSeconds: number;
  errorSeconds: number;
  /** What one more unit of DM would take off. Zero for a ToA that is dedispersed already. */
  secondsPerDm: number;
  /** What has been taken off. */
  dm: number;
}

/** Frequencies closer than this ratio are one band: profile changes would swamp the dispersion. */
const BAND_RATIO = 1.1;
const OBSERVATION = { longestDays: 1, pauseDays: 0.25 };
/** Observations in one band each are paired if they lie this close. */
const PAIRING_DAYS = 7;

export function hasBands(samples: readonly Pick<DmSample, 'secondsPerDm'>[]): boolean {
  const [low, high] = extent(samples.map(({ secondsPerDm }) => secondsPerDm));
  return high > low * BAND_RATIO ** 2;
}

/** Joins neighbours in different bands, the closest first. No ToA is used twice. */
function pairsOf(observations: readonly DmSample[][]): DmSample[][] {
  const daysAfter = (i: number): number =>
    observations[i + 1][0].mjd - observations[i][observations[i].length - 1].mjd;
  // Whole days, so that a daily schedule pairs off in order and leaves none out.
  const closestFirst = tabulate(Math.max(0, observations.length - 1), (i) => i)
    .filter((i) => daysAfter(i) <= PAIRING_DAYS)
    .sort((a, b) => Math.round(daysAfter(a)) - Math.round(daysAfter(b)));
  const used = new Set<number>();
  const pairs: DmSample[][] = [];
  for (const i of closestFirst) {
    if (used.has(i) || used.has(i + 1)) continue;
    const pair = observations[i].concat(observations[i + 1]);
    if (!hasBands(pair)) continue;
    used.add(i).add(i + 1);
    pairs.push(pair);
  }
  return pairs.sort((a, b) => a[0].mjd - b[0].mjd);
}

/** The residual that this ToA would have with another DM taken off. */
const residualAt = (sample: DmSample, dm: number): number =>
  sample.residualSeconds + (sample.dm - dm) * sample.secondsPerDm;

/** Judged by a line through the medians of the low and high frequencies, which outliers cannot drag. */
function withoutOutliers(samples: DmSample[]): DmSample[] {
  if (samples.length < 5) return samples;
  const [least, most] = extent(samples.map(({ secondsPerDm }) => secondsPerDm));
  const isLow = ({ secondsPerDm }: DmSample): boolean => secondsPerDm > (least + most) / 2;
  const [low, high] = [samples.filter(isLow), samples.filter((sample) => !isLow(sample))];
  const contrast = (of: (sample: DmSample) => number): number =>
    median(low.map(of)) - median(high.map(of));
  const lever = contrast(({ secondsPerDm }) => secondsPerDm);
  let { dm } = samples[0];
  for (let pass = 0; pass < 2; pass++) dm += contrast((sample) => residualAt(sample, dm)) / lever;
  const residuals = samples.map((sample) => residualAt(sample, dm));
  const offset = median(residuals);
  const sigmas = samples.map((sample, i) => Math.abs(residuals[i] - offset) / sample.errorSeconds);
  const limit = outlierLimit(sigmas);
  const kept = samples.filter((_, i) => sigmas[i] <= limit);
  return hasBands(kept) ? kept : samples;
}

/** The slope of the residuals against `secondsPerDm` is the DM that is still in them. */
function regress(samples: readonly DmSample[]): DmPoint {
  const { dm } = samples[0];
  const total = (of: (sample: DmSample) => number): number =>
    samples.reduce((soFar, sample) => soFar + of(sample) / sample.errorSeconds ** 2, 0);
  const weight = total(() => 1);
  const meanLever = total(({ secondsPerDm }) => secondsPerDm) / weight;
  const meanSeconds = total((sample) => residualAt(sample, dm)) / weight;
  const x = (sample: DmSample): number => sample.secondsPerDm - meanLever;
  const y = (sample: DmSample): number => residualAt(sample, dm) - meanSeconds;
  const information = total((sample) => x(sample) ** 2);
  const slope = total((sample) => x(sample) * y(sample)) / information;
  const chi2 = total((sample) => (y(sample) - slope * x(sample)) ** 2);
  const scatter = Math.max(1, chi2 / Math.max(1, samples.length - 2));
  // The slope is an average of the DM over the ToAs, with these weights; so is its date.
  const [first, last] = [samples[0].mjd, samples[samples.length - 1].mjd];
  const days = total((sample) => x(sample) * sample.secondsPerDm * (sample.mjd - first));
  return {
    mjd: Math.min(last, first + Math.max(0, days / information)),
    dm: dm + slope,
    error: Math.sqrt(scatter / information),
  };
}

/**
 * Some noise shows only from one observation to the next, such as timing noise between paired days.
 * Where points stray from the line through their neighbours by more than chance, the errors grow.
 */
function withScatter(points: DmPoint[]): DmPoint[] {
  if (points.length < 8) return points;
  const sigmas = points.slice(1, -1).map((point, i) => {
    const [before, after] = [points[i], points[i + 2]];
    const share = (point.mjd - before.mjd) / (after.mjd - before.mjd);
    const line = before.dm + share * (after.dm - before.dm);
    const error = Math.hypot(point.error, (1 - share) * before.error, share * after.error);
    return Math.abs(point.dm - line) / error;
  });
  const factor = scatterOf(sigmas);
  if (factor < 1 + 2 / Math.sqrt(sigmas.length)) return points;
  return points.map((point) => ({ ...point, error: point.error * factor }));
}

/** The DM of each observation, from ToAs in time order. It is empty where there is one band. */
export function measureDm(samples: readonly DmSample[]): DmPoint[] {
  const dispersed = samples.filter(({ secondsPerDm }) => secondsPerDm > 0);
  const observations = sessionsOf(dispersed, OBSERVATION);
  const paired = pairsOf(observations.filter((observation) => !hasBands(observation)));
  return [observations.filter(hasBands), paired]
    .flatMap((groups) => withScatter(groups.map((group) => regress(withoutOutliers(group)))))
    .sort((a, b) => a.mjd - b.mjd);
}
