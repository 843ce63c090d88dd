import { outlierLimit } from '../base/gaussian';
import { argMax, clamp, median, sum } from '../base/numbers';
import { addSeconds, DAY_SECONDS, secondsBetween, toDays } from '../time/mjd';
import { spinFrequencyHz } from '../timing/spin';
import { turnsAhead } from '../analysis/coherent/series';
import type { NumberedPulse, Pulse, Secular } from '../analysis/pulses';
import { sessionsOf } from '../base/sessions';

// Hundreds of ToAs a day add cost and no sensitivity, so each day's become one.

const DAILY_HOURS = 24;
/** A pause of this share of the window ends an observation, so that windows follow the schedule. */
const PAUSE_SHARE = 1 / 6;
/** Data that span only a few days are cut into about this many windows instead. */
const LEAST_WINDOWS = 30;
const LEAST_TO_CLIP = 5;

export function defaultAverageHours(pulses: readonly Pulse[]): number {
  const spanHours = 24 * (pulses[pulses.length - 1].mjd - pulses[0].mjd);
  return Math.min(DAILY_HOURS, Number((spanHours / LEAST_WINDOWS).toPrecision(2)));
}

export function observationsOf(pulses: readonly Pulse[], hours: number): Pulse[][] {
  const longestDays = hours / 24;
  return sessionsOf(pulses, { longestDays, pauseDays: PAUSE_SHARE * longestDays });
}

/** The pulse with the number that the secular model gives it. */
export function roughlyNumbered(secular: Secular, pulse: Pulse): NumberedPulse {
  return { ...pulse, pulseNumber: Math.round(-turnsAhead(secular, pulse.time, 0)) };
}

export const mostPrecise = (pulses: readonly Pulse[]): Pulse =>
  pulses.reduce((best, pulse) => (pulse.errorSeconds < best.errorSeconds ? pulse : best));

/** The ToA to count turns by: of a few round the most precise, the one that is most like the rest. */
export function anchorOf(secular: Secular, members: readonly Pulse[]): NumberedPulse {
  const best = mostPrecise(members);
  if (members.length < LEAST_TO_CLIP) return roughlyNumbered(secular, best);
  const first = clamp(members.indexOf(best) - 2, 0, members.length - LEAST_TO_CLIP);
  const near = members
    .slice(first, first + LEAST_TO_CLIP)
    .map((pulse) => roughlyNumbered(secular, pulse));
  const turns = near.map(({ time, pulseNumber }) => turnsAhead(secular, time, pulseNumber));
  const likeness = (own: number): number =>
    -sum(turns.map((other) => Math.abs(own - other - Math.round(own - other))));
  return near[argMax(turns.map(likeness))];
}

export interface Observation {
  /** One ToA at the weighted mean residual. */
  effective: NumberedPulse;
  members: readonly Pulse[];
  /** For each member, its pulse number less the effective ToA's, and how far ahead of that it is. */
  turnsFromEffective: number[];
  scatterTurns: number[];
}

/** Members' weights, with none for those far from the rest. */
function clippedWeights(turns: number[], errorTurns: number[]): number[] {
  const weights = errorTurns.map((error) => 1 / error ** 2);
  if (turns.length < LEAST_TO_CLIP) return weights;
  const middle = median(turns);
  const sigmas = turns.map((value, i) => Math.abs(value - middle) / errorTurns[i]);
  const limit = outlierLimit(sigmas);
  return weights.map((weight, i) => (sigmas[i] > limit ? 0 : weight));
}

/** Averages an observation's ToAs about a numbered one, where f is this far above the secular spin. */
export function averaged(
  secular: Secular,
  members: readonly Pulse[],
  anchor: NumberedPulse,
  offsetHz: number,
): Observation {
  if (members.length === 1) {
    return { effective: anchor, members, turnsFromEffective: [0], scatterTurns: [0] };
  }
  const frequencyHz = spinFrequencyHz(secular.spin, anchor.time) + offsetHz;
  const anchorTurns = turnsAhead(secular, anchor.time, anchor.pulseNumber);
  const seconds = members.map(({ time }) => secondsBetween(anchor.time, time));
  const ahead = members.map(
    ({ time }, i) =>
      turnsAhead(secular, time, anchor.pulseNumber) - anchorTurns - offsetHz * seconds[i],
  );
  const counts = ahead.map((turns) => -Math.round(turns));
  const turns = ahead.map((value, i) => value + counts[i]);
  const weights = clippedWeights(
    turns,
    members.map(({ errorSeconds }) => errorSeconds * frequencyHz),
  );
  const total = sum(weights);
  const meanOf = (values: number[]): number =>
    sum(values.map((value, i) => value * weights[i])) / total;

  const [meanTurns, meanSeconds] = [meanOf(turns), meanOf(seconds)];
  const scatterTurns = turns.map((value) => value - meanTurns);
  const used = weights.filter((weight) => weight > 0).length;
  const reducedChi2 =
    (total * meanOf(scatterTurns.map((value) => value ** 2))) / Math.max(1, used - 1);
  // The effective ToA is the pulse nearest to the mean time, so that an error in f cancels.
  const count = Math.round(meanSeconds * frequencyHz);
  const near = addSeconds(anchor.time, count / frequencyHz);
  const excess =
    turnsAhead(secular, near, anchor.pulseNumber + count) -
    anchorTurns -
    (offsetHz * count) / frequencyHz;
  const secondsPerDm = meanOf(members.map((member) => member.secondsPerDm));
  const effective: NumberedPulse = {
    toa: anchor.toa,
    mjd: anchor.mjd + meanSeconds / DAY_SECONDS,
    time: addSeconds(near, (excess - meanTurns) / frequencyHz),
    errorSeconds: Math.sqrt(Math.max(1, reducedChi2) / total) / frequencyHz,
    dm:
      meanOf(members.map((member) => member.dm * member.secondsPerDm)) / secondsPerDm || anchor.dm,
    secondsPerDm,
    lastDays: toDays(members[members.length - 1].time),
    pulseNumber: anchor.pulseNumber + count,
  };
  return { effective, members, turnsFromEffective: counts.map((own) => own - count), scatterTurns };
}
