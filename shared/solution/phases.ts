// The solution's phase at its observations and ToAs, part by part.
import { sum } from '../base/numbers';
import { glitchTurns } from '../timing/glitch';
import { fitSpin } from '../timing/spin-fit';
import type { Spin } from '../timing/spin';
import { averaged, type Average } from './average';
import { isOffsetBy } from './design';
import type { Fit } from './fit';
import { stepsOf } from './gaps';
import { layoutOf } from './layout';
import type { Batch, Sessions } from './sessions';
import type { FittedObservation, Solution } from './solution';
import { spinHistoryOf } from './spin-history';
import { waveTurns } from './wave';

/** The turns by which the changed parameters, the offsets and the wave move an observation. */
export function delayTurns(
  { parameters, offsets, wave }: Pick<Solution, 'parameters' | 'offsets' | 'wave'>,
  observation: FittedObservation,
): number {
  return (
    sum(parameters.map(({ change, place }) => change * observation.derivatives[place])) +
    (wave ? waveTurns(wave, observation.mjd) : 0) +
    sum(offsets.map((offset) => (isOffsetBy(offset, observation) ? offset.turns : 0)))
  );
}

/** How far each observation is ahead of all the solution but its spin: that spin, and the noise. */
export function spinAndNoiseTurns(solution: Solution): number[] {
  const { turns } = layoutOf(solution);
  const steps = stepsOf(solution);
  return solution.observations.map(
    (one, i) => turns[i] - delayTurns(solution, one) - glitchTurns(steps, one.time),
  );
}

/** A batch of ToAs, numbered by the observation that it became. */
export interface NumberedBatch extends Batch, Average {
  /** That observation's place in the solution. */
  index: number;
}

export function* numberedBatches({ days }: Sessions, fit: Fit): Generator<NumberedBatch> {
  const { parSpin, observations } = fit.solution;
  const places = new Map(observations.map(({ toa }, i) => [toa, i]));
  const { offsetHz } = spinHistoryOf(fit);
  for (const batch of days.flatMap(({ batches }) => batches)) {
    const index = places.get(batch.anchor.toa);
    if (index === undefined) continue;
    const reference = { observation: observations[index], offsetHz: offsetHz[index] };
    yield Object.assign(averaged(parSpin, batch, reference), batch, { index });
  }
}

/** The spin that takes up what it can of some turns, at observations that count alike. */
export function spinThrough(
  spin: Spin,
  observations: readonly Pick<FittedObservation, 'time'>[],
  aheadTurns: readonly number[],
): ReturnType<typeof fitSpin> {
  const points = observations.map(({ time }, i) => ({
    time,
    residualTurns: -aheadTurns[i],
    errorTurns: 1,
  }));
  return fitSpin(spin, points);
}
