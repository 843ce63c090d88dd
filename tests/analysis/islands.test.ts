import { expect, test } from 'vitest';
import { analyse } from '#shared/analysis/analyse';
import { planSections } from '#shared/analysis/plan';
import { tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { doubtsOf } from '#shared/detect/candidate';
import { wholeStepHz } from '#shared/timing/glitch';
import { loadMember, step } from '../support/population';
import { solved, toasAfter, whiteMember } from '../support/solved';

function monthly(seed: number) {
  const random = seededRandom(seed);
  const mjds = tabulate(50, (i) => 55000 + 25 * i + random.uniform(-9, 9));
  const before = (toa: number) => (mjds[toa - 1] + mjds[toa]) / 2;
  return { member: { ...whiteMember(seed, mjds), f0: 5, f1: -1e-13 }, before };
}

test.each([4, 5, 6])('four sessions between two glitches are numbered (%i)', async (seed) => {
  const { member, before } = monthly(seed);
  const { solution } = await solved(member, [step(before(25), 1.2e-5), step(before(29), 1e-7)]);
  expect([solution.unnumbered, solution.breaks]).toEqual([[], []]);
  expect(toasAfter(solution)).toEqual([25, 29]);
  expect(solution.glitches.map(wholeStepHz)).toEqual([
    expect.closeTo(1.2e-5, 8),
    expect.closeTo(1e-7, 8),
  ]);
});

test.each([2, 48])('a glitch two ToAs from an end is a doubted candidate (%i)', async (toa) => {
  const { member, before } = monthly(4);
  const plan = planSections(await loadMember(member, [step(before(toa), 1.5e-6)]), [{}]);
  const { candidates } = await analyse(plan);
  const standing = candidates.filter(({ status }) => status !== 'vetoed');
  expect(standing.map(({ after }) => after)).toEqual([expect.closeTo(member.mjds[toa], 3)]);
  expect(doubtsOf(standing[0])).toContainEqual({
    code: 'size',
    text: expect.stringMatching(/Only 2 sessions/),
  });
  expect(plan.notices.map(({ code }) => code)).not.toContain('spin-down-change');
});
