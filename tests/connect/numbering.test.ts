import { describe, expect, test } from 'vitest';
import { tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { withUnsureGapsBroken } from '#shared/connect/breaks';
import { bestFit } from '#shared/solution/best-fit';
import { renumbered } from '#shared/solution/edits';
import { wholeStepHz } from '#shared/timing/glitch';
import { filesFor, step, velaLike } from '../support/population';
import {
  displaced,
  miscounts,
  recovering,
  solved,
  toasAfter,
  whiteMember,
} from '../support/solved';

describe('every pulse is numbered rightly', () => {
  const monthly = seededRandom(2);
  test.each([
    [
      'from a par file that is out by three turns a gap',
      { ...velaLike(1, 50), parErrors: [3.5e-5, 2e-13] },
      [],
    ],
    ['through a glitch of a third of a turn a gap', velaLike(2, 50), [step(55025.4, 4e-6)]],
    ['through a fall in f', velaLike(3, 50), [step(55025.4, -2e-6)]],
    [
      'after a giant glitch whose recovery takes several turns',
      whiteMember(
        4,
        tabulate(60, (i) => 55000 + 20 * (i + monthly.uniform(-0.3, 0.3))),
      ),
      recovering(55510, 2e-5, [[1.5e-6, 30]]),
    ],
  ])('%s', async (_, member, truths) => {
    const { solution } = await solved(member, truths);
    const { pulseNumbers } = filesFor(member, truths);
    const after = member.mjds.findIndex((mjd) => mjd > truths[0]?.mjd);
    expect(toasAfter(solution)).toEqual(after < 0 ? [] : [after]);
    // Within a glitch's gap, a turn more is only another epoch.
    const sides = [solution.observations.slice(0, after), solution.observations.slice(after)];
    expect(sides.flatMap((side) => miscounts(side, pulseNumbers))).toEqual(
      member.mjds.map(() => 0),
    );
  });
});

test.each([2, 5, 6])(
  'a glitch that the beam puts some gaps late, for its recovery, is moved back, seed %i',
  async (seed) => {
    const random = seededRandom(seed);
    const mjds = tabulate(60, (i) => 55000 + 20 * (i + random.uniform(-0.3, 0.3)));
    const [member, truths] = [whiteMember(seed, mjds), recovering(55510, 2e-6, [[2e-6, 25]])];
    const { solution } = await solved(member, truths);
    expect(toasAfter(solution)).toEqual([26]);
    const after = miscounts(solution.observations.slice(26), filesFor(member, truths).pulseNumbers);
    expect(after).toEqual(mjds.slice(26).map(() => 0));
  },
);

test('a glitch in the third gap is found', async () => {
  const { solution } = await solved(whiteMember(1, 30), [step(55002.5, 2e-5)]);
  expect([solution.observations.length, toasAfter(solution)]).toEqual([30, [3]]);
});

// Going forward, the beam loses these first ToAs, for it does not yet know the spin.
test.each([
  [6, 30, 1],
  [4, 60, 1],
  [4, 60, 2],
  [4, 60, 3],
])(
  'the backward pass numbers %i ToAs %i days apart that come before dense ones, seed %i',
  async (sparse, gapDays, seed) => {
    const random = seededRandom(seed);
    const mjds = tabulate(
      30,
      (i) => 55000 + (i < sparse ? gapDays : 1) * (i - sparse + random.uniform(-0.3, 0.3)),
    );
    const member = { ...whiteMember(seed, mjds), parErrors: [3e-5, 0] };
    const { solution } = await solved(member);
    expect(miscounts(solution.observations, filesFor(member).pulseNumbers)).toEqual(
      mjds.map(() => 0),
    );
  },
);

describe('phase connection', () => {
  const holed = (days) => {
    const member = velaLike(5, 60 + days);
    const kept = (values) => values.filter((_, i) => i < 30 || i >= 30 + days);
    const { mjds, errorTurns, noiseTurns } = member;
    return {
      ...member,
      mjds: kept(mjds),
      errorTurns: kept(errorTurns),
      noiseTurns: kept(noiseTurns),
    };
  };

  test('holds across a gap in which the noise moves the phase by far less than a turn', async () => {
    const member = holed(40);
    const { solution } = await solved(member);
    expect(solution.breaks).toEqual([]);
    expect(miscounts(solution.observations, filesFor(member).pulseNumbers)).toEqual(
      member.mjds.map(() => 0),
    );
  });

  test('is broken in one in which it moves it by many, and a glitch beyond is still measured', async () => {
    const { solution } = await solved(holed(2000), [step(57045.5, 3e-7)]);
    expect([toasAfter(solution, solution.breaks), toasAfter(solution)]).toEqual([[30], [46]]);
    expect(wholeStepHz(solution.glitches[0]) / 3e-7).toBeCloseTo(1, 1);
  });

  test('is broken there even if the pulses have been given their true numbers', async () => {
    const member = holed(2000);
    const { solution } = await solved(member);
    const misses = miscounts(solution.observations, filesFor(member).pulseNumbers);
    const joined = bestFit(renumbered({ ...solution, breaks: [] }, (i) => -misses[i]));
    const broken = withUnsureGapsBroken(joined);
    expect(toasAfter(broken, broken.breaks)).toEqual([30]);
  });

  test('is lost among ToAs at random phases, and found again after them', async () => {
    const random = seededRandom(1);
    const { solution } = await solved(
      displaced(whiteMember(6, 70), (i) => (i >= 25 && i < 40 ? random.uniform(-0.5, 0.5) : 0)),
    );
    const used = solution.observations.filter(({ outlier }) => !outlier).map(({ toa }) => toa);
    expect(used.filter((toa) => toa >= 25 && toa < 40)).toEqual([]);
    // Once lost, a new start is tried at every third ToA.
    expect(used.length).toBeGreaterThanOrEqual(53);
    expect([solution.breaks.length, solution.glitches]).toEqual([1, []]);
  });

  test.each([1, 2])(
    'is never found if all the ToAs are at random phases, seed %i',
    async (seed) => {
      const random = seededRandom(seed);
      const weekly = tabulate(150, (i) => 55000 + 7 * (i + random.uniform(-0.3, 0.3)));
      const member = displaced(whiteMember(seed, weekly), () => random.uniform(-0.5, 0.5));
      await expect(solved(member)).rejects.toThrow('no ToAs are phase-connected');
    },
  );
});
