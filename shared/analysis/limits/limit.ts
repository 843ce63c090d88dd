import { median, quantile } from '../../base/numbers';
import { seedFor } from '../../base/random';
import type { Model } from '../../hmm/model';
import { DAY_SECONDS } from '../../time/mjd';
import { ladderFor } from '../coherent/smooth';
import type { Noise } from '../coherent/walk';
import type { PowerLaw } from '../draw-noise';
import type { Interval } from '../fits/measurement';
import { phaseSeries } from '../phases';
import type { SearchSummary } from '../search';
import { resolutionHz } from '../sections/resolution';
import type { SectionPlan } from '../sections/section-plan';
import {
  isReached,
  nextSizes,
  sigmoidOf,
  trialsIn,
  withOutcomes,
  type Bounds,
  type Design,
} from './design';
import { LEAST_TOAS_TO_INJECT, type Experiment, type InjectedShape } from './injection';
import { inChunks, type TrialRunner } from './runner';
import type { CurvePoint, Sigmoid } from './sigmoid';

export interface InjectionOptions extends InjectedShape {
  seed: number;
  /** `fitted` is the random walk that each section's own phases show. */
  redNoise?: 'fitted' | PowerLaw;
}

export interface SectionLimit {
  /** Barycentric MJDs. */
  start: number;
  end: number;
  frequencyHz: number;
  cadenceDays: number;
  /** At the design's confidence. Null if no size that the grid holds is detected that often. */
  deltaF90: Interval | null;
  sigmoid: Sigmoid | null;
  curve: CurvePoint[];
  warnings: string[];
}

/** Δf90 is about this many resolutions. */
const GUESS_RESOLUTIONS = 3;
/** A step may be this many times the range of an automatic grid. */
const MOST_WIDENING = 12;

/** The timing noise that a section's phases show, with its glitches taken out. */
export function fittedNoise({ phases, noise }: SearchSummary): Noise {
  if (!phases) return noise;
  const fit = ladderFor(phaseSeries(phases), phases.events).best();
  return { walk: fit.noise.walk, sigma: fit.noise.sigma * fit.efac() };
}

export function experimentFor(
  plan: SectionPlan,
  result: SearchSummary,
  options: InjectionOptions,
): Experiment {
  const { model, errorSeconds, threshold, mjds } = result;
  const { redNoise = null, deltaFdot, recovery } = options;
  return {
    ...{ model, errorSeconds, threshold, deltaFdot, recovery },
    widens: !plan.setUp.grid,
    refitsF2: plan.events !== null,
    redNoise: redNoise === 'fitted' ? fittedNoise(result) : redNoise,
    // By its dates, not its place, so that a section's trials do not depend on the others.
    seed: seedFor(options.seed, Math.round(100 * mjds[0]), mjds.length),
  };
}

const meanGapSeconds = ({ gaps }: Model): number =>
  gaps.reduce((total, gap) => total + gap.seconds, 0) / gaps.length;

function boundsOf({ model, errorSeconds, widens }: Experiment): Bounds {
  const { grid, sigma, walk = 'fdot', frequencyHz, gaps } = model;
  const gapSeconds = meanGapSeconds(model);
  const gapErrorHz = Math.hypot(
    (Math.SQRT2 * median(errorSeconds) * frequencyHz) / gapSeconds,
    grid.fStep,
  );
  const guessHz =
    GUESS_RESOLUTIONS *
    resolutionHz({ gapCount: gaps.length, gapSeconds, gapErrorHz }, { walk, sigma });
  return { guessHz, mostHz: (widens ? MOST_WIDENING : 2) * grid.fStep * grid.fCount };
}

export interface Resumable {
  /** From an earlier run of the same experiment and design. */
  curve?: CurvePoint[];
  onBatch?(curve: CurvePoint[]): void | Promise<void>;
}

export async function detectionCurve(
  experiment: Experiment,
  design: Design,
  runner: TrialRunner,
  { curve = [], onBatch }: Resumable = {},
): Promise<CurvePoint[]> {
  if (experiment.errorSeconds.length < LEAST_TOAS_TO_INJECT) return [];
  const bounds = boundsOf(experiment);
  for (
    let sizes = nextSizes(curve, design, bounds);
    sizes.length > 0;
    sizes = nextSizes(curve, design, bounds)
  ) {
    const done = trialsIn(curve);
    const detected = await inChunks(sizes.length, runner.cores, (first, end) =>
      runner.inject({ experiment, firstTrial: done + first, sizes: sizes.slice(first, end) }),
    );
    curve = withOutcomes(curve, sizes, detected);
    await onBatch?.(curve);
  }
  return curve;
}

/** What a curve says, finished or not. */
export function limitOf(
  { mjds, model }: Pick<SearchSummary, 'mjds' | 'model'>,
  curve: CurvePoint[],
  design: Design,
): SectionLimit {
  const sigmoid = curve.length > 0 ? sigmoidOf(curve, design) : null;
  const reached = sigmoid !== null && isReached(curve, sigmoid);
  const often = `${Number((100 * design.confidence).toPrecision(4))}% of the time`;
  const warnings = [];
  if (!sigmoid) warnings.push('There are too few ToAs to inject a glitch between.');
  else if (!reached)
    warnings.push(
      `No size tried is detected ${often}, so there is no limit. Widen the range of f${design.sizes ? ' or of sizes' : ''}.`,
    );
  else if (sigmoid.limit.value < curve[0].deltaF)
    warnings.push(
      `Even the least size tried is detected ${often}. The limit is an extrapolation, and may be lower.`,
    );
  return {
    start: mjds[0],
    end: mjds[mjds.length - 1],
    frequencyHz: model.frequencyHz,
    cadenceDays: meanGapSeconds(model) / DAY_SECONDS,
    deltaF90: reached ? sigmoid.limit : null,
    sigmoid,
    curve,
    warnings,
  };
}

export const fractionalLimit = ({ deltaF90, frequencyHz }: SectionLimit): number | null =>
  deltaF90 && deltaF90.value / frequencyHz;

export function medianFractional(limits: readonly SectionLimit[]): number | null {
  const sorted = limits.flatMap((limit) => fractionalLimit(limit) ?? []).sort((a, b) => a - b);
  return sorted.length > 0 ? quantile(sorted, 0.5) : null;
}
