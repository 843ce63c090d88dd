import { extent, lastAtOrBelow, mean, median } from '../base/numbers';
import { seededRandom, seedFor, type Random } from '../base/random';
import { smoothedTurns } from '../detect/sections/one-walk';
import { resolutionHz } from '../detect/sections/resolution';
import type { Walks } from '../fit/state';
import { polynomial, whiteResiduals } from '../fit/white';
import { scanOnce } from '../hmm/fast/tasks';
import type { Grid, Model } from '../hmm/model';
import { powerLawSeconds, randomWalkTurns, type PowerLawOver } from '../simulate/draw-noise';
import type { Series } from '../solution/observation';
import { DAY_SECONDS, mjdFromDays } from '../time/mjd';
import { glitchTurns } from '../timing/glitch';
import { holding, reachOf, together, type Reach } from './holding';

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
  /** An automatic grid is made to hold whatever track there is, so it is for a simulated one too. */
  widens: boolean;
  redNoise: Partial<Walks> | PowerLawOver | null;
  seed: number;
}

/** Epochs lie between the third ToA and the last but one, which needs this many. */
export const LEAST_TOAS_TO_INJECT = 5;
const STREAMS = { injection: 1, quiet: 2 };
/** Kept clear beside a simulated track. */
const ROOM_RESOLUTIONS = 3;

/** The section's ToAs with nothing in them but noise. */
function noisySeries({ model, errorSeconds, redNoise }: Experiment, random: Random): Series {
  const { frequencyHz } = model;
  const gaps = model.gaps.map(({ seconds }) => seconds);
  let total = 0;
  const seconds = [0, ...gaps].map((z) => (total += z));
  const red = !redNoise
    ? []
    : 'beta' in redNoise
      ? powerLawSeconds(seconds, redNoise, random).map((late) => late * frequencyHz)
      : randomWalkTurns(gaps, redNoise, random);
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

/** The phases of a glitch at a random epoch, and the gap that holds it. */
function glitchIn(
  days: number[],
  deltaF: number,
  { deltaFdot = 0, recovery }: InjectedShape,
  random: Random,
): Required<Trial>['glitch'] {
  const epochDays = random.uniform(days[2], days[days.length - 2]);
  const decayHz = deltaF * (recovery?.fraction ?? 0);
  const glitch = {
    epoch: mjdFromDays(epochDays),
    steps: [0, deltaF - decayHz, deltaFdot],
    recoveries: recovery ? [{ deltaFHz: decayHz, tauDays: recovery.tauDays }] : [],
  };
  const turns = days.map((day) => glitchTurns([glitch], mjdFromDays(day)));
  return { turns, gap: lastAtOrBelow(days, epochDays) };
}

/** One simulated data set. Trial n is the same wherever and whenever it runs. */
export interface Trial {
  quiet: Series;
  glitch?: { turns: number[]; gap: number };
}

export function quietTrial(experiment: Experiment, trial: number): Trial {
  const random = seededRandom(seedFor(experiment.seed, STREAMS.quiet, trial));
  return { quiet: noisySeries(experiment, random) };
}

export function glitchTrial(
  experiment: Experiment,
  trial: number,
  deltaF: number,
): Required<Trial> {
  const random = seededRandom(seedFor(experiment.seed, STREAMS.injection, trial));
  const quiet = noisySeries(experiment, random);
  return { quiet, glitch: glitchIn(quiet.days, deltaF, experiment, random) };
}

export function phasesIn({ quiet, glitch }: Trial): Series {
  return { ...quiet, turns: quiet.turns.map((turns, i) => turns + (glitch?.turns[i] ?? 0)) };
}

/** What is left of some phases when the spin is refitted to them. */
function refitted({ refitsF2 }: Experiment, series: Series): number[] {
  const [days, turns, errors] = [series.days, series.turns, series.errorTurns].map(
    (values) => new Float64Array(values),
  );
  return [...whiteResiduals(turns, errors, polynomial(days, mean(days), refitsF2 ? 4 : 3))];
}

/** The track that a search would see in phases with no glitch. */
export function quietReach(experiment: Experiment, quiet: Series): Reach {
  const { walk = 'fdot', sigma } = experiment.model;
  const left = { ...quiet, turns: refitted(experiment, quiet) };
  const reach = reachOf(quiet.days, smoothedTurns(left, [], { walk, sigma }));
  // A walk in f has no slope of its own.
  return walk === 'f' ? { ...reach, fdot: [0, 0] } : reach;
}

/** About the least step that the HMM could tell from none. */
export function resolutionOf({ model, errorSeconds }: Experiment): number {
  const { grid, sigma, walk = 'fdot', frequencyHz, gaps } = model;
  const gapSeconds = meanGapSeconds(model);
  const gapErrorHz = Math.hypot(
    (Math.SQRT2 * median(errorSeconds) * frequencyHz) / gapSeconds,
    grid.fStep,
  );
  return resolutionHz({ gapCount: gaps.length, gapSeconds, gapErrorHz }, { walk, sigma });
}

export const meanGapSeconds = ({ gaps }: Model): number => mean(gaps.map((gap) => gap.seconds));

function gridOf(experiment: Experiment, { quiet, glitch }: Trial): Grid {
  const { model, widens } = experiment;
  if (!widens) return model.grid;
  let reach = quietReach(experiment, quiet);
  if (glitch) {
    const turns = refitted(experiment, { ...quiet, turns: glitch.turns });
    reach = together(reach, reachOf(quiet.days, turns, glitch.gap));
  }
  return holding(model.grid, reach, ROOM_RESOLUTIONS * resolutionOf(experiment));
}

/** The experiment's HMM for a trial's phases, about a spin fitted to them. */
export function modelFor(experiment: Experiment, trial: Trial): Model {
  const { model } = experiment;
  const left = refitted(experiment, phasesIn(trial));
  const gaps = model.gaps.map((gap, n) => {
    const turns = left[n] - left[n + 1];
    return { ...gap, secularTurns: turns - Math.round(turns) };
  });
  // An injected step is upward, whichever way the search looked.
  const mirrored = model.mirrored && !trial.glitch;
  return { ...model, gaps, mirrored, grid: gridOf(experiment, trial) };
}

/** Among the gaps from `first` to `last` that are tested. */
export async function highestLnK(model: Model, first = 0, last = Infinity): Promise<number> {
  const gaps = [...model.gaps.keys()].slice(1, -1).filter((gap) => gap >= first && gap <= last);
  return extent(await scanOnce(model, [], gaps))[1];
}

/** The highest ln K in a gap or its neighbours. */
export const lnKNear = (model: Model, gap: number): Promise<number> =>
  highestLnK(model, gap - 1, gap + 1);

/** A run of trials. */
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
  const detected: boolean[] = [];
  for (const [i, deltaF] of sizes.entries()) {
    const trial = glitchTrial(experiment, firstTrial + i, deltaF);
    const lnK = await lnKNear(modelFor(experiment, trial), trial.glitch.gap);
    detected.push(lnK > experiment.threshold);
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
    peaks.push(await highestLnK(modelFor(experiment, quietTrial(experiment, trial))));
  }
  return peaks;
}
