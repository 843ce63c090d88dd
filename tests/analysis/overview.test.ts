import { expect, test } from 'vitest';
import { planSections } from '#shared/analysis/plan';
import { toDays } from '#shared/time/mjd';
import { describeWithShared } from '../support/needs';
import { loadSet } from '../support/pulsars';

describeWithShared('the overview', () => {
  test('a masked ToA keeps its residual, on both sides of a glitch', async () => {
    const pulsar = await loadSet('utmost/J1452-6036-extended');
    const masked = [20, 150, 270];
    const [before, after] = [{}, { masked }].map(
      (preparation) => planSections(pulsar, [{}], preparation).residualSeconds,
    );
    // Masking moves the fitted spin, and so every residual by a smooth amount: the neighbours show how much.
    const moved = (toa: number) => (after[toa] ?? NaN) - before[toa];
    const day = (toa: number) => toDays(pulsar.toas[toa].bat);
    for (const toa of masked) {
      const share = (day(toa) - day(toa - 1)) / (day(toa + 1) - day(toa - 1));
      expect(moved(toa)).toBeCloseTo((1 - share) * moved(toa - 1) + share * moved(toa + 1), 4);
    }
  });
});
