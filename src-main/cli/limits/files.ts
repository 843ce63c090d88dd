import type { Candidate } from '#shared/detect/candidate';
import { completenessFigure } from '#shared/figures/completeness-figure';
import type { Figure } from '#shared/figures/figure';
import {
  cadenceFigure,
  detectionFigure,
  glitchPoints,
  limitsFigure,
} from '#shared/figures/limit-figures';
import { csvOf } from '#shared/report/csv';
import { limitsJson, type LimitsOutcome } from '#shared/report/limits-json';
import { svgOf } from '#shared/report/svg';

/** What `limits --out` writes. */
export function limitFiles(
  outcome: LimitsOutcome,
  candidates: Candidate[],
): Record<string, string> {
  const { limits, cadences } = outcome;
  const { confidence } = outcome.options;
  const files = { 'limits.json': JSON.stringify(limitsJson(outcome)) };
  const add = (figure: Figure, prefix = ''): unknown =>
    Object.assign(files, {
      [`${prefix}${figure.name}.svg`]: svgOf(figure),
      [`${prefix}${figure.name}.csv`]: csvOf(figure.table()),
    });
  add(limitsFigure(limits, glitchPoints(candidates), confidence));
  if (outcome.completeness) add(completenessFigure(outcome.completeness, candidates));
  for (const [i, limit] of limits.entries()) {
    if (limit.curve.length > 0) {
      add(detectionFigure(limit, confidence), limits.length > 1 ? `section${i + 1}_` : '');
    }
  }
  if (cadences) add(cadenceFigure(cadences.limits, limits[cadences.section], confidence));
  return files;
}
