import type { SectionResult } from '#shared/analysis/search';
import { sectionFigure } from '#shared/report/figures';
import { svgOf } from '#shared/report/svg';

/** A section's figures by file name. The single panels are named as glitch_hmm names its own. */
export function figureFiles(result: SectionResult): Record<string, string> {
  return {
    'search.svg': svgOf(sectionFigure(result)),
    'bfs.svg': svgOf(sectionFigure(result, ['lnK'])),
    'f_posterior.svg': svgOf(sectionFigure(result, ['f'])),
    'fdot_posterior.svg': svgOf(sectionFigure(result, ['fdot'])),
  };
}
