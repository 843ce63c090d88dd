// A par file whose position, DM or JUMPs are far out misleads the beam. Once those are known, even roughly,
// the pulses are numbered again with them taken out.
import { argMax, extent, sum, TWO_PI } from '../base/numbers';
import { turnsAhead, type Observation } from '../solution/observation';
import { delayTurns } from '../solution/phases';
import type { Batch, Day } from '../solution/sessions';
import type { FittedObservation, Solution } from '../solution/solution';
import { addSeconds, secondsBetween } from '../time/mjd';
import { firstSolution, type Groundwork } from './first-solution';
import { numberedByBeam } from './numbering';

/** The beam takes less than this for white noise. */
const MISLEADING_TURNS = 0.05;
/** Two groups' offset is read from ToAs this close in time, which no glitch can have drawn far apart. */
const PAIRS = { mostSeconds: 3600, least: 3, leastCoherence: 0.8 };

type Corrections = Pick<Solution, 'parameters' | 'offsets' | 'wave'>;

/** How far each group is still ahead of the first that it shares sessions with, up to whole turns. */
function groupLeads(solution: Solution, corrections: Corrections): number[] {
  const all = [...solution.observations, ...solution.unnumbered].sort((a, b) => a.mjd - b.mjd);
  const turnsOf = (one: FittedObservation): number =>
    turnsAhead({ spin: solution.parSpin }, one) - delayTurns(corrections, one);
  const apart = solution.groups.map(() => solution.groups.map((): number[] => []));
  all.slice(1).forEach((one, i) => {
    const other = all[i];
    if (Math.abs(secondsBetween(other.time, one.time)) > PAIRS.mostSeconds) return;
    apart[one.group][other.group].push(turnsOf(one) - turnsOf(other));
    apart[other.group][one.group].push(turnsOf(other) - turnsOf(one));
  });
  const leads: number[] = [];
  for (const [group, others] of apart.entries()) {
    const earlier = argMax(others.slice(0, group).map(({ length }) => length));
    const turns = group > 0 ? others[earlier] : [];
    const [x, y] = [Math.cos, Math.sin].map((of) => sum(turns.map((one) => of(TWO_PI * one))));
    const isClear =
      turns.length >= PAIRS.least && Math.hypot(x, y) > PAIRS.leastCoherence * turns.length;
    leads.push(isClear ? leads[earlier] + Math.atan2(y, x) / TWO_PI : 0);
  }
  return leads;
}

/** The solution's parameters and offsets of groups, and the offsets that it could not see for lost connection. */
function correctionsFrom(solution: Solution): Corrections {
  const { parameters } = solution;
  const offsets = solution.offsets.filter((offset) => 'group' in offset);
  const unseen = groupLeads(solution, { parameters, offsets, wave: null }).flatMap(
    (turns, group) => (Math.abs(turns) > MISLEADING_TURNS ? { group, turns } : []),
  );
  return { parameters, offsets: [...offsets, ...unseen], wave: null };
}

function correctedDays(ground: Groundwork, { parameters, offsets }: Corrections): Day[] {
  const { pulsar } = ground;
  const frequencyHz = pulsar.model.spin.series[0][0];
  const corrected = (one: Observation, { group }: Batch): Observation => {
    const [toa, geometry] = [pulsar.toas[one.toa], pulsar.geometries.get(one.toa)];
    const seconds = [
      ...parameters.map(
        ({ change, place }) => change * ground.parameters[place].derivative(toa, geometry),
      ),
      ...offsets.map((offset) =>
        'group' in offset && offset.group === group ? offset.turns / frequencyHz : 0,
      ),
    ];
    return { ...one, time: addSeconds(one.time, sum(seconds)) };
  };
  return ground.sessions.days.map(({ anchor, batches }) => ({
    anchor: corrected(anchor, batches.find(({ members }) => members.includes(anchor)) as Batch),
    batches: batches.map((batch) => ({
      ...batch,
      anchor: corrected(batch.anchor, batch),
      members: batch.members.map((member) => corrected(member, batch)),
    })),
  }));
}

/** A first solution from the beam's numbering of the corrected ToAs. Null if they differ too little to matter. */
export function firstSolutionAfter(ground: Groundwork, earlier: Solution): Solution | null {
  const corrections = correctionsFrom(earlier);
  const [least, most] = extent(
    [...earlier.observations, ...earlier.unnumbered].map((one) => delayTurns(corrections, one)),
  );
  if (most - least < MISLEADING_TURNS) return null;
  const { spin } = ground.pulsar.model;
  const days = correctedDays(ground, corrections);
  const sessions = { ...ground.sessions, days };
  const first = firstSolution({ ...ground, sessions }, numberedByBeam({ spin }, days));
  if (!first) return null;
  const restored = (one: FittedObservation): FittedObservation => ({
    ...one,
    time: addSeconds(one.time, -delayTurns(corrections, one) / spin.series[0][0]),
  });
  const inTimeOrder = (a: Observation, b: Observation): number => secondsBetween(b.time, a.time);
  const groups = new Set(corrections.offsets.flatMap((one) => ('group' in one ? one.group : [])));
  return {
    ...first,
    observations: first.observations.map(restored).sort(inTimeOrder),
    unnumbered: first.unnumbered.map(restored),
    parameters: earlier.parameters,
    spareParameters: earlier.spareParameters,
    offsets: [...groups].map((group) => ({ group, turns: 0 })),
  };
}
