import { expect, test } from 'vitest';
import { planSections } from '#shared/analysis/plan';
import { predicted, predictionSdTurns } from '#shared/analysis/prediction';
import { mean } from '#shared/base/numbers';
import { loadText } from '../support/pulsars';
import { PAR, simulatedTim } from '../support/simulated';

test('pulses four days ahead miss their prediction by as much as it says', async () => {
  const tim = await simulatedTim({ spansMjd: [[58000, 58400]], sigma: 3e-18, glitches: [] });
  const { solution } = planSections(await loadText(PAR, tim), [{}]);
  const { observations } = solution;
  const sigmas = [];
  for (let end = 40; end + 4 < observations.length; end += 4) {
    const earlier = { ...solution, observations: observations.slice(0, end) };
    const later = observations[end + 3];
    const { observation, turns, sdTurns } = predicted(earlier, {
      ...later,
      pulseNumber: later.pulseNumber + 7,
    });
    expect(observation.pulseNumber).toBe(later.pulseNumber);
    const last = observations[end - 1];
    const alike = predicted(earlier, { ...later, errorSeconds: last.errorSeconds });
    expect(predictionSdTurns(earlier, later.mjd - last.mjd) / alike.sdTurns).toBeCloseTo(1, 3);
    sigmas.push(turns / sdTurns);
  }
  // The rms of 90 draws has a standard deviation of 0.075.
  expect(Math.abs(Math.sqrt(mean(sigmas.map((z) => z * z))) - 1)).toBeLessThan(0.25);
});
