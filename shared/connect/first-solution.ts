// From a proposed numbering to a solution that can be fitted.
import { extent, sum } from '../base/numbers';
import type { DmModel } from '../dm/model';
import { sigmaForWander } from '../fit/state';
import { averaged } from '../solution/average';
import { glitchIn, withBreak, withGlitch, withOutliers } from '../solution/edits';
import { edgesOf, gapAtMjd, recoveryRoom, roomForGlitch, sessionsBetween } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import type { Pins } from '../solution/pins';
import { CONNECTION, GLITCH } from '../solution/priors';
import type { Batch, Sessions } from '../solution/sessions';
import type { FittedObservation, Solution } from '../solution/solution';
import { secondsBetween, toDays } from '../time/mjd';
import type { Glitch } from '../timing/glitch';
import type { Parameter } from '../timing/parameter';
import type { Pulsar } from '../timing/pulsar';
import type { Numbered } from './numbering';

/** What every solution of one pulsar starts from. */
export interface Groundwork {
  pulsar: Pulsar;
  sessions: Sessions;
  /** Those to fit besides the spin and the glitches, and those that may turn out to need it. */
  parameters: (Parameter & { isAsked: boolean })[];
  dm: DmModel | null;
  pins: Pins;
}

/** The days of each phase-connected run that is long enough to be believed. */
function runsOf(numbering: readonly Numbered[]): number[][] {
  const runs: number[][] = [];
  numbering.forEach(({ outcome }, day) => {
    if (day === 0 || ['start', 'lost', 'uncounted'].includes(outcome)) runs.push([]);
    runs[runs.length - 1].push(day);
  });
  return runs.filter(({ length }) => length >= CONNECTION.leastSessions);
}

/** A batch's ToAs as one, with the derivatives of these parameters. One that is missing has none. */
export function observationOf(
  pulsar: Pulsar,
  parameters: readonly (Parameter | undefined)[],
  batch: Batch,
  reference: Parameters<typeof averaged>[2],
  outlier = false,
): FittedObservation {
  const { spin } = pulsar.model;
  const { session, sessionDays, group, members } = batch;
  const { observation, weights } = averaged(spin, batch, reference);
  const geometries = members.map(({ toa }) => pulsar.geometries.get(toa));
  const derivatives = parameters.map((parameter) => {
    const seconds = members.map(
      ({ toa }, j) => weights[j] * (parameter?.derivative(pulsar.toas[toa], geometries[j]) ?? 0),
    );
    return (spin.series[0][0] * sum(seconds)) / sum(weights);
  });
  // With the spread first, V8 gives each its own hidden class, and every loop over them crawls.
  return { session, sessionDays, group, outlier, derivatives, ...observation };
}

function observationsOf(
  { pulsar, sessions, parameters }: Groundwork,
  day: number,
  numbered: Numbered,
): FittedObservation[] {
  return sessions.days[day].batches
    .map((batch) =>
      observationOf(pulsar, parameters, batch, numbered, numbered.outcome === 'outlier'),
    )
    .sort((a, b) => secondsBetween(b.time, a.time));
}

/** The timing noise starts at this many errors in a gap. From there it finds its level in a few steps. */
const FIRST_WANDER = { f: 0.5, fdot: 1 };

function bareSolution(
  { pulsar, sessions, parameters, dm }: Groundwork,
  observations: FittedObservation[],
): Solution {
  const parSpin = pulsar.model.spin;
  const { typicalErrorTurns, typicalGapSeconds } = layoutOf({ parSpin, observations });
  const sigma = (walk: 'f' | 'fdot'): number =>
    sigmaForWander(walk, FIRST_WANDER[walk] * typicalErrorTurns, typicalGapSeconds);
  const all = parameters.flatMap(({ name, unit, isAsked, linearRange = Infinity }, place) => {
    const [, mostTurns] = extent(observations.map((one) => Math.abs(one.derivatives[place])));
    const priorSd = Math.min(linearRange, CONNECTION.parameterTurns / (mostTurns || 1));
    return isAsked || mostTurns > 0 ? { name, unit, place, change: 0, priorSd, isAsked } : [];
  });
  return {
    parSpin,
    parameters: all.filter(({ isAsked }) => isAsked),
    spareParameters: all.filter(({ isAsked }) => !isAsked),
    observations,
    unnumbered: [],
    glitches: [],
    breaks: [],
    earlyRecoveries: [],
    offsets: [],
    wave: null,
    groups: sessions.groups,
    noise: {
      walks: { f: sigma('f'), fdot: sigma('fdot') },
      white: sessions.groups.map(() => ({ efac: 1, equadTurns: typicalErrorTurns / 2 })),
    },
    dm,
    pins: {},
    unclockedMjds: pulsar.unclockedMjds,
  };
}

/** With one of the par file's glitches, if there is room for it, and those of its recoveries that could show. */
export function withParGlitch(solution: Solution, glitch: Glitch): Solution {
  const gap = gapAtMjd(solution, toDays(glitch.epoch));
  if (gap === null || !roomForGlitch(solution)(gap)) return solution;
  const plain = withGlitch(solution, gap);
  const {
    tauDays: [least, most],
    most: count,
  } = recoveryRoom(plain, gap);
  const recoveries = glitch.recoveries
    .filter(({ tauDays }) => tauDays > least && tauDays < most)
    .slice(0, count);

  return withGlitch(solution, gap, { steps: glitch.steps.slice(0, 3), recoveries });
}

/** A glitch too near another, or an end, cannot be told apart. The few ToAs that it cuts off are left out. */
function withBeamGlitch(solution: Solution, gap: number, stepHz: number): Solution {
  if (roomForGlitch(solution)(gap)) return withGlitch(solution, gap, { steps: [0, stepHz, 0] });
  const edges = edgesOf(solution);
  const [first, end] = [
    edges.findLast((edge) => edge <= gap) ?? 0,
    edges.find((edge) => edge > gap) ?? gap,
  ];
  const isShort = (from: number, to: number): boolean =>
    sessionsBetween(solution, from, to) < GLITCH.sideSessions;
  const [from, to] = isShort(first, gap) ? [first, gap] : isShort(gap, end) ? [gap, end] : [0, 0];
  return withOutliers(solution, (i) => (i >= from && i < to) || undefined);
}

/** It has the glitches that go with its numbering, and obeys no pin until it is judged. Null if nothing is connected. */
export function firstSolution(
  ground: Groundwork,
  numbering: readonly Numbered[],
  known: readonly Glitch[] = [],
): Solution | null {
  const runs = runsOf(numbering);
  const observations: FittedObservation[] = [];
  const gaps = new Map<number, number>();
  for (const day of runs.flat()) {
    gaps.set(day, observations.length);
    for (const observation of observationsOf(ground, day, numbering[day])) {
      observations.push(observation);
    }
  }
  if (observations.filter(({ outlier }) => !outlier).length < CONNECTION.leastSessions) return null;
  const unnumbered = numbering.flatMap((numbered, day) =>
    gaps.has(day) ? [] : observationsOf(ground, day, numbered),
  );
  let solution = { ...bareSolution(ground, observations), unnumbered };
  for (const [first] of runs.slice(1)) solution = withBreak(solution, gaps.get(first) as number);
  solution = known.reduce(withParGlitch, solution);
  for (const [day, gap] of gaps) {
    const { outcome, stepHz } = numbering[day];
    if (outcome === 'glitch' && !glitchIn(solution, gap)) {
      solution = withBeamGlitch(solution, gap, stepHz);
    }
  }
  return { ...solution, pins: ground.pins };
}
