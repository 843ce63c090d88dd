import type { GlitchHistory } from '../figures/population-figures';
import { epochMjdOf, isStanding, type SurveyRow } from './row';

/** Its candidates that stand and have a size. */
export function glitchHistoryOf({
  pulsar,
  candidates,
  sections,
  deltaF90,
}: Pick<SurveyRow, 'pulsar' | 'candidates' | 'sections' | 'deltaF90'>): GlitchHistory {
  const glitches = candidates.filter(isStanding).flatMap((candidate) => {
    const { deltaF, doubts } = candidate;
    return deltaF
      ? { mjd: epochMjdOf(candidate), deltaFHz: deltaF, isDoubted: doubts.length > 0 }
      : [];
  });
  const searchedMjds = sections.flatMap(({ start, end }) => [start, end]);
  return { pulsar, searchedMjds, glitches, completenessHz: deltaF90 };
}
