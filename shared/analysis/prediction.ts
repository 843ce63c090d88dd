// What a solution says of a pulse that comes after its last observation.
import { Gls } from '../fit/gls';
import { Smoother } from '../fit/smoother';
import { designOf } from '../solution/design';
import { Fit } from '../solution/fit';
import { nearestPulse, turnsAhead } from '../solution/observation';
import { NOTICE } from '../solution/priors';
import type { FittedObservation, Solution } from '../solution/solution';
import { addSeconds, DAY_SECONDS, toDays } from '../time/mjd';

/** A pulse that is predicted to within this cannot be taken for the next one. */
export const SURE_PREDICTION_TURNS = 0.5 / NOTICE.sigmas;

export interface Prediction {
  /** With the pulse number that is nearest to it. */
  observation: FittedObservation;
  /** How far that pulse is ahead of it. */
  turns: number;
  /** Of the prediction and of the observation together. */
  sdTurns: number;
}

/** Any pulse number would do for it, but one far from the last would cost digits. */
function withLater(solution: Solution, later: FittedObservation): Solution {
  const { observations, parSpin: spin } = solution;
  const lastTurns = turnsAhead({ spin }, observations[observations.length - 1]);
  const near = nearestPulse({ spin }, { ...later, outlier: false }, lastTurns);
  return { ...solution, observations: [...observations, near] };
}

/** By the solution's whole covariance, at its noise as it stands. */
export function predicted(solution: Solution, later: FittedObservation): Prediction {
  const place = solution.observations.length;
  const fit = new Fit(withLater(solution, later));
  const trial = fit.solution.observations[place];
  const { turns, variance } = fit.surprise(place);
  return {
    observation: { ...trial, pulseNumber: trial.pulseNumber - Math.round(turns) },
    turns: turns - Math.round(turns),
    sdTurns: Math.sqrt(variance),
  };
}

/**
 * How well an observation like the last would be predicted, this long after it. `fdotSd` is what is known
 * beforehand of ḟ after a step, in Hz/s. It matters only while too few ToAs follow to fix that.
 */
export function predictionSdTurns(solution: Solution, laterDays: number, fdotSd?: number): number {
  const { observations } = solution;
  const last = observations[observations.length - 1];
  const time = addSeconds(last.time, laterDays * DAY_SECONDS);
  const later = {
    ...last,
    time,
    mjd: last.mjd + laterDays,
    session: last.session + 1,
    sessionDays: [toDays(time), toDays(time)] as const,
  };
  const { problem } = designOf(withLater(solution, later), 'inner');
  const [turnsSd, fSd, usualSd] = problem.stateSd;
  const gls = new Gls({ ...problem, stateSd: [turnsSd, fSd, fdotSd ?? usualSd] });
  return Math.max(new Smoother(gls).d(observations.length), 1e-12) ** -0.5;
}
