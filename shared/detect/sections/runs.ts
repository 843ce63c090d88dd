// The solution as the HMM needs it: one point for each session, in runs that are phase-connected.
import { argMax, sum } from '../../base/numbers';
import { varianceOf } from '../../fit/noise';
import { carried, type Walks } from '../../fit/state';
import { leadRange, type Fit } from '../../solution/fit';
import {
  gapOf,
  gapsBetween,
  glitchPinOf,
  isPinnedIn,
  runEdgesOf,
  stepsOf,
} from '../../solution/gaps';
import { layoutOf } from '../../solution/layout';
import type { Observation } from '../../solution/observation';
import { delayTurns } from '../../solution/phases';
import { COHERENT_THRESHOLD, MISPLACED_NATS, NOTICE } from '../../solution/priors';
import { addSeconds, toDays } from '../../time/mjd';
import { wholeStepHz, type Glitch } from '../../timing/glitch';
import { spinFrequencyHz } from '../../timing/spin';
import { Surroundings } from '../rivals';
import { supportFor } from '../support';

/** A session's backends and bands as one, with the solution's offsets and changed parameters taken out. */
export interface Merged {
  /** Its error is from the files' own. */
  observation: Observation;
  /** With the solution's EFAC and EQUAD. */
  fittedErrorSeconds: number;
  /** How far it is ahead of the smooth phase. */
  misfitTurns: number;
  outlier: boolean;
}

/** One of the solution's glitches, as a section is told of it. */
export interface Expected {
  /** Its epoch in the solution, which names it. */
  glitchMjd: number;
  deltaFHz: number;
  deltaFdot: number;
  isPinned: boolean;
  /** The coherent scan's, at the solution's own noise. */
  lnB: number;
  /** The barycentric dates round the gaps that would hold it nearly as well. */
  alsoFits: [before: number, after: number][];
}

/** A clear step in f across the break that a run follows, between two barycentric dates. */
export interface StepAcross {
  glitchMjd: number;
  before: number;
  after: number;
  deltaFHz: number;
}

export interface Run {
  stepAcross?: StepAcross;
  sessions: Merged[];
  /** All that come before its end, for an earlier one may still be recovering. */
  glitches: Glitch[];
  expected: Expected[];
  walks: Walks;
}

function merged(fit: Fit, first: number, end: number): Merged {
  const { solution } = fit;
  const { errorTurns, frequencyHz } = layoutOf(solution);
  const all = solution.observations.slice(first, end).map((one, k) => ({
    one,
    misfit: fit.misfit(first + k),
    weight: 1 / varianceOf(solution.noise.white[one.group], errorTurns[first + k]),
  }));
  const outlier = all.every(({ one }) => one.outlier);
  const used = all.filter(({ one }) => outlier || !one.outlier);
  const weight = sum(used.map((each) => each.weight));
  const meanOf = (of: (each: (typeof used)[number]) => number): number =>
    sum(used.map((each) => each.weight * of(each))) / weight;
  const { one: best, misfit: bestMisfit } = used[argMax(used.map((each) => each.weight))];
  const misfitTurns = meanOf(({ misfit }) => misfit);
  const secondsPerDm = meanOf(({ one }) => one.secondsPerDm);
  const laterTurns = delayTurns(solution, best) + bestMisfit - misfitTurns;
  const observation: Observation = {
    toa: best.toa,
    mjd: best.mjd,
    time: addSeconds(best.time, laterTurns / spinFrequencyHz(solution.parSpin, best.time)),
    errorSeconds: sum(used.map(({ one }) => one.errorSeconds ** -2)) ** -0.5,
    dm: meanOf(({ one }) => one.dm * one.secondsPerDm) / secondsPerDm || best.dm,
    secondsPerDm,
    pulseNumber: best.pulseNumber,
  };
  return { observation, fittedErrorSeconds: weight ** -0.5 / frequencyHz, misfitTurns, outlier };
}

/** The sessions whose observations run from `first` up to `end`. */
export function mergedSessions(fit: Fit, first: number, end: number): Merged[] {
  const starts = [first, ...gapsBetween(fit.solution, first, end)];
  return starts.map((start, n) => merged(fit, start, starts[n + 1] ?? end));
}

function expectedOf({ solution }: Fit, glitch: Glitch): Expected {
  const { mjds } = layoutOf(solution);
  const { gaps, lnOdds, lnOwn, lnAnyGap } = new Surroundings(solution, gapOf(solution, glitch));
  return {
    glitchMjd: toDays(glitch.epoch),
    deltaFHz: wholeStepHz(glitch),
    deltaFdot: glitch.steps[2],
    isPinned: glitchPinOf(solution, glitch) !== undefined,
    lnB: Number.isFinite(lnOwn) ? lnOwn + lnAnyGap + COHERENT_THRESHOLD : Number.MAX_VALUE,
    alsoFits: gaps
      .filter((_, n) => lnOdds[n] > -MISPLACED_NATS)
      .map((gap) => [mjds[gap - 1], mjds[gap]]),
  };
}

/** Whether f steps the same way, whichever end of the gap the step is put at. If not, a step in ḟ would do. */
function isClearStep(fit: Fit, gap: number): boolean {
  const sigmas = leadRange(fit.solution, gap).map((leadSeconds) => {
    const { mean, covariance } = carried(fit.step(fit.resetIn(gap)), -leadSeconds);
    return mean[1] / Math.sqrt(covariance.p11);
  });
  return Math.min(...sigmas) > NOTICE.sigmas || Math.max(...sigmas) < -NOTICE.sigmas;
}

function stepAcross(fit: Fit, bridge: Glitch): StepAcross | undefined {
  const { solution } = fit;
  const gap = gapOf(solution, bridge);
  const [before, after] = layoutOf(solution).mjds.slice(gap - 1, gap + 1);
  const step = { glitchMjd: toDays(bridge.epoch), before, after, deltaFHz: wholeStepHz(bridge) };
  // A break that the user has pinned may be there to hide just such a step.
  if (isPinnedIn(solution, gap, solution.pins.breakMjds) || !isClearStep(fit, gap)) {
    return undefined;
  }
  return (supportFor(solution, step)?.lnB ?? 0) > COHERENT_THRESHOLD ? step : undefined;
}

export function runsOf(fit: Fit): Run[] {
  const { solution } = fit;
  const { glitches, noise } = solution;
  return runEdgesOf(solution).map(([first, end], n) => ({
    stepAcross: n > 0 ? stepAcross(fit, solution.breaks[n - 1]) : undefined,
    sessions: mergedSessions(fit, first, end),
    glitches: stepsOf(solution).filter((step) => gapOf(solution, step) < end),
    expected: glitches
      .filter((glitch) => gapOf(solution, glitch) > first && gapOf(solution, glitch) < end)
      .map((glitch) => expectedOf(fit, glitch)),
    walks: noise.walks,
  }));
}
