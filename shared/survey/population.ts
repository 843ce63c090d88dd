import type { GlitchHistory } from '../figures/population-figures';
import { isStanding, type SurveyRow } from './row';

/** With fewer, a pulsar has at most one waiting time, which makes no distribution. */
export const SEVERAL_GLITCHES = 3;

/** Its candidates that stand and have a size. A search's JSON will do as well as a row. */
export function glitchHistoryOf({
  pulsar,
  candidates,
  sections,
}: Pick<SurveyRow, 'pulsar' | 'candidates' | 'sections'>): GlitchHistory {
  const glitches = candidates
    .filter(isStanding)
    .flatMap(({ epoch, before, after, deltaF, doubts }) =>
      deltaF
        ? { mjd: epoch ?? (before + after) / 2, deltaFHz: deltaF, isDoubted: doubts.length > 0 }
        : [],
    );
  return { pulsar, searchedMjds: sections.flatMap(({ start, end }) => [start, end]), glitches };
}
