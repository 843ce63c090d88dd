// What the user has fixed is obeyed, even against the evidence.

import { expect, test } from 'vitest';
import { toDays } from '#shared/time/mjd';
import { filesFor, step } from '../support/population';
import { miscounts, recovering, solved, toasAfter, whiteMember } from '../support/solved';

const MEMBER = whiteMember(1);

test('a pinned glitch stays at its epoch, where the data have none', async () => {
  const { solution } = await solved(MEMBER, [], { pins: { glitches: [{ mjd: 55025.4 }] } });
  expect(solution.glitches.map(({ epoch }) => toDays(epoch))).toEqual([55025.4]);
});

test('a pinned glitch is not moved to the gap that fits better', async () => {
  const pins = { glitches: [{ mjd: 55031.5 }] };
  const { solution } = await solved(MEMBER, [step(55030.5, 4e-8)], { pins });
  expect(toasAfter(solution)).toContain(32);
});

test.each([[[]], [[8]], [[3, 15]]])(
  'a glitch has just the decay times %j that are pinned',
  async (tausDays) => {
    const truths = recovering(55020.5, 1e-6, [[4e-7, 6]]);
    const { solution } = await solved(MEMBER, truths, {
      pins: { glitches: [{ mjd: 55020.5, tausDays }] },
    });
    const pinned = solution.glitches.find(({ epoch }) => toDays(epoch) === 55020.5);
    expect(pinned.recoveries.map(({ tauDays }) => tauDays)).toEqual(tausDays);
  },
);

test('a recovery is sized rightly at a pinned decay time, and found where only the epoch is pinned', async () => {
  const truths = recovering(55020.5, 1e-6, [[4e-7, 6]]);
  for (const pin of [{ tausDays: [6] }, {}]) {
    const { solution } = await solved(MEMBER, truths, {
      pins: { glitches: [{ mjd: 55020.5, ...pin }] },
    });
    expect(solution.glitches.map(({ recoveries }) => recoveries)).toEqual([
      [{ deltaFHz: expect.closeTo(4e-7, 7.3), tauDays: expect.closeTo(6, -0.3) }],
    ]);
  }
});

test.each([6e-8, 2e-6])(
  'a gap that is pinned to have no glitch has none, though one of %d Hz is there',
  async (hz) => {
    const truths = [step(55030.5, hz)];
    expect(toasAfter((await solved(MEMBER, truths)).solution)).toEqual([31]);
    const { solution } = await solved(MEMBER, truths, { pins: { noGlitchMjds: [55030.5] } });
    expect(toasAfter(solution)).not.toContain(31);
  },
);

test.each([
  ['quiet data', []],
  ['a glitch', [step(55030.5, 2e-6)]],
])('a pinned break stays one, in %s', async (_, truths) => {
  const { solution } = await solved(MEMBER, truths, { pins: { breakMjds: [55030.5] } });
  expect([toasAfter(solution, solution.breaks), solution.glitches]).toEqual([[31], []]);
});

test.each([2, -1])('a gap keeps the %i turns more that are pinned on it', async (turns) => {
  const { solution } = await solved(MEMBER, [], { pins: { turns: [{ mjd: 55030.5, turns }] } });
  expect(miscounts(solution.observations, filesFor(MEMBER).pulseNumbers)).toEqual(
    MEMBER.mjds.map((_, i) => (i > 30 ? turns : 0)),
  );
});

test('F2 is fitted unless it is fixed', async () => {
  // A cubic of 0.03 turn at the ends, which timing noise must take up if F2 may not.
  const noiseTurns = MEMBER.noiseTurns.map(
    (turns, i) => turns + 0.03 * ((MEMBER.mjds[i] - 55030) / 30) ** 3,
  );
  const free = await solved({ ...MEMBER, noiseTurns });
  const fixed = await solved({ ...MEMBER, noiseTurns }, [], { pins: { fix: ['F2'] } });
  expect(
    free.fit.gls.coefficients[free.fit.design.f2] / ((6 * 0.03) / (30 * 86400) ** 3),
  ).toBeCloseTo(1, 1);
  expect(fixed.fit.design.f2).toBeNull();
  expect(fixed.solution.noise.walks.fdot).toBeGreaterThan(2 * free.solution.noise.walks.fdot);
});
