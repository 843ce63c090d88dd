import { expect, test } from 'vitest';
import { analyse, measuredEpochs } from '#shared/analysis/analyse';
import { chooseDm } from '#shared/dm/fit';
import { planSections } from '#shared/analysis/plan';
import { gridOver } from '#shared/detect/sections/typed-grid';
import { exported, solutionTim } from '#shared/solution/files';
import { extent, mean } from '#shared/base/numbers';
import { toDays } from '#shared/time/mjd';
import { loadPulsar } from '#shared/timing/pulsar';
import { describeWithShared } from '../support/needs';
import { CLOCK_DIR } from '../support/paths';
import { bundledData, loadSet } from '../support/pulsars';

/** Searches, writes the solution, and reads it back as residuals in turns. */
async function readBack(set: string, setUp = {}, applyDm = false) {
  const pulsar = await loadSet(set);
  const preparation = applyDm ? { dm: chooseDm(planSections(pulsar, [setUp]).dmPoints).model } : {};
  const plan = planSections(pulsar, [setUp], { ...preparation, blind: true });
  const { candidates, solution } = await analyse(plan);
  const written = exported(pulsar, plan.sessions, solution, measuredEpochs(candidates));
  const { toas, model } = await loadPulsar(
    { par: written.par, tim: { name: 'a.tim', text: solutionTim(pulsar, written), includes: [] } },
    await bundledData({ clockDir: CLOCK_DIR }),
  );
  const { spin, glitches } = model;
  const sorted = toas.toSorted((a, b) => toDays(a.bat) - toDays(b.bat));
  const turns = sorted.map(({ residualSeconds }) => residualSeconds * spin.series[0][0]);
  const [low, high] = extent(turns);
  const misses = sorted.map(
    (toa, i) => (turns[i] - mean(turns)) / spin.series[0][0] / (toa.errorUs * 1e-6),
  );
  return {
    par: written.par.text,
    glitches,
    count: toas.length,
    outliers: written.pulseNumbers.filter(
      (number, toa) => number === null && plan.sessionOf[toa] >= 0,
    ).length,
    spanTurns: high - low,
    chi2: mean(misses.map((miss) => miss ** 2)),
  };
}

describeWithShared('a search, written out and read back', () => {
  test.each([
    ['vela-1999', false, 237, 1],
    ['in-recovery', false, 215, 2],
    ['dm-kink', true, 3120, 0],
  ])('%s leaves little more than its white noise', async (name, applyDm, count, glitches) => {
    const back = await readBack(`synthetic/${name}`, {}, applyDm);
    expect(back.count).toBe(count);
    expect(back.glitches).toHaveLength(glitches);
    // Red noise stays in. One miscounted turn would make this 1e3 or more.
    expect(back.chi2).toBeLessThan(3);
  });

  test('J1452-6036 is timed as well as by its published par file', async () => {
    const back = await readBack('utmost/J1452-6036-extended', { fromMjd: 58300 });
    const [{ steps, recoveries }] = back.glitches;
    const fraction = (steps[1] + (recoveries[0]?.deltaFHz ?? 0)) / 6.45194;
    expect(Math.abs(fraction / 270.6e-9 - 1)).toBeLessThan(0.01);
    const { toas } = await loadSet('utmost/J1452-6036-extended');
    const published = toas.filter(({ bat }) => toDays(bat) >= 58300);
    const [low, high] = extent(published.map(({ residualSeconds }) => residualSeconds * 6.45194));
    // Outliers are written as comments.
    expect(back.count + back.outliers).toBe(published.length);
    expect(back.outliers).toBeLessThan(0.02 * published.length);
    expect(back.spanTurns).toBeLessThan(1.2 * (high - low));
  });

  test.each([
    ['no set-up', {}],
    [
      'a grid that holds only its alias',
      { grid: gridOver([-4e-7, 1.2e-6, 4e-9], [-1e-13, 1e-13, 5e-15]) },
    ],
  ])("J1709-4429's pulses are numbered for its true size, with %s", async (_, setUp) => {
    const back = await readBack('utmost/J1709-4429', { ...setUp, fromMjd: 57800 });
    const [{ steps, recoveries }] = back.glitches;
    expect(Math.abs(steps[1] + (recoveries[0]?.deltaFHz ?? 0) - 23.7e-6)).toBeLessThan(0.2e-6);
    // The two sizes part by two turns a day.
    expect(back.spanTurns).toBeLessThan(0.5);
  });

  test('years without ToAs, which hide a giant glitch, give its size', async () => {
    const back = await readBack('synthetic/vela-24yr', { fromMjd: 46450, toMjd: 48020 });
    expect(back.glitches).toHaveLength(1);
    const [epoch, deltaF, deltaFdot] = ['GLEP', 'GLF0', 'GLF1'].map((key) =>
      Number(new RegExp(`^${key}_1 +(\\S+)`, 'm').exec(back.par)[1]),
    );
    // The epoch is unknown, so the step is carried to the true one.
    expect((deltaF + deltaFdot * (47519.8 - epoch) * 86400) / 1.996e-5).toBeCloseTo(1, 1);
    expect(back.spanTurns).toBeLessThan(0.05);
  });
});
