// New ToAs extend the last solution, for as long as they give no cause to search again.
import { noticesOf } from '../analysis/notices';
import { predicted, SURE_PREDICTION_TURNS } from '../analysis/prediction';
import { observationOf } from '../connect/first-solution';
import {
  proposeFromScan,
  proposeGroupOffset,
  proposeOutliers,
  proposeParameter,
  proposeRecoveries,
} from '../detect/additions';
import { Judge } from '../detect/judge';
import { proposeWave } from '../detect/wave';
import { proposeFewerTerms, proposeRivals } from '../detect/revisions';
import { hashOf } from '../project/hash';
import { bestFit } from '../solution/best-fit';
import { Fit } from '../solution/fit';
import { edgesOf } from '../solution/gaps';
import type { Observation } from '../solution/observation';
import { NOTICE } from '../solution/priors';
import type { Batch, Day, Sessions } from '../solution/sessions';
import type { FittedObservation, Solution } from '../solution/solution';
import { spinHistoryOf } from '../solution/spin-history';
import { secondsBetween } from '../time/mjd';
import { flaggedParameters, withFlagsOver } from '../timing/fit-flags';
import type { Parameter } from '../timing/parameter';
import type { Pulsar } from '../timing/pulsar';
import { Retiming } from '../timing/retime';

/** A solution, with what tells whether later ToAs only add to those that it was made from. */
export interface Extendable {
  solution: Solution;
  /** Of those ToAs, as they were barycentred and grouped. */
  hash: string;
  /** Their places in the pulsar's list, in time order. New ToAs may shift them. */
  places: number[];
  /** Beyond this many ToAs the search is from scratch. */
  mostToas: number;
}

/**
 * The share by which the ToAs since the newest candidate, or since the start, may grow between two whole
 * searches. It keeps the sizes fresh, and has a young candidate searched every night.
 */
export const GROWTH_SHARE = 0.1;

/** All that could add or remove a term. Those that only number the earlier pulses again are left out. */
const PROPOSERS = [
  proposeFromScan,
  proposeOutliers,
  proposeGroupOffset,
  proposeParameter,
  proposeRecoveries,
  proposeWave,
  proposeFewerTerms,
  proposeRivals,
];

type Member = Observation & Pick<Batch, 'session' | 'group'> & { day: number };

/** In time order. */
function membersOf({ days }: Sessions): Member[] {
  const all = days.flatMap(({ batches }, day) =>
    batches.flatMap(({ members, session, group }) =>
      members.map((member) => ({ ...member, day, session, group })),
    ),
  );
  return all.sort((a, b) => secondsBetween(b.time, a.time));
}

function recordOf(
  { toas }: Pulsar,
  { groups, hours, vague }: Sessions,
  members: readonly Member[],
): Pick<Extendable, 'hash' | 'places'> {
  const contents = members.map(({ toa, time, errorSeconds, dm, secondsPerDm, session, group }) => [
    ...[time.day, time.seconds, errorSeconds, dm, secondsPerDm],
    ...[session, group, toas[toa].flags.find(([name]) => name === 'pn')],
  ]);
  return { hash: hashOf([groups, hours, vague, contents]), places: members.map(({ toa }) => toa) };
}

/** After a whole search. `candidateMjds` are those of the first ToA after each. */
export function extendable(
  pulsar: Pulsar,
  sessions: Sessions,
  solution: Solution,
  candidateMjds: readonly number[],
): Extendable {
  const members = membersOf(sessions);
  const lastStep = solution.observations[edgesOf(solution).at(-2) ?? 0];
  const sinceMjd = Math.max(lastStep.mjd, ...candidateMjds);
  const since = members.filter(({ mjd }) => mjd >= sinceMjd).length;
  const mostToas = members.length + Math.floor(GROWTH_SHARE * since);
  return { ...recordOf(pulsar, sessions, members), solution, mostToas };
}

/** By their places among an observation's derivatives. One that the solution has dropped leaves a hole. */
function parametersOf(pulsar: Pulsar, solution: Solution): (Parameter | undefined)[] {
  const own = [...solution.parameters, ...solution.spareParameters];
  const free = own.filter(({ isAsked }) => !isAsked).map(({ name }) => name);
  const { par } = flaggedParameters(pulsar, withFlagsOver(solution.pins, { free }));
  const all = new Retiming(pulsar, par).parameters();
  return solution.observations[0].derivatives.map((_, place) => {
    const name = own.find((one) => one.place === place)?.name;
    return all.find((one) => one.name === name);
  });
}

/** Null unless each of the day's observations is sure of its pulse number, and is where it was predicted. */
function withDay(
  solution: Solution,
  { batches }: Day,
  pulsar: Pulsar,
  parameters: (Parameter | undefined)[],
): Solution | null {
  const { observations } = solution;
  const last = observations.length - 1;
  const { offsetHz } = spinHistoryOf(new Fit(solution));
  const reference = { observation: observations[last], offsetHz: offsetHz[last] };
  const added: FittedObservation[] = [];
  for (const batch of batches) {
    const later = observationOf(pulsar, parameters, batch, reference);
    const { observation: numbered, turns, sdTurns } = predicted(solution, later);
    if (!(sdTurns < SURE_PREDICTION_TURNS && Math.abs(turns) < NOTICE.sigmas * sdTurns)) {
      return null;
    }
    added.push(numbered);
  }
  added.sort((a, b) => secondsBetween(b.time, a.time));
  return { ...solution, observations: [...observations, ...added] };
}

/** Whether model selection would leave it as it is, and its newest ToAs are in no doubt. */
function isSettled(fit: Fit): boolean {
  const judge = new Judge(fit);
  const isKept = PROPOSERS.every((propose) => (propose(judge), judge.best === fit));
  return isKept && noticesOf(fit).every(({ code }) => code !== 'newest-toas');
}

/** The earlier solution, refitted with the ToAs that have come since. Null if a whole search is due. */
export function extended(
  pulsar: Pulsar,
  sessions: Sessions,
  earlier: Extendable,
): { fit: Fit; next: Extendable } | null {
  const members = membersOf(sessions);
  const { length } = earlier.places;
  if (members.length > earlier.mostToas) return null;
  const { hash, places } = recordOf(pulsar, sessions, members.slice(0, length));
  if (hash !== earlier.hash) return null;
  // A new ToA may join the last day, whose observations are then made again.
  const days = sessions.days.slice(members[length]?.day ?? Infinity);
  const firstSession = days[0]?.batches[0].session ?? Infinity;
  const moved = new Map(earlier.places.map((place, n) => [place, places[n]]));
  const placed = (some: FittedObservation[]): FittedObservation[] =>
    some.map((one) => ({ ...one, toa: moved.get(one.toa) as number }));
  const { observations, unnumbered } = earlier.solution;
  let solution: Solution | null = {
    ...earlier.solution,
    observations: placed(observations.filter(({ session }) => session < firstSession)),
    unnumbered: placed(unnumbered),
    unclockedMjds: pulsar.unclockedMjds,
  };
  const parameters = parametersOf(pulsar, solution);
  for (const day of days) solution &&= withDay(solution, day, pulsar, parameters);
  const fit = solution && bestFit(solution);
  if (!fit || !isSettled(fit)) return null;
  const next = { ...earlier, ...recordOf(pulsar, sessions, members), solution: fit.solution };
  return { fit, next };
}
