import { add, splitWhole, subtract } from '../../base/double-double';
import { defaultSigma, type Gap, type Model } from '../../hmm/model';
import type { Observation, Secular } from '../../solution/observation';
import { secondsBetween } from '../../time/mjd';
import { glitchTurns } from '../../timing/glitch';
import { spinFrequencyHz, spinTurns } from '../../timing/spin';

export interface SecularGaps {
  gaps: Gap[];
  /** The whole turns of the secular model that each gap's `secularTurns` leaves out. */
  wholeTurns: number[];
}

export function secularGaps(
  { spin, glitches = [] }: Secular,
  observations: readonly Observation[],
): SecularGaps {
  const turns = observations.map(({ time }) =>
    add(spinTurns(spin, time), [glitchTurns(glitches, time), 0]),
  );
  const parts = turns.slice(1).map((end, n) => splitWhole(subtract(end, turns[n])));
  return {
    gaps: parts.map(({ fraction }, n) => ({
      seconds: secondsBetween(observations[n].time, observations[n + 1].time),
      secularTurns: fraction,
      varianceSeconds2: observations[n].errorSeconds ** 2 + observations[n + 1].errorSeconds ** 2,
    })),
    wholeTurns: parts.map(({ whole }) => whole),
  };
}

/** All of an HMM but its data. Without a σ it takes the grid's default. */
export type ModelSettings = Pick<Model, 'grid' | 'walk' | 'mirrored'> & { sigma?: number };

export function modelOf(
  secular: Secular,
  observations: readonly Observation[],
  settings: ModelSettings,
): Model {
  const { grid, walk = 'fdot', mirrored = false } = settings;
  const { gaps } = secularGaps(secular, observations);
  const frequencyHz = spinFrequencyHz(secular.spin, observations[0].time);
  const sigma = settings.sigma ?? defaultSigma(grid, gaps, walk);
  return { grid, sigma, walk, mirrored, frequencyHz, gaps };
}
