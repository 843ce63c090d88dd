// A small plot of the residuals round a candidate, or of newest ToAs that are off.
import { fitLinear } from '../base/least-squares';
import { drawPlots } from '../figures/draw-plots';
import type { Figure } from '../figures/figure';
import {
  quantityAxis,
  rangeWithErrors,
  stackedBoxes,
  timeAxis,
  type Mark,
  type Point,
} from '../figures/plot-parts';
import { prefixedUnit } from '../figures/units';
import type { Candidate } from '../report/json';
import { newestNotice, type Change, type SurveyRow } from './row';

const SIDE_POINTS = 15;

interface Residual {
  mjd: number;
  seconds: number;
  errorSeconds: number;
  /** Where it would be if nothing had happened. */
  expectedSeconds: number;
}

function figureOf(title: string, gapMjds: [number, number], residuals: Residual[]): Figure {
  const [before, after] = gapMjds;
  return {
    name: 'event',
    caption: `${title}, round MJD ${before.toFixed(1)} to ${after.toFixed(1)}.`,
    size: { width: 440, height: 210 },
    draw(canvas) {
      const { theme } = canvas;
      const [box] = stackedBoxes(canvas, [1]);
      const errors = residuals.map(({ errorSeconds }) => errorSeconds);
      const range = rangeWithErrors(
        residuals.flatMap(({ seconds, expectedSeconds }) => [seconds, expectedSeconds]),
        errors.flatMap((error) => [error, error]),
      );
      const y = quantityAxis('Residual', range, (largest) => prefixedUnit(largest, 's'));
      const [low, high] = range;
      const shade: Point[] = [
        [before, low],
        [before, high],
        [after, high],
        [after, low],
      ];
      const marks: Mark[] = [
        { line: shade, colour: theme.rounds[1], fill: 0.15, width: 0 },
        {
          line: residuals.map(({ mjd, expectedSeconds }) => [mjd, expectedSeconds]),
          colour: theme.muted,
          dash: [4, 4],
          width: 1,
          legend: 'no glitch',
        },
        {
          dots: residuals.map(({ mjd, seconds }) => [mjd, seconds]),
          errors,
          colour: theme.points,
          size: 5,
        },
      ];
      const x = timeAxis(residuals.map(({ mjd }) => mjd));
      return drawPlots(canvas, [{ box, x, y, title, marks }]);
    },
    table: () => ({
      columns: ['mjd', 'residual_s', 'error_s', 'no_glitch_s'],
      rows: residuals.map((one) => [one.mjd, one.seconds, one.errorSeconds, one.expectedSeconds]),
    }),
  };
}

/** Null for one that was not fitted. The timing noise stays in, so that a weak one looks weak. */
export function candidateFigure({ before, after, timingFit }: Candidate): Figure | null {
  if (!timingFit) return null;
  const { mjds, beforeSeconds, afterSeconds, whitenedSeconds, errorSeconds } = timingFit.residuals;
  const gap = mjds.filter((mjd) => mjd < (before + after) / 2).length;
  const shown = [...mjds.keys()].slice(Math.max(0, gap - SIDE_POINTS), gap + SIDE_POINTS);
  if (shown.length === 0) return null;
  const earlier = shown.filter((i) => i < gap);
  const [offset, slope] = fitLinear(
    earlier.map((i) => [1, mjds[i] - before]),
    earlier.map((i) => beforeSeconds[i]),
    earlier.map(() => 1),
  )?.coefficients ?? [0, 0];
  const residuals = shown.map((i) => {
    const trend = offset + slope * (mjds[i] - before);
    return {
      mjd: mjds[i],
      seconds: beforeSeconds[i] - trend,
      errorSeconds: errorSeconds[i],
      expectedSeconds: afterSeconds[i] - whitenedSeconds[i] - trend,
    };
  });
  return figureOf('Against the earlier spin', [before, after], residuals);
}

export function newestToasFigure(row: SurveyRow): Figure | null {
  const [notice, { newestToas }] = [newestNotice(row), row];
  if (!notice || !newestToas) return null;
  const { mjds, residualSeconds, errorSeconds } = newestToas;
  const residuals = mjds.map((mjd, i) => ({
    mjd,
    seconds: residualSeconds[i],
    errorSeconds: errorSeconds[i],
    expectedSeconds: 0,
  }));
  const after = mjds.find((mjd) => mjd > notice.start) ?? notice.end;
  return figureOf('Against the prediction', [notice.start, after], residuals);
}

/** `row` is the one that has what the change is about: for a lost candidate, the earlier one. */
export function changeFigure({ code, before }: Change, row: SurveyRow): Figure | null {
  if (code === 'newest-toas') return newestToasFigure(row);
  const candidate = row.candidates.find((one) => one.before === before);
  return candidate ? candidateFigure(candidate) : null;
}
