// Hundreds of ToAs a day add cost and no sensitivity, so those of a session become one observation.
import { outlierLimit } from '../base/gaussian';
import { argMax, clamp, median, sum } from '../base/numbers';
import { addSeconds, DAY_SECONDS, secondsBetween } from '../time/mjd';
import { spinFrequencyHz, type Spin } from '../timing/spin';
import { turnedBy, turnsAhead, type Observation } from './observation';

const LEAST_TO_CLIP = 5;

export const mostPrecise = (toas: readonly Observation[]): Observation =>
  toas.reduce((best, toa) => (toa.errorSeconds < best.errorSeconds ? toa : best));

/** The ToA to number pulses by: of a few round the most precise, the one that is most like the rest. */
export function anchorOf(spin: Spin, members: readonly Observation[]): Observation {
  const best = mostPrecise(members);
  if (members.length < LEAST_TO_CLIP) return best;
  const first = clamp(members.indexOf(best) - 2, 0, members.length - LEAST_TO_CLIP);
  const near = members.slice(first, first + LEAST_TO_CLIP);
  const turns = near.map((toa) => turnsAhead({ spin }, toa));
  const likeness = (own: number): number =>
    -sum(turns.map((other) => Math.abs(own - other - Math.round(own - other))));
  return near[argMax(turns.map(likeness))];
}

/** A numbered pulse, and how far f is above the par file's spin there. ToAs nearby are numbered by it. */
export interface Reference {
  observation: Pick<Observation, 'time' | 'pulseNumber'>;
  offsetHz: number;
}

export interface Average {
  /** One ToA at the weighted mean residual. */
  observation: Observation;
  /** For each member. One far from the rest has no weight. */
  pulseNumbers: number[];
  weights: number[];
  /** How far it is ahead of the mean. */
  scatterTurns: number[];
}

function clippedWeights(turns: number[], errorTurns: number[]): number[] {
  const weights = errorTurns.map((error) => 1 / error ** 2);
  if (turns.length < LEAST_TO_CLIP) return weights;
  const middle = median(turns);
  const sigmas = turns.map((value, i) => Math.abs(value - middle) / errorTurns[i]);
  const limit = outlierLimit(sigmas);
  return weights.map((weight, i) => (sigmas[i] > limit ? 0 : weight));
}

/** How far a pulse is ahead of a reference, as a function. */
function aheadOf(
  spin: Spin,
  { observation, offsetHz }: Reference,
): (pulse: Reference['observation']) => number {
  const turns = turnsAhead({ spin }, observation);
  return (pulse) =>
    turnsAhead({ spin }, pulse) - turns - offsetHz * secondsBetween(observation.time, pulse.time);
}

export function averaged(
  spin: Spin,
  { members, anchor: first }: { members: readonly Observation[]; anchor: Observation },
  reference: Reference,
): Average {
  const { offsetHz } = reference;
  const anchor = turnedBy(first, -Math.round(aheadOf(spin, reference)(first)));
  if (members.length === 1) {
    return {
      observation: anchor,
      pulseNumbers: [anchor.pulseNumber],
      weights: [1],
      scatterTurns: [0],
    };
  }
  const frequencyHz = spinFrequencyHz(spin, anchor.time) + offsetHz;
  const ahead = aheadOf(spin, { observation: anchor, offsetHz });
  const unwrapped = members.map(ahead);
  const turns = unwrapped.map((value) => value - Math.round(value));
  const weights = clippedWeights(
    turns,
    members.map(({ errorSeconds }) => errorSeconds * frequencyHz),
  );
  const total = sum(weights);
  const meanOf = (values: number[]): number =>
    sum(values.map((value, i) => value * weights[i])) / total;

  const meanTurns = meanOf(turns);
  const meanSeconds = meanOf(members.map(({ time }) => secondsBetween(anchor.time, time)));
  const scatterTurns = turns.map((value) => value - meanTurns);
  const used = weights.filter((weight) => weight > 0).length;
  const reducedChi2 =
    (total * meanOf(scatterTurns.map((value) => value ** 2))) / Math.max(1, used - 1);
  // The observation is the pulse nearest to the mean time, so that an error in f cancels.
  const count = Math.round(meanSeconds * frequencyHz);
  const near = {
    time: addSeconds(anchor.time, count / frequencyHz),
    pulseNumber: anchor.pulseNumber + count,
  };
  const secondsPerDm = meanOf(members.map((member) => member.secondsPerDm));
  const observation: Observation = {
    toa: anchor.toa,
    mjd: anchor.mjd + meanSeconds / DAY_SECONDS,
    time: addSeconds(near.time, (ahead(near) - meanTurns) / frequencyHz),
    errorSeconds: Math.sqrt(Math.max(1, reducedChi2) / total) / frequencyHz,
    dm:
      meanOf(members.map((member) => member.dm * member.secondsPerDm)) / secondsPerDm || anchor.dm,
    secondsPerDm,
    pulseNumber: near.pulseNumber,
  };
  const pulseNumbers = members.map(({ pulseNumber }, i) => pulseNumber - Math.round(unwrapped[i]));
  return { observation, pulseNumbers, weights, scatterTurns };
}
