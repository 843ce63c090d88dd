import { clamp, sum, tabulate } from '../base/numbers';
import { chanceAt, fitSigmoid, sizeFor, type CurvePoint, type Sigmoid } from './sigmoid';

// Which sizes to try next. It depends on the trials so far and on nothing else, so a run gives the
// same answer on any number of cores, and can be taken up again from its curve.

export interface Design {
  confidence: number;
  /** Injections in all. Left out, they go on until the limit is as precise as asked. */
  trials?: number;
  /** The half-width of the limit's 90% interval, over the limit. */
  precision: number;
  /** glitch_hmm's way: these sizes, in equal shares of `trials`. */
  sizes?: number[];
}

export const DEFAULT_DESIGN: Design = { confidence: 0.9, precision: 0.1 };

/** Nearer to 1 the limit would rest on the curve's tail, which is not logistic. */
export const CONFIDENCE_RANGE = [0.5, 0.99] as const;
export const PRECISION_RANGE = [0.01, 0.5] as const;
export const TRIALS_RANGE = [8, 1e6] as const;

/** What the data and the grid say before any trial. */
export interface Bounds {
  guessHz: number;
  /** A larger step would leave the grid. */
  mostHz: number;
}

const BATCH = 32;
const LEAST_TRIALS = 320;
const MOST_TRIALS = 3000;
/** Sizes are kept to a ladder with this many rungs to a decade, so that trials share them. */
const RUNGS = 24;
/** The first batch, as multiples of the guess. */
const OPENING = [0.35, 0.6, 1, 1.6];
/** Later ones aim at chances whose odds are these multiples of the confidence's. */
const AIMS = [0.15, 0.5, 1.2, 3];
/** No batch moves further than this from the sizes tried. */
const LARGEST_STRIDE = 2.5;
/** Real curves have a longer tail than a logistic's, so its foot is left out of the last fit. */
const LEAST_ODDS = 0.03;

export const trialsIn = (curve: readonly CurvePoint[]): number =>
  sum(curve.map(({ trials }) => trials));

const onLadder = (deltaF: number): number =>
  Number((10 ** (Math.round(RUNGS * Math.log10(deltaF)) / RUNGS)).toPrecision(3));

function withOdds(confidence: number, multiple: number): number {
  const odds = (multiple * confidence) / (1 - confidence);
  return odds / (1 + odds);
}

function fitted(curve: readonly CurvePoint[], { confidence, sizes }: Design): Sigmoid {
  const whole = fitSigmoid(curve, confidence);
  const upper = curve.filter(
    ({ deltaF }) => chanceAt(whole, deltaF) > withOdds(confidence, LEAST_ODDS),
  );
  const missed = trialsIn(upper) - sum(upper.map(({ detected }) => detected));
  return !sizes && upper.length >= 3 && missed >= 5 ? fitSigmoid(upper, confidence) : whole;
}

/** A fit takes some milliseconds, and each curve is asked about several times. */
const fits = new WeakMap<readonly CurvePoint[], { key: string; sigmoid: Sigmoid }>();

export function sigmoidOf(curve: readonly CurvePoint[], design: Design): Sigmoid {
  const key = `${design.confidence} ${!design.sizes}`;
  const known = fits.get(curve);
  const sigmoid = known?.key === key ? known.sigmoid : fitted(curve, design);
  fits.set(curve, { key, sigmoid });
  return sigmoid;
}

/** Whether the sizes tried reach up to the limit, so that it is no mere extrapolation. */
export function isReached(curve: readonly CurvePoint[], { limit }: Sigmoid): boolean {
  return curve.some(({ deltaF, detected }) => deltaF >= limit.low && detected > 0);
}

/** What `precision` asks of a limit. */
const widthOf = ({ limit }: Sigmoid): number => (limit.high - limit.low) / 2 / limit.value;

function isDone(done: number, design: Design, bounds: Bounds, sigmoid: Sigmoid): boolean {
  const settled = widthOf(sigmoid) <= design.precision || sigmoid.limit.low > bounds.mostHz;
  return done >= MOST_TRIALS || (done >= LEAST_TRIALS && settled);
}

/** About how much of the work is done, from 0 to 1. The interval narrows as the root of the trials. */
export function shareDone(curve: readonly CurvePoint[], design: Design): number {
  const done = trialsIn(curve);
  if (design.trials !== undefined) return Math.min(1, done / design.trials);
  if (done <= LEAST_TRIALS) return done / (LEAST_TRIALS + BATCH);
  const excess = widthOf(sigmoidOf(curve, design)) / design.precision;
  return done / (clamp(done * excess ** 2, done, MOST_TRIALS) + BATCH);
}

/** The next batch. None when the work is done. */
export function nextSizes(curve: readonly CurvePoint[], design: Design, bounds: Bounds): number[] {
  const done = trialsIn(curve);
  const { trials = Infinity, sizes, confidence } = design;
  // A small budget is spent in smaller batches, so that it too can adapt.
  const count = Math.min(trials - done, clamp(4 * Math.round(trials / 24), 4, BATCH));
  if (count <= 0) return [];
  if (sizes) return tabulate(count, (i) => sizes[(done + i) % sizes.length]);
  const within = (deltaF: number): number => onLadder(Math.min(deltaF, bounds.mostHz));
  if (done === 0) {
    return tabulate(count, (i) =>
      within(Math.min(bounds.guessHz, bounds.mostHz / 2) * OPENING[i % OPENING.length]),
    );
  }

  const sigmoid = sigmoidOf(curve, design);
  if (trials === Infinity && isDone(done, design, bounds, sigmoid)) return [];
  const [least, most] = [
    curve[0].deltaF / LARGEST_STRIDE,
    curve[curve.length - 1].deltaF * LARGEST_STRIDE,
  ];
  return tabulate(count, (i) =>
    within(clamp(sizeFor(sigmoid, withOdds(confidence, AIMS[i % AIMS.length])), least, most)),
  );
}

/** The curve, in order of size, with a batch's outcomes added. */
export function withOutcomes(
  curve: readonly CurvePoint[],
  sizes: number[],
  detected: boolean[],
): CurvePoint[] {
  const points = new Map(curve.map((point) => [point.deltaF, { ...point }]));
  sizes.forEach((deltaF, i) => {
    const point = points.get(deltaF) ?? { deltaF, trials: 0, detected: 0 };
    points.set(deltaF, {
      deltaF,
      trials: point.trials + 1,
      detected: point.detected + Number(detected[i]),
    });
  });
  return [...points.values()].sort((a, b) => a.deltaF - b.deltaF);
}
