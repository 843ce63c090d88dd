// Data that the automatic set-up cannot do justice to must end soon, and say so.

import { expect, test } from 'vitest';
import { randomWalkTurns } from '#shared/simulate/draw-noise';
import { affordable, isAffordable } from '#shared/detect/sections/auto-grid';
import { gridOver } from '#shared/detect/sections/typed-grid';
import { tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { fAt, fdotAt } from '#shared/hmm/model';
import { searchBlind } from '../support/blind';
import { describeWithShared } from '../support/needs';
import { gapsOf, loadMember, step, velaLike } from '../support/population';
import { loadSet } from '../support/pulsars';

const MISCOUNT = expect.stringContaining('turns may be miscounted');

test('a glitch in noise of a tenth of a turn a gap is said to be doubtful, and no other is', async () => {
  const random = seededRandom(3);
  const mjds = tabulate(80, (i) => 55000 + 14 * (i + random.uniform(-0.3, 0.3)));
  const warningsAt = async (sigma) => {
    const red = randomWalkTurns(gapsOf(mjds), { fdot: sigma }, seededRandom(4));
    const noiseTurns = red.map((turns) => turns + 2e-3 * random.normal());
    const errorTurns = mjds.map(() => 2e-3);
    const crab = { f0: 30, f1: -3.8e-10, mjds, errorTurns, noiseTurns, label: '' };
    const { standing, warnings } = await searchBlind(await loadMember(crab, [step(55560, 4e-6)]));
    expect(standing).not.toEqual([]);
    return warnings;
  };
  expect(await warningsAt(4e-17)).toContainEqual(MISCOUNT);
  expect(await warningsAt(4e-18)).not.toContainEqual(MISCOUNT);
});

test('an automatic grid that would take hours is cut short about zero', () => {
  const grid = gridOver([-7e-4, 2e-4, 1.6e-8], [-1e-13, 1e-11, 1e-14]);
  const gaps = tabulate(9, () => ({ seconds: 3e6, secularTurns: 0, varianceSeconds2: 1e-8 }));
  const model = { grid, gaps, sigma: 1e-16, frequencyHz: 1 };
  const cut = affordable(model);
  expect([isAffordable(model), isAffordable(cut), cut.grid.fdotCount % 2]).toEqual([
    false,
    true,
    1,
  ]);
  expect(cut.grid.fMin * fAt(cut.grid, cut.grid.fCount - 1)).toBeLessThan(0);
  expect(cut.grid.fdotMin * fdotAt(cut.grid, cut.grid.fdotCount - 1)).toBeLessThanOrEqual(0);
});

test('a σ that leaves no turns to count gives a warning, and on a large grid is refused', async () => {
  const pulsar = await loadMember(velaLike(1, 30));
  const searchOver = (hz) =>
    searchBlind(pulsar, { grid: gridOver([-hz, hz, 1e-9], [-1e-14, 1e-14, 1e-15]), sigma: 1e-9 });
  expect((await searchOver(2e-8)).warnings).toContainEqual(expect.stringContaining('smaller σ'));
  await expect(searchOver(1e-5)).rejects.toThrow(/σ = 1.0e-9.* terms in each pass.* smaller σ/);
});

test('a ToA that is weighted down by an enormous error is left out, and said to be', async () => {
  const member = velaLike(5);
  const errorTurns = member.errorTurns.with(10, 1e7);
  const pulsar = await loadMember({ ...member, errorTurns }, [step(55050.5, 1e-7)]);
  const { plan, standing } = await searchBlind(pulsar, {}, false);
  expect(plan.warnings).toEqual([
    expect.stringContaining('1 ToA with an error of over half a turn'),
  ]);
  expect(standing).toMatchObject([{ before: expect.closeTo(55050, 0) }]);
});

test('six ToAs are too few to choose a grid by, and enough for one that is given', async () => {
  const pulsar = await loadMember(velaLike(5, 6));
  await expect(searchBlind(pulsar)).rejects.toThrow(
    /a.tim: too few ToAs.* needs 7, and there are 6/,
  );
  const grid = gridOver([-2e-8, 2e-8, 1e-9], [-1e-14, 1e-14, 1e-15]);
  expect((await searchBlind(pulsar, { grid })).results).toHaveLength(1);
});

describeWithShared("without Molonglo's clock file", () => {
  test('a step of the clock is not taken for a glitch of one turn a day', async () => {
    const { plan, standing } = await searchBlind(
      await loadSet('utmost/J1452-6036-extended', { clockDir: null }),
    );
    expect(standing.map(({ before }) => before)).toEqual([expect.closeTo(58599.6, 1)]);
    expect(standing[0].measurement.timing.deltaF.value / 1.745e-6).toBeCloseTo(1, 1);
    expect(plan.notices).toContainEqual(
      expect.objectContaining({
        code: 'offset',
        text: expect.stringContaining('no change of spin'),
      }),
    );
  });
});
