import { describe, expect, test } from 'vitest';
import { mean, tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { powerLawSeconds, randomWalkTurns } from '#shared/simulate/draw-noise';
import { YEAR_SECONDS } from '#shared/time/mjd';
import { loadText } from '../support/pulsars';
import { PAR, simulatedTim } from '../support/simulated';

describe('the simulator', () => {
  test('leaves white residuals of the stated size once the par file has the glitch', async () => {
    const glitches = [
      { mjd: 58100, deltaFp: 2e-5, deltaFdotp: -8e-14, deltaFd: 2e-7, tauDays: 25 },
    ];
    const bands = [635, 950].map((freqMhz) => ({ freqMhz, errorUs: 30 }));
    const tim = await simulatedTim({ spansMjd: [[58000, 58400]], sigma: 0, glitches, bands });
    const terms = 'GLEP_1 58100\nGLF0_1 2e-5\nGLF1_1 -8e-14\nGLF0D_1 2e-7\nGLTD_1 25';
    const { toas } = await loadText(PAR + terms, tim);
    const offset = mean(toas.map((toa) => toa.residualSeconds));
    const chi2 = mean(
      toas.map((toa) => ((toa.residualSeconds - offset) / toa.errorUs / 1e-6) ** 2),
    );
    // Three standard deviations for 800 ToAs.
    expect(Math.abs(chi2 - 1)).toBeLessThan(3 * Math.sqrt(2 / 800));
  });

  describe.each([
    ['fdot', 1e-18, (t) => t ** 5 / 20],
    ['f', 1e-12, (t) => t ** 3 / 3],
  ])('draws a walk in %s whose phase has the right variance', (walk, sigma, growth) => {
    test.each([1, 7])('in %i steps', (steps) => {
      const random = seededRandom(3);
      const gaps = tabulate(steps, () => 8.64e6 / steps);
      const variance = mean(
        tabulate(4000, () => randomWalkTurns(gaps, { [walk]: sigma }, random)[steps] ** 2),
      );
      expect(Math.abs(variance / (sigma ** 2 * growth(8.64e6)) - 1)).toBeLessThan(
        3 * Math.sqrt(2 / 4000),
      );
    });
  });

  test('draws power-law noise whose variance is the sum of its spectrum', () => {
    const random = seededRandom(4);
    const seconds = tabulate(40, (i) => (i * 2 * YEAR_SECONDS) / 40);
    const law = { log10A: -10, beta: 4, spanSeconds: 2 * YEAR_SECONDS };
    const variance = mean(tabulate(2000, () => powerLawSeconds(seconds, law, random)[7] ** 2));
    // Σ (k/2)^−4 / 2 is 8 ζ(4).
    const years2 = ((1e-20 / (12 * Math.PI ** 2)) * 8 * Math.PI ** 4) / 90;
    expect(Math.abs(variance / (years2 * YEAR_SECONDS ** 2) - 1)).toBeLessThan(
      3 * Math.sqrt(2 / 2000),
    );
  });
});
