import { extent, lastAtOrBelow } from '../../base/numbers';
import { seededRandom, seedFor, type Random } from '../../base/random';
import { scanOnce } from '../../hmm/fast/tasks';
import { fAt, type Model } from '../../hmm/model';
import { DAY_SECONDS } from '../../time/mjd';
import { columnOf, recoveryTerm, spinTerms, stepTerm } from '../coherent/events';
import { LinearFit } from '../coherent/linear-fit';
import type { Series } from '../coherent/series';
import type { Noise } from '../coherent/walk';
import { powerLawSeconds, randomWalkTurns, type PowerLaw } from '../draw-noise';

// Simulated ToAs at a section's own epochs and errors, scanned with its own grid and σ.

/** What comes with each injected step. */
export interface InjectedShape {
  deltaFdot?: number;
  /** The share of Δf that decays. */
  recovery?: { fraction: number; tauDays: number };
}

export interface Experiment extends InjectedShape {
  model: Model;
  errorSeconds: number[];
  threshold: number;
  /** F0 and F1 are always refitted, and F2 where the search itself did so. */
  refitsF2: boolean;
  /** An automatic grid is made to hold whatever step there is, so it is for an injected one too. */
  widens: boolean;
  redNoise: Noise | PowerLaw | null;
  seed: number;
}

/** Epochs lie between the third ToA and the last but one, which needs this many. */
export const LEAST_TOAS_TO_INJECT = 5;
const STREAMS = { injection: 1, quiet: 2 };

/** The section's ToAs with nothing in them but noise. */
export function noisySeries({ model, errorSeconds, redNoise }: Experiment, random: Random): Series {
  const { frequencyHz } = model;
  const gaps = model.gaps.map(({ seconds }) => seconds);
  let total = 0;
  const seconds = [0, ...gaps].map((z) => (total += z));
  const red = !redNoise
    ? []
    : 'walk' in redNoise
      ? randomWalkTurns(gaps, redNoise, random)
      : powerLawSeconds(seconds, redNoise, random).map((late) => late * frequencyHz);
  const errorTurns = errorSeconds.map((error) => error * frequencyHz);
  const turns = errorTurns.map((error, i) => error * random.normal() + (red[i] ?? 0));
  return {
    days: seconds.map((t) => t / DAY_SECONDS),
    turns,
    errorTurns,
    frequencyHz,
    fdotHzPerSecond: 0,
  };
}

/** Adds a glitch at a random epoch, and says in which gap. */
export function withGlitch(
  series: Series,
  deltaF: number,
  { deltaFdot = 0, recovery }: InjectedShape,
  random: Random,
): { series: Series; gap: number } {
  const { days } = series;
  const epochDays = random.uniform(days[2], days[days.length - 2]);
  const decayHz = deltaF * (recovery?.fraction ?? 0);
  const [ramp, bend, decay] = [
    stepTerm(epochDays, 1),
    stepTerm(epochDays, 2),
    recoveryTerm(epochDays, recovery?.tauDays ?? 1),
  ];
  const turns = days.map(
    (day, i) =>
      series.turns[i] +
      (deltaF - decayHz) * ramp(day) +
      deltaFdot * bend(day) +
      decayHz * decay(day),
  );
  return { series: { ...series, turns }, gap: lastAtOrBelow(days, epochDays) };
}

/** The experiment's HMM for these phases, about a spin fitted to them. */
export function modelFor({ model, refitsF2 }: Experiment, series: Series): Model {
  const { days, errorTurns } = series;
  const columns = spinTerms(days)
    .slice(0, refitsF2 ? 4 : 3)
    .map((term) => columnOf(days, term));
  const { residuals } = new LinearFit(series, columns, { walk: 'f', sigma: 0 });
  const gaps = model.gaps.map((gap, n) => {
    const turns = residuals[n] * errorTurns[n] - residuals[n + 1] * errorTurns[n + 1];
    return { ...gap, secularTurns: turns - Math.round(turns) };
  });
  return { ...model, gaps };
}

/** Once F0 is refitted a step lies on both sides of zero, by this much of its size at most. */
const STEP_REACH = 0.8;

function holding(model: Model, deltaF: number): Model {
  const { grid } = model;
  const columnsTo = (fHz: number): number => Math.max(0, Math.ceil(fHz / grid.fStep));
  const below = columnsTo(STEP_REACH * deltaF + grid.fMin);
  const above = columnsTo(STEP_REACH * deltaF - fAt(grid, grid.fCount - 1));
  return {
    ...model,
    grid: { ...grid, fMin: fAt(grid, -below), fCount: grid.fCount + below + above },
  };
}

/** The highest ln K in a gap or its neighbours. */
export async function lnKNear(model: Model, gap: number): Promise<number> {
  const tested = { first: Math.max(1, gap - 1), end: Math.min(model.gaps.length - 1, gap + 2) };
  return extent(await scanOnce(model, [], tested))[1];
}

export async function highestLnK(model: Model): Promise<number> {
  return extent(await scanOnce(model, [], { first: 1, end: model.gaps.length - 1 }))[1];
}

/** A run of trials. Trial n is the same wherever and whenever it runs. */
interface Trials {
  experiment: Experiment;
  firstTrial: number;
}
export type Injections = Trials & { sizes: number[] };
export type QuietTrials = Trials & { count: number };

/** Whether each of these sizes is detected. */
export async function detections({
  experiment,
  firstTrial,
  sizes,
}: Injections): Promise<boolean[]> {
  const upward = { ...experiment, model: { ...experiment.model, mirrored: false } };
  const detected: boolean[] = [];
  for (const [i, deltaF] of sizes.entries()) {
    const random = seededRandom(seedFor(experiment.seed, STREAMS.injection, firstTrial + i));
    const { series, gap } = withGlitch(noisySeries(upward, random), deltaF, upward, random);
    const model = modelFor(upward, series);
    detected.push(
      (await lnKNear(experiment.widens ? holding(model, deltaF) : model, gap)) >
        experiment.threshold,
    );
  }
  return detected;
}

/** The highest ln K of each of a run of simulations with no glitch. */
export async function quietPeaks({
  experiment,
  firstTrial,
  count,
}: QuietTrials): Promise<number[]> {
  const peaks: number[] = [];
  for (let trial = firstTrial; trial < firstTrial + count; trial++) {
    const random = seededRandom(seedFor(experiment.seed, STREAMS.quiet, trial));
    peaks.push(await highestLnK(modelFor(experiment, noisySeries(experiment, random))));
  }
  return peaks;
}
