import { doubtsOf, type Candidate } from '../detect/candidate';
import { stands } from '../project/reviews';
import type { ParRemarks } from '../solution/par-text';
import { doubtText } from './doubt-text';
import { remarksOf, remarkText, type Noticed } from './notices';

/** The notices, and the doubts of the candidates that stand, as the exported par file gives them. */
export function parRemarks(candidates: readonly Candidate[], { notices }: Noticed): ParRemarks {
  return {
    opening: remarksOf({ notices, marginal: [] }).map((notice) => `Notice: ${remarkText(notice)}`),
    candidates: candidates
      .filter(({ status, verdict = null }) => stands(status, verdict))
      .map((candidate) => {
        const { measurement, glitchMjd, before, after } = candidate;
        const about = `Doubt, MJD ${before.toFixed(1)} to ${after.toFixed(1)}`;
        return {
          mjd: measurement?.epochMjd ?? glitchMjd ?? (before + after) / 2,
          texts: doubtsOf(candidate).map((doubt) => `${about}: ${doubtText(doubt)}`),
        };
      }),
  };
}
