import type { Interval } from '../base/interval';
import { extent, median } from '../base/numbers';
import { seedFor } from '../base/random';
import { DAY_SECONDS } from '../time/mjd';
import type { PowerLawOver } from '../simulate/draw-noise';
import type { SearchSummary } from '../detect/search';
import type { SectionPlan } from '../detect/sections/section-plan';
import {
  isReached,
  nextSizes,
  sigmoidOf,
  trialsIn,
  withOutcomes,
  type Bounds,
  type Design,
} from './design';
import { MOST_WIDENING } from './holding';
import {
  LEAST_TOAS_TO_INJECT,
  meanGapSeconds,
  resolutionOf,
  type Experiment,
  type InjectedShape,
} from './injection';
import { inChunks, type TrialRunner } from './runner';
import type { CurvePoint, Sigmoid } from './sigmoid';

export interface InjectionOptions extends InjectedShape {
  seed: number;
  /** `fitted` is the timing solution's own noise. */
  redNoise?: 'fitted' | PowerLawOver;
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
/** A hole in the data is this share of the span, and this many mean gaps. */
const HOLE_SHARE = 0.25;
const HOLE_GAPS = 10;

export function experimentFor(
  plan: SectionPlan,
  result: SearchSummary,
  options: InjectionOptions,
): Experiment {
  const { model, errorSeconds, threshold, mjds, noise } = result;
  const { redNoise = null, deltaFdot, recovery } = options;
  return {
    model,
    errorSeconds,
    threshold,
    deltaFdot,
    recovery,
    widens: !plan.setUp.grid,
    refitsF2: plan.isFitted,
    redNoise: redNoise === 'fitted' ? (plan.walks ?? { [noise.walk]: noise.sigma }) : redNoise,
    // By its dates, not its place, so that a section's trials do not depend on the others.
    seed: seedFor(options.seed, Math.round(100 * mjds[0]), mjds.length),
  };
}

function boundsOf(experiment: Experiment): Bounds {
  const { fStep, fCount } = experiment.model.grid;
  return {
    guessHz: GUESS_RESOLUTIONS * resolutionOf(experiment),
    mostHz: (experiment.widens ? MOST_WIDENING.f : 2) * fStep * fCount,
  };
}

export const isFinished = (experiment: Experiment, design: Design, curve: CurvePoint[]): boolean =>
  nextSizes(curve, design, boundsOf(experiment)).length === 0;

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

/** A size above the limit that is missed far more often than the confidence allows. */
function missedAbove(curve: CurvePoint[], { limit, confidence }: Sigmoid): CurvePoint | undefined {
  return curve.find(({ deltaF, trials, detected }) => {
    const spread = Math.sqrt(trials * confidence * (1 - confidence));
    return deltaF > limit.high && detected < trials * confidence - 3 * spread - 1;
  });
}

function warningsFor(curve: CurvePoint[], sigmoid: Sigmoid, design: Design): string[] {
  const often = `${percentOf(design.confidence)}% of the time`;
  const missed = missedAbove(curve, sigmoid);
  if (!isReached(curve, sigmoid)) {
    const remedy = design.sizes
      ? 'Try larger sizes, or widen the range of f.'
      : 'There may be too few trials, or the grid may be too narrow.';
    return [`No size tried is detected ${often}, so there is no limit. ${remedy}`];
  }
  return [
    sigmoid.limit.value < curve[0].deltaF &&
      `Even the least size tried is detected ${often}. The limit is an extrapolation, and may be lower.`,
    missed &&
      `Steps of ${missed.deltaF.toExponential(2)} Hz are above the limit, yet only ${missed.detected} of ${missed.trials} are detected. They may leave the grid, or be aliased.`,
  ].filter((warning) => typeof warning === 'string');
}

function holeWarnings(mjds: number[]): string[] {
  const [, longest] = extent(mjds.slice(1).map((mjd, gap) => mjd - mjds[gap]));
  const share = longest / (mjds[mjds.length - 1] - mjds[0]);
  if (share < HOLE_SHARE || mjds.length * share < HOLE_GAPS) return [];
  return [
    `One gap of ${longest.toFixed(0)} d is ${(100 * share).toFixed(0)}% of the span, and steps inside it set the limit. Split the section there for the limit on each side.`,
  ];
}

export const percentOf = (share: number): number => Number((100 * share).toPrecision(4));

/** "Δf90". */
export const limitName = (confidence: number): string => `Δf${percentOf(confidence)}`;

/** What a curve says, finished or not. */
export function limitOf(
  { mjds, model }: Pick<SearchSummary, 'mjds' | 'model'>,
  curve: CurvePoint[],
  design: Design,
): SectionLimit {
  const sigmoid = curve.length > 0 ? sigmoidOf(curve, design) : null;
  const reached = sigmoid !== null && isReached(curve, sigmoid);
  const warnings = sigmoid
    ? [...warningsFor(curve, sigmoid, design), ...holeWarnings(mjds)]
    : ['There are too few ToAs to inject a glitch between.'];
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
  return median(limits.flatMap((limit) => fractionalLimit(limit) ?? [])) ?? null;
}
