import { measuredEpochs } from '../analysis/analyse';
import { doubtsOf, type Candidate } from '../detect/candidate';
import type { Figure } from '../figures/figure';
import { spinDataOf, type SpinData } from '../figures/spin-data';
import { spinFigure, type SpinMarks } from '../figures/spin-figure';
import type { Solution } from '../solution/solution';
import { NOTICE_TITLES, type Noticed } from './notices';

/** What a search has to say of the whole-span figure. A glitch is sure only if a candidate with no doubts vouches for it. */
export function spinMarksOf(
  { glitches }: SpinData,
  candidates: readonly Candidate[],
  { notices, catalogueMissed = [] }: Omit<Noticed, 'marginal'>,
): SpinMarks {
  return {
    glitches: glitches.map(({ mjd, before, after }) => {
      const own = candidates.find(
        (one) => one.measurement && one.before < after && one.after > before,
      );
      return { mjd, isDoubted: !own || doubtsOf(own).length > 0 };
    }),
    // The solution carries such a span by its glitch, and so has no break there.
    breaks: candidates
      .filter(({ foundBy, measurement }) => measurement && foundBy === 'lost-connection')
      .map(({ before, after }) => [before, after]),
    notices: notices.map(({ code, start, end }) => ({ start, end, title: NOTICE_TITLES[code] })),
    catalogueMjds: [...candidates.flatMap(({ listed }) => listed ?? []), ...catalogueMissed].map(
      ({ mjd }) => mjd,
    ),
  };
}

export interface MarkedSpin {
  data: SpinData;
  marks: SpinMarks;
  figure: Figure;
}

/** The whole-span figure of a finished search, with what it was made from. */
export function markedSpin(
  solution: Solution,
  candidates: readonly Candidate[],
  noticed: Omit<Noticed, 'marginal'>,
): MarkedSpin {
  const data = spinDataOf(solution, measuredEpochs(candidates));
  const marks = spinMarksOf(data, candidates, noticed);
  return { data, marks, figure: spinFigure(data, marks) };
}
