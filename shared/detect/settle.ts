// Brings the solution into line with the verdicts on its candidates.
import { argMax } from '../base/numbers';
import { recounts } from '../connect/recount';
import { bestFit } from '../solution/best-fit';
import {
  glitchIn,
  withBreak,
  withGlitch,
  withGlitchMoved,
  withoutGlitch,
  withRecoveries,
} from '../solution/edits';
import { Fit } from '../solution/fit';
import { barredToGlitch, gapAtMjd, gapOf, glitchPinOf, roomForGlitch } from '../solution/gaps';
import { layoutOf } from '../solution/layout';
import type { FitOptions } from '../solution/measurement';
import type { Solution } from '../solution/solution';
import { mjdFromDays, toDays } from '../time/mjd';
import type { Candidate } from './candidate';
import { furtherRecovery } from './recoveries';

export type Placing = Pick<Candidate, 'glitchMjd' | 'before' | 'after'>;

function likeliest(solutions: readonly Solution[]): Solution {
  const fits = solutions.map((solution) => bestFit(solution));
  return fits[argMax(fits.map(({ lnEvidence }) => lnEvidence))].solution;
}

/** The gap of the glitch that a candidate is, if the solution has it. */
function ownGap(solution: Solution, { glitchMjd }: Placing): number | null {
  const gap = glitchMjd === null ? null : gapOf(solution, { epoch: mjdFromDays(glitchMjd) });
  return gap !== null && glitchIn(solution, gap) ? gap : null;
}

/** The solution with a candidate's glitch between that candidate's dates. Null if there is no room for it. */
export function withCandidate(
  solution: Solution,
  candidate: Placing,
): { solution: Solution; gap: number } | null {
  const { mjds } = layoutOf(solution);
  const { before, after } = candidate;
  const [own, gap] = [ownGap(solution, candidate), gapAtMjd(solution, (before + after) / 2)];
  if (own !== null && mjds[own] > before && mjds[own - 1] < after) return { solution, gap: own };
  if (gap === null) return null;
  if (glitchIn(solution, gap)) return { solution, gap };
  const bridge = solution.breaks.find((one) => toDays(one.epoch) === candidate.glitchMjd);
  if (bridge) return { solution: withGlitch(solution, gap, bridge), gap };
  const cleared = own === null ? solution : withoutGlitch(solution, own);
  if (!roomForGlitch(cleared)(gap)) return null;
  if (own === null) return { solution: withGlitch(solution, gap), gap };
  const day = candidate.glitchMjd as number;
  const recounted = [...recounts(new Fit(solution), [day, day])].filter(
    (one) => one.gap === gap && one.solution.observations.length === solution.observations.length,
  );
  const moved = [withGlitchMoved(solution, own, gap), ...recounted.map((one) => one.solution)];
  return { solution: likeliest(moved), gap };
}

/** With the terms that the user asks of the glitch in a gap. */
export function withFitOptions(
  start: Solution,
  gap: number,
  { recovery, secondDerivative }: FitOptions,
): Solution {
  const glitch = glitchIn(start, gap);
  if (!glitch) return start;
  let solution = start;
  if (secondDerivative && glitch.steps.length === 3) {
    solution = withGlitch(solution, gap, { ...glitch, steps: [...glitch.steps, 0] });
  }
  if (recovery === undefined || recovery === glitch.recoveries.length > 0) return solution;
  const fit = new Fit(solution);
  return withRecoveries(
    fit.solution,
    gap,
    (recovery && furtherRecovery(fit, gap)?.recoveries) || [],
  );
}

/** A glitch that is refused may be so large that the phase cannot be connected without it. */
function withGlitchRefused(solution: Solution, gap: number): Solution {
  const glitch = glitchIn(solution, gap);
  if (!glitch || glitchPinOf(solution, glitch)) return solution;
  return likeliest([withoutGlitch(solution, gap), withBreak(solution, gap)]);
}

export interface Ruled extends Placing {
  stands: boolean;
  fit: FitOptions;
}

/** With the candidates that stand, and without those that do not. `refusedMjds` are in gaps that may hold none. */
export function settled(
  start: Solution,
  candidates: readonly Ruled[],
  refusedMjds: readonly number[] = [],
): Solution {
  let solution = start;
  const standing = candidates.filter(({ stands }) => stands);
  const kept = standing.map((candidate) => ownGap(start, candidate));
  const refused = [
    ...candidates.map((candidate) => ownGap(start, candidate)),
    ...refusedMjds.map((mjd) => gapAtMjd(start, mjd)),
  ];
  for (const gap of refused) {
    if (gap !== null && !kept.includes(gap)) solution = withGlitchRefused(solution, gap);
  }
  for (const candidate of standing) {
    const placed = withCandidate(solution, candidate);
    // A large glitch that the user deletes leaves a break, whose step is a candidate again.
    if (!placed || barredToGlitch(solution)(placed.gap)) continue;
    solution = withFitOptions(placed.solution, placed.gap, candidate.fit);
  }
  return solution === start ? start : bestFit(solution).solution;
}
