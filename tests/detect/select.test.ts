// Model selection: the solution has the terms that the simulation was given, and no others.

import { describe, expect, test } from 'vitest';
import { wholeStepHz } from '#shared/timing/glitch';
import { step, velaLike } from '../support/population';
import {
  displaced,
  outliersOf,
  recovering,
  solved,
  toasAfter,
  whiteMember,
} from '../support/solved';

const within = (share, truth) =>
  expect.toSatisfy((value) => Math.abs(value / truth - 1) < share, `within ${share} of ${truth}`);

describe('recoveries', () => {
  test.each([
    ['none', 2e-6, []],
    ['one', 2e-6, [[3e-7, 12]]],
    ['one that speeds the pulsar up', 2e-6, [[-3e-7, 12]]],
    ['one of an anti-glitch', -2e-6, [[-3e-7, 12]]],
    [
      'two',
      2e-6,
      [
        [4e-7, 3],
        [3e-7, 25],
      ],
    ],
    [
      'two of opposite signs',
      2e-6,
      [
        [-4e-7, 3],
        [3e-7, 25],
      ],
    ],
    [
      'three',
      2e-5,
      [
        [1e-6, 1.5],
        [1e-6, 8],
        [1e-6, 40],
      ],
    ],
  ])('the evidence finds %s', async (_, lastingHz, recoveries) => {
    const { solution } = await solved(
      whiteMember(1, 160),
      recovering(55030.5, lastingHz, recoveries),
    );
    expect(toasAfter(solution)).toEqual([31]);
    const [glitch] = solution.glitches;
    expect(glitch.recoveries.map(({ tauDays }) => tauDays)).toEqual(
      recoveries.map(([, days]) => within(0.15, days)),
    );
    // The solution holds its sizes at mid-gap, which is within a few hours of the truth.
    expect(glitch.recoveries.map(({ deltaFHz }) => deltaFHz)).toEqual(
      recoveries.map(([hz]) => within(0.25, hz)),
    );
    expect(glitch.steps[1]).toEqual(within(0.02, lastingHz));
    expect([outliersOf(solution), solution.offsets, solution.breaks]).toEqual([[], [], []]);
  });

  test('one is found though it has swollen the noise by which it is proposed', async () => {
    const truth = step(55025.45, 1e-6, { deltaFdotp: -2e-14, deltaFd: -2e-7, tauDays: 8 });
    const { solution } = await solved(whiteMember(1, 80), [truth]);
    expect(solution.glitches.map(({ recoveries }) => recoveries.length)).toEqual([1]);
  });

  test('one that began before the data is modelled, and makes no glitch', async () => {
    const { solution } = await solved(whiteMember(1, 80), recovering(54995, 0, [[4e-7, 10]]));
    expect(solution.glitches).toEqual([]);
    expect(solution.earlyRecoveries).toEqual([
      { deltaFHz: within(0.1, 4e-7 * Math.exp(-0.5)), tauDays: within(0.1, 10) },
    ]);
  });

  test.each([1, 2, 3])('timing noise is not taken for one, seed %i', async (seed) => {
    const { solution } = await solved(velaLike(seed), [step(55040.5, 1e-6)]);
    expect(solution.glitches.map(({ recoveries }) => recoveries)).toEqual([[]]);
  });
});

describe('glitches', () => {
  test('a small one beside a giant, and a fall in f, each keep their own gap and size', async () => {
    const truths = [step(55020.5, 2e-5), step(55040.5, 2e-8), step(55062.5, -6e-8)];
    const { solution } = await solved(whiteMember(2, 85), truths);
    expect(toasAfter(solution)).toEqual([21, 41, 63]);
    expect(solution.glitches.map(wholeStepHz)).toEqual(
      truths.map(({ deltaFp }) => within(0.15, deltaFp)),
    );
  });

  test('one that adds six errors to each gap is found in white noise', async () => {
    const { solution } = await solved(whiteMember(1), [step(55030.5, 2e-8)]);
    expect(toasAfter(solution)).toEqual([31]);
  });
});

describe('outliers and offsets', () => {
  test('outliers of either sign are marked, at the end too, and spoil neither the glitch nor the noise', async () => {
    const turns = { 12: -0.004, 20: 0.3, 42: 0.01, 59: -0.05 };
    const { solution, fit } = await solved(
      displaced(whiteMember(4), (i) => turns[i] ?? 0),
      [step(55033.5, 2e-7)],
    );
    expect([outliersOf(solution), toasAfter(solution)]).toEqual([[12, 20, 42, 59], [34]]);
    expect(wholeStepHz(solution.glitches[0])).toEqual(within(0.01, 2e-7));
    for (const i of [12, 20, 42]) {
      expect(Math.abs(fit.surprise(i).turns - turns[i])).toBeLessThan(1e-3);
      expect(Math.sqrt(fit.surprise(i).variance)).toEqual(within(0.35, 3e-4));
    }
  });

  test('one at the first ToA is not taken for a recovery', async () => {
    const { solution } = await solved(displaced(whiteMember(4), (i) => (i === 0 ? 0.02 : 0)));
    expect([outliersOf(solution), solution.earlyRecoveries]).toEqual([[0], []]);
  });

  test.each([0.01, -0.2])(
    'a step of %d turn in the phase is an offset, and no glitch',
    async (turns) => {
      const { solution } = await solved(displaced(whiteMember(5), (i) => (i > 30 ? turns : 0)));
      expect([solution.glitches, outliersOf(solution)]).toEqual([[], []]);
      expect(solution.offsets).toEqual([
        { fromDays: expect.closeTo(55030.5, 0), turns: expect.closeTo(turns, 3) },
      ]);
    },
  );
});
