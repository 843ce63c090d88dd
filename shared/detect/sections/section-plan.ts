import { median, sum } from '../../base/numbers';
import { counted, listed } from '../../base/wording';
import type { Walks } from '../../fit/state';
import { DEFAULT_THRESHOLD } from '../../hmm/greedy';
import { thinned, turnsAhead, type Observation, type Secular } from '../../solution/observation';
import { spinThrough } from '../../solution/phases';
import { DAY_SECONDS, secondsBetween, toDays } from '../../time/mjd';
import { glitchTurns, wholeStepHz, type Glitch } from '../../timing/glitch';
import type { Spin } from '../../timing/spin';
import { isFollowed, type SetUp } from '../set-up';
import type { Expected, Merged, Run, StepAcross } from './runs';

/** A stretch of data that the HMM searches on its own, about a spin and any recoveries. */
export interface SectionPlan extends Secular {
  observations: Observation[];
  /** False about the par file's spin, where the ToAs are as given and the HMM numbers the pulses. */
  isFitted: boolean;
  /** The solution's glitches within it, but for those that its grid follows. */
  expected: Expected[];
  /** Those that it follows, which are among its `glitches` too. */
  followed?: Glitch[];
  /** Only where it is the first after a break. */
  stepAcross?: StepAcross;
  /** The solution's timing noise. Null where there is no solution. */
  walks: Walks | null;
  /** Left out of `observations`. */
  outliers: Observation[];
  /** By how much a typical error in `observations` is larger than the files' own. */
  errorFactor: number;
  /** Overrides of what the search would choose, and what was chosen for the user so far. */
  setUp: SetUp & { threshold: number };
  reasons: string[];
}

export const withThreshold = (setUp: SetUp): SectionPlan['setUp'] => ({
  ...setUp,
  threshold: setUp.threshold ?? DEFAULT_THRESHOLD,
});

/** Errors are left as they are unless they need to grow by more than this. */
const NOTABLE_FACTOR = 1.15;
/** A recovery with less than this much left to do is over. */
const NEGLIGIBLE_TURNS = 1e-5;

/** Whether a date in pulsar time has some of these observations on each side. */
export const isAmong = (observations: readonly Observation[], days: number): boolean =>
  days > toDays(observations[0].time) && days < toDays(observations[observations.length - 1].time);

/** The recoveries that are under way among some observations. f stays continuous, so the HMM sees each whole step. */
export function recoveriesAmong(
  observations: readonly Observation[],
  glitches: readonly Glitch[],
): Glitch[] {
  const [first, last] = [observations[0].time, observations[observations.length - 1].time];
  return glitches.flatMap(({ epoch, recoveries: all }) => {
    const ageDays = Math.max(0, secondsBetween(epoch, first) / DAY_SECONDS);
    const recoveries = all.filter(
      ({ deltaFHz, tauDays }) =>
        Math.abs(deltaFHz) * tauDays * DAY_SECONDS * Math.exp(-ageDays / tauDays) >
        NEGLIGIBLE_TURNS,
    );
    if (recoveries.length === 0 || secondsBetween(epoch, last) < 0) return [];
    const stepHz = ageDays > 0 ? 0 : -sum(recoveries.map(({ deltaFHz }) => deltaFHz));
    return { epoch, steps: [0, stepHz], recoveries };
  });
}

/** The spin that is left when the glitches within are taken out. Those that are followed go with it, and the recoveries, which no jump can make. */
function secularFor(
  parSpin: Spin,
  sessions: readonly Merged[],
  run: Run,
  setUp: SetUp,
): Required<Pick<SectionPlan, 'spin' | 'glitches' | 'followed'>> {
  const observations = sessions.map(({ observation }) => observation);
  const last = observations[observations.length - 1].time;
  const isWithin = ({ epoch }: Glitch): boolean => isAmong(observations, toDays(epoch));
  const followed = run.glitches.filter(
    (one) => isWithin(one) && isFollowed(setUp, wholeStepHz(one)),
  );
  const others = run.glitches.filter((one) => !followed.includes(one));
  const recovering = setUp.recoveries === false ? [] : recoveriesAmong(observations, others);
  const searched = others.filter(isWithin).map((glitch) => {
    // Where a step in ḟ would carry f further than the step in f does, the spin takes some of it up.
    const driftHz = glitch.steps[2] * secondsBetween(glitch.epoch, last);
    return Math.abs(driftHz) > Math.abs(wholeStepHz(glitch))
      ? { ...glitch, steps: glitch.steps.slice(0, 2) }
      : glitch;
  });
  const known = [...searched, ...followed, ...recovering.filter((one) => !isWithin(one))];
  const turns = sessions.map(
    ({ observation, misfitTurns }) =>
      turnsAhead({ spin: parSpin }, observation) -
      misfitTurns -
      glitchTurns(known, observation.time),
  );
  return {
    spin: spinThrough(parSpin, observations, turns).spin,
    glitches: [...followed, ...recovering],
    followed,
  };
}

/** Sessions as the HMM takes them: with the solution's EFAC and EQUAD, unless they make little difference. */
export function scaledObservations(
  sessions: readonly Merged[],
  efac?: number,
): { observations: Observation[]; errorFactor: number } {
  const needed = median(
    sessions.map(
      ({ observation, fittedErrorSeconds }) => fittedErrorSeconds / observation.errorSeconds,
    ),
  );
  const errorFactor = efac ?? (needed < NOTABLE_FACTOR ? 1 : needed);
  const observations = sessions.map(({ observation, fittedErrorSeconds }) => ({
    ...observation,
    errorSeconds:
      errorFactor === needed ? fittedErrorSeconds : errorFactor * observation.errorSeconds,
  }));
  return { observations, errorFactor };
}

function reasonsFor({
  outliers,
  errorFactor,
  glitches = [],
  setUp,
}: Omit<SectionPlan, 'reasons'>): string[] {
  const dates = listed(outliers.map(({ mjd }) => mjd.toFixed(2)));
  const taus = glitches.flatMap(({ recoveries }) =>
    recoveries.map(({ tauDays }) => String(Number(tauDays.toPrecision(2)))),
  );
  return [
    "The grid is an offset from the timing solution's mean spin in this section.",
    setUp.followAboveHz !== undefined &&
      `It follows the solution's rises in f of over ${setUp.followAboveHz.toExponential(1)} Hz, and its falls, so that it can be fine. Those are not searched here.`,
    setUp.efac === undefined &&
      errorFactor > 1 &&
      `Errors are scaled by about ${errorFactor.toPrecision(2)}, to match the scatter.`,
    outliers.length > 0 && `${counted(outliers.length, 'outlier')} left out: MJD ${dates}.`,
    taus.length > 0 && `A recovery with τ = ${listed(taus)} d is part of the secular model.`,
  ].filter((reason) => reason !== false);
}

/** The sessions that a section of these would search. */
export function usableSessions(
  sessions: readonly Merged[],
  { minToaGapDays = 0 }: SetUp,
): Merged[] {
  const good = sessions.filter(({ outlier }) => !outlier);
  const kept = new Set(
    thinned(
      good.map(({ observation }) => observation),
      minToaGapDays,
    ),
  );
  return good.filter(({ observation }) => kept.has(observation));
}

export function fittedSection(
  parSpin: Spin,
  run: Run,
  sessions: readonly Merged[],
  setUp: SetUp,
): SectionPlan {
  const usable = usableSessions(sessions, setUp);
  const { observations, errorFactor } = scaledObservations(usable, setUp.efac);
  const section = {
    ...secularFor(parSpin, usable, run, setUp),
    observations,
    isFitted: true,
    expected: run.expected.filter(
      ({ glitchMjd, deltaFHz }) => isAmong(observations, glitchMjd) && !isFollowed(setUp, deltaFHz),
    ),
    stepAcross: sessions[0] === run.sessions[0] ? run.stepAcross : undefined,
    walks: run.walks,
    outliers: sessions.filter(({ outlier }) => outlier).map(({ observation }) => observation),
    errorFactor,
    setUp: withThreshold(setUp),
  };
  return { ...section, reasons: reasonsFor(section) };
}
