import { doubtsOf, type Candidate } from '../detect/candidate';
import type { SpinData } from '../figures/spin-data';
import type { SpinMarks } from '../figures/spin-figure';
import { NOTICE_TITLES, type Noticed } from './notices';

/** What a search has to say of the whole-span figure. A glitch is sure only if a candidate with no doubts vouches for it. */
export function spinMarksOf(
  { glitches }: SpinData,
  candidates: readonly Candidate[],
  { notices }: Pick<Noticed, 'notices'>,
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
  };
}
