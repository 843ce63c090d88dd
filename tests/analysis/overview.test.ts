import { expect, test } from 'vitest';
import { planSections } from '#shared/analysis/plan';
import { mean, tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { toDays } from '#shared/time/mjd';
import { delayed, simulatedRows, timOf } from '../solution/export-support';
import { describeWithShared } from '../support/needs';
import { loadMember } from '../support/population';
import { loadSet, loadText } from '../support/pulsars';
import { PAR } from '../support/samples';
import { displaced, whiteMember } from '../support/solved';

test('ToAs that cannot be numbered have no residual, and those on both sides have their own', async () => {
  const random = seededRandom(1);
  const member = displaced(whiteMember(6, 70), (i) =>
    i >= 25 && i < 40 ? random.uniform(-0.5, 0.5) : 0,
  );
  const { residualSeconds, sessionOf } = planSections(await loadMember(member), [{}]);
  expect(residualSeconds.slice(26, 39)).toEqual(tabulate(13, () => null));
  for (const [first, end] of [
    [0, 25],
    [43, 70],
  ]) {
    expect(sessionOf.slice(first, end)).not.toContain(-1);
    // Late is positive, and the spin that is fitted takes up a few of the values.
    const misses = residualSeconds
      .slice(first, end)
      .map((seconds, k) => seconds * member.f0 + member.noiseTurns[first + k]);
    expect(Math.sqrt(mean(misses.map((turns) => turns ** 2)))).toBeLessThan(
      0.7 * member.errorTurns[0],
    );
  }
});

test("a band's delay can be read back, though the solution has taken it out", async () => {
  const bands = [1400, 700].map((freqMhz) => ({ freqMhz, errorUs: 50 }));
  const rows = (await simulatedRows(PAR, { bands })).map((row, i) => delayed(row, (i % 2) * 3e-3));
  const { residualSeconds, bandSeconds } = planSections(await loadText(PAR, timOf(rows)), [{}]);
  const lag = (seconds: number[]) => 2 * mean(seconds.map((one, i) => (i % 2 ? one : -one)));
  expect(lag(residualSeconds)).toBeCloseTo(0, 4);
  expect(lag(bandSeconds)).toBeCloseTo(3e-3, 4);
});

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
