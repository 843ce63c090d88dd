import { withoutObservations } from '../../solution/edits';
import { Fit } from '../../solution/fit';
import { layoutOf } from '../../solution/layout';
import type { Observation } from '../../solution/observation';
import type { FittedObservation, Solution } from '../../solution/solution';
import { toDays } from '../../time/mjd';
import { BLAME_GAPS } from '../support';
import { retrial, rulingOn, untested, type Retrial, type Ruling, type Subject } from './retrial';

const LEAST_TOAS_LEFT = 4;
/** Taking an offset out moves a time by less than this. */
const SLACK_DAYS = 1e-3;

const isInSession = (
  { time }: Observation,
  { sessionDays: [first, last] }: FittedObservation,
): boolean => toDays(time) > first - SLACK_DAYS && toDays(time) < last + SLACK_DAYS;

/** The retrial without some of the section's observations, and without their sessions in the solution. */
function without(subject: Subject, dropped: readonly Observation[]): Promise<Retrial> {
  const { plan, solution } = subject;
  const fewer =
    solution &&
    withoutObservations(solution, (one) => dropped.some((other) => isInSession(other, one)));
  return retrial(
    subject,
    plan.observations.filter((one) => !dropped.includes(one)),
    fewer,
  );
}

function blaming(solution: Solution, observation: Observation, trial: Retrial): Ruling {
  const { toa, mjd } = observation;
  const index = solution.observations.findIndex(
    (one) => one.outlier && isInSession(observation, one),
  );
  const offsetSeconds = -new Fit(solution).surprise(index).turns / layoutOf(solution).frequencyHz;
  const amount = `${Number((1e6 * Math.abs(offsetSeconds)).toPrecision(2))} µs ${offsetSeconds > 0 ? 'late' : 'early'}`;
  const { detail, ...ruling } = rulingOn(trial, 'Without it');
  return {
    ...ruling,
    detail: `The ToA at MJD ${mjd.toFixed(2)} is ${amount}. ${detail}`,
    displacedToa: { toa, mjd, offsetSeconds },
  };
}

/** One outlier looks like a glitch, but a real one does not need the ToAs beside its gap. */
export async function bracketingVeto(subject: Subject): Promise<Ruling> {
  const { plan, candidate, solution } = subject;
  const { observations } = plan;
  const { gap, gaps, before, after } = candidate;
  if (observations.length - 2 < LEAST_TOAS_LEFT) return untested('Too few ToAs would be left.');
  const leftOut = plan.outliers.find(({ mjd }) => mjd > before && mjd < after);
  if (solution && leftOut && candidate.foundBy === 'outlier') {
    return blaming(solution, leftOut, await retrial(subject, observations, solution));
  }
  // About the par file's spin the outliers are still in the section.
  const outliers = plan.isFitted
    ? []
    : (solution?.observations.filter(({ outlier }) => outlier) ?? []);
  const suspects = observations.filter(
    (one, i) =>
      [gap, ...gaps].some((own) => Math.abs(i - 0.5 - own) <= BLAME_GAPS) &&
      outliers.some((outlier) => isInSession(one, outlier)),
  );
  if (solution && suspects.length === 1) {
    const trial = await without(subject, suspects);
    if (trial.lnK !== null && !trial.survives) return blaming(solution, suspects[0], trial);
  }
  const change = `Without the ToAs at MJD ${before.toFixed(2)} and ${after.toFixed(2)}`;
  return rulingOn(await without(subject, observations.slice(gap, gap + 2)), change);
}
