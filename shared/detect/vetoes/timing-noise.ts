import { oneDecimal } from '../../base/wording';
import { isConnectedAt } from '../../solution/gaps';
import { COHERENT_THRESHOLD } from '../../solution/priors';
import type { Rival } from '../rivals';
import { supportFor } from '../support';
import { untested, type Ruling, type Subject } from './retrial';

const RIVALS: Record<Rival, string> = {
  noise: 'timing noise of any strength',
  offset: 'a step in the phase alone, as a clock or a backend makes',
  outlier: 'one outlier',
  switch: 'a switch in the spin-down rate alone',
};

/** The HMM is told how strong the noise is. The solution's evidence lets the data say. */
export function timingNoiseVeto({ solution, result: { mjds }, candidate }: Subject): Ruling {
  const { before, after, foundBy } = candidate;
  if (
    !solution ||
    !(foundBy === 'lost-connection' || isConnectedAt(solution, (before + after) / 2))
  ) {
    return untested('Too few ToAs are phase-connected here to measure the noise.');
  }
  const support = supportFor(solution, candidate);
  const threshold = COHERENT_THRESHOLD;
  if (!support) {
    return {
      result: 'vetoed',
      threshold,
      detail: 'Another glitch or an end of the data lies too near for it to be told apart.',
    };
  }
  const { lnB, rival, byGap } = support;
  const lnK = mjds.slice(1).map((end, gap) => {
    const own = byGap.filter(({ mjd }) => mjd > mjds[gap] && mjd <= end).map((one) => one.lnB);
    return Math.max(...own) > -Infinity ? Math.max(...own) : null;
  });
  return {
    result: lnB > threshold ? 'passed' : 'vetoed',
    lnK: lnB,
    threshold,
    curve: { mjds: mjds.slice(1), lnK },
    detail: `Against ${RIVALS[rival]}, the coherent scan gives ln B = ${oneDecimal(lnB)}; ${threshold} is needed.`,
  };
}
