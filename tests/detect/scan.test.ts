// The scan's odds come from one pass of the smoother. A fit with the term in it is the long way round.

import { expect, test } from 'vitest';
import { logAdd } from '#shared/base/log-space';
import { proposeFromScan } from '#shared/detect/additions';
import { Judge } from '#shared/detect/judge';
import { CoherentScan } from '#shared/detect/scan';
import { withGlitch, withOffset, withOutliers, withoutGlitch } from '#shared/solution/edits';
import { Fit } from '#shared/solution/fit';
import { gapsBetween } from '#shared/solution/gaps';
import { step, velaLike } from '../support/population';
import { outliersOf, solved, toasAfter, whiteMember } from '../support/solved';

test.each([12, 25, 40])(
  'the odds of each term at ToA %i are those of a fit with it',
  async (at) => {
    const { solution } = await solved(velaLike(1, 50));
    const fit = new Fit(solution);
    const scan = new CoherentScan(fit);
    const gain = (edited) => new Fit(edited).lnEvidence - fit.lnEvidence;
    const { rise, fall } = scan.glitch(at);
    expect(logAdd(rise, fall)).toBeCloseTo(gain(withGlitch(solution, at)), 1);
    expect(scan.offset(at)).toBeCloseTo(gain(withOffset(solution, { gap: at })), 1);
    expect(scan.outlier(at)).toBeCloseTo(gain(withOutliers(solution, (i) => i === at)), 1);
  },
);

test('the gaps between two observations leave out both', async () => {
  const { solution } = await solved(whiteMember(1, 20));
  expect(gapsBetween(solution, 4, 8)).toEqual([5, 6, 7]);
  expect(gapsBetween(solution, 4, 5)).toEqual([]);
  expect(gapsBetween(solution, 0, 20)).toHaveLength(19);
});

test('the ToAs that a missing glitch displaces are not made outliers', async () => {
  const { solution } = await solved(whiteMember(1), [step(55030.5, 1e-7)]);
  const judge = new Judge(new Fit(withoutGlitch(solution, 31)));
  proposeFromScan(judge);
  expect([toasAfter(judge.solution), outliersOf(judge.solution)]).toEqual([[31], []]);
});
