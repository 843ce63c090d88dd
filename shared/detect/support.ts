import { logSum } from '../base/log-space';
import { argMax } from '../base/numbers';
import { remembered } from '../base/remembered';
import { bestFit } from '../solution/best-fit';
import { gapOfOffset, glitchIn } from '../solution/edits';
import { gapsNear } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import { COHERENT_THRESHOLD } from '../solution/priors';
import type { Solution } from '../solution/solution';
import { NEAR_GAPS, Surroundings, type Rival } from './rivals';
import { withCandidate, type Placing } from './settle';

export interface Support {
  /** The log Bayes factor for a glitch near the candidate, against all its rivals together. */
  lnB: number;
  /** What else explains the phases best. */
  rival: Rival;
  /** Its share of that in each gap nearby, by the date at which the gap ends. */
  byGap: { mjd: number; lnB: number }[];
}

/** The HMM may answer an outlier or an offset with a jump this many gaps from it. */
export const BLAME_GAPS = 3;

// Each of a solution's candidates needs this.
const bestFitOf = remembered((solution: Solution) => bestFit(solution));

/** What the solution has near a gap, in place of a glitch. */
function termNear(solution: Solution, gap: number): Rival {
  const near = gapsNear(solution, gap, BLAME_GAPS);
  if (solution.offsets.some((offset) => near.includes(gapOfOffset(solution, offset) ?? -1))) {
    return 'offset';
  }
  return solution.observations
    .slice(near[0] - 1, near[near.length - 1] + 1)
    .some(({ outlier }) => outlier)
    ? 'outlier'
    : 'noise';
}

/** What the solution's evidence says of a candidate. Null if another glitch, or an end, leaves it no room. */
export function supportFor(solution: Solution, candidate: Placing): Support | null {
  const placed = withCandidate(solution, candidate);
  if (!placed) return null;
  const { gap } = placed;
  const isNew = !glitchIn(solution, gap);
  if (candidate.glitchMjd === null && !isNew) return null;
  const fit = bestFitOf(placed.solution);
  // A jump that the solution lacks is not borne out by something else further off.
  const surroundings = new Surroundings(fit.solution, gap, isNew ? BLAME_GAPS : NEAR_GAPS);
  const rivals =
    candidate.glitchMjd === null
      ? [{ name: termNear(solution, gap), fit: bestFitOf(solution) }]
      : surroundings.rivals();
  const names: Rival[] = [...rivals.map(({ name }) => name), 'switch'];
  const lnRivals = [
    ...rivals.map((rival) => rival.fit.lnEvidence),
    fit.lnEvidence + surroundings.lnSwitch,
  ];
  const lnOwn = fit.lnEvidence - logSum(lnRivals) + COHERENT_THRESHOLD;
  const { mjds } = layoutOf(solution);
  return {
    lnB: lnOwn + surroundings.lnAnyGap,
    rival: names[argMax(lnRivals)],
    byGap: surroundings.gaps.map((near, n) => ({
      mjd: mjds[near],
      lnB: lnOwn + surroundings.lnOdds[n],
    })),
  };
}
