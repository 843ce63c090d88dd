import type { GlitchHistory } from '../figures/population-figures';
import { isStanding, type SurveyRow } from './row';

/** Its candidates that stand and have a size. */
export function glitchHistoryOf({
  pulsar,
  candidates,
  sections,
  deltaF90,
}: Pick<SurveyRow, 'pulsar' | 'candidates' | 'sections' | 'deltaF90'>): GlitchHistory {
  const glitches = candidates
    .filter(isStanding)
    .flatMap(({ epoch, before, after, deltaF, doubts }) =>
      deltaF
        ? { mjd: epoch ?? (before + after) / 2, deltaFHz: deltaF, isDoubted: doubts.length > 0 }
        : [],
    );
  const searchedMjds = sections.flatMap(({ start, end }) => [start, end]);
  return { pulsar, searchedMjds, glitches, completenessHz: deltaF90 };
}
