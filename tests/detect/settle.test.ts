// The solution follows the verdicts on its candidates.

import { expect, test } from 'vitest';
import { planSections } from '#shared/analysis/plan';
import { settled } from '#shared/detect/settle';
import { bestFit } from '#shared/solution/best-fit';
import { withBreak } from '#shared/solution/edits';
import { loadMember, step } from '../support/population';
import { toasAfter, whiteMember } from '../support/solved';

const MEMBER = whiteMember(1);

async function planned(...sizesHz) {
  const truths = sizesHz.map((hz, n) => step(55020.5 + 20 * n, hz));
  return planSections(await loadMember(MEMBER, truths), [{}]);
}
const ruled = (glitches, ...stands) =>
  glitches.map((glitch, n) => ({ ...glitch, stands: stands[n], fit: {} }));

test('a small glitch that is refused is left to the noise, and its neighbour stays', async () => {
  const { solution, glitches } = await planned(1e-6, 2.5e-8);
  expect(toasAfter(solution)).toEqual([21, expect.toBeOneOf([40, 41, 42])]);
  const after = settled(solution, ruled(glitches, true, false));
  expect([toasAfter(after), after.breaks]).toEqual([[21], []]);
});

test('a giant glitch that is refused leaves a break in phase connection', async () => {
  const { solution, glitches } = await planned(2e-5);
  const after = settled(solution, ruled(glitches, false));
  expect([after.glitches, toasAfter(after, after.breaks)]).toEqual([[], [21]]);
});

test('a glitch explains its gap better than a break does', async () => {
  const { solution } = await planned(1e-6);
  expect(bestFit(withBreak(solution, 21)).lnEvidence).toBeLessThan(bestFit(solution).lnEvidence);
});

test('a candidate that stands is added where the solution had none', async () => {
  const { solution } = await planned();
  const candidate = { glitchMjd: null, before: MEMBER.mjds[30], after: MEMBER.mjds[31] };
  expect(toasAfter(settled(solution, ruled([candidate], true)))).toEqual([31]);
});
