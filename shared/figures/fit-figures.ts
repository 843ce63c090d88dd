import type { Measurement } from '../solution/measurement';
import { drawPlots } from './draw-plots';
import type { Figure } from './figure';
import {
  level,
  quantityAxis,
  rangeWithErrors,
  stackedBoxes,
  timeAxis,
  upright,
  type Axis,
  type Mark,
  type Point,
} from './plot-parts';
import type { FigureTheme } from './style';
import { fUnit, prefixedUnit, readable, type Unit } from './units';

const seconds = (largest: number): Unit => prefixedUnit(largest, 's');

const epochMark = (theme: FigureTheme, mjd: number, y: Axis): Mark => ({
  line: upright(mjd, y),
  colour: theme.threshold,
  dash: [4, 4],
  width: 1,
});

/** The HMM's f track with the model that was fitted to it. Null if there is no track fit. */
export function trackFitFigure({ track: fit, epochMjd }: Measurement): Figure | null {
  if (!fit) return null;
  const { mjds, fHz, errorHz, modelHz } = fit.track;
  const fitted = modelHz.flatMap((hz, i) => (hz === null ? [] : [{ i, hz }]));
  return {
    name: 'track-fit',
    caption:
      "The HMM's track f*, about the spin before the glitch, with the model fitted to it. Neighbouring points are strongly correlated.",
    size: { width: 760, height: 460 },
    draw(canvas) {
      const { theme } = canvas;
      const [upper, lower] = stackedBoxes(canvas, [5, 2]);
      const x = timeAxis(mjds);
      const y = quantityAxis('f', rangeWithErrors(fHz, errorHz), fUnit);
      const misfits = fitted.map(({ i, hz }): Point => [mjds[i], fHz[i] - hz]);
      const errors = fitted.map(({ i }) => errorHz[i]);
      const yMisfit = quantityAxis(
        'f − model',
        rangeWithErrors(
          misfits.map(([, hz]) => hz),
          errors,
        ),
        fUnit,
      );
      const colour = theme.rounds[1];
      const top: Mark[] = [
        {
          dots: mjds.map((mjd, i) => [mjd, fHz[i]]),
          errors: errorHz,
          colour: theme.points,
          legend: 'HMM track',
        },
        {
          line: modelHz.map((hz, i) => (hz === null ? null : [mjds[i], hz])),
          colour,
          width: 2,
          legend: 'model',
        },
        { ...epochMark(theme, epochMjd, y), legend: 'epoch' },
      ];
      const bottom: Mark[] = [
        { line: level(0, x), colour, width: 1 },
        { dots: misfits, errors, colour: theme.points },
        epochMark(theme, epochMjd, yMisfit),
      ];
      return drawPlots(canvas, [
        { box: upper, x: { ...x, bare: true }, y, title: 'Track fit', marks: top },
        { box: lower, x, y: yMisfit, title: 'The track less the model', marks: bottom },
      ]);
    },
    table: () => ({
      columns: ['mjd', 'f_hz', 'error_hz', 'model_hz'],
      rows: mjds.map((mjd, i) => [mjd, fHz[i], errorHz[i], modelHz[i]]),
    }),
  };
}

/** The timing residuals before the glitch is fitted, after, and with the red noise taken out. */
export function fitResidualsFigure({ timing, epochMjd }: Measurement): Figure {
  const { mjds, errorSeconds, beforeSeconds, afterSeconds, whitenedSeconds } = timing.residuals;
  const unit = seconds(timing.rmsSeconds);
  const rms = (value: number): string => `${readable(value / unit.size)} ${unit.label}`;
  const panels = [
    { title: 'Before: from the spin alone', name: 'Pre-fit', values: beforeSeconds },
    {
      title: `After: rms ${rms(timing.rmsSeconds)}, ${rms(timing.predictedRmsSeconds)} predicted`,
      name: 'Post-fit',
      values: afterSeconds,
    },
    ...(timing.redNoise
      ? [{ title: 'With the red noise taken out', name: 'Whitened', values: whitenedSeconds }]
      : []),
  ];
  return {
    name: 'residuals',
    caption:
      'Timing residuals before and after the glitch is fitted. Late is positive. The predicted rms is that of the fitted noise.',
    size: { width: 760, height: 60 + 170 * panels.length },
    draw(canvas) {
      const { theme } = canvas;
      const boxes = stackedBoxes(
        canvas,
        panels.map(() => 1),
      );
      const plots = panels.map(({ title, name, values }, n) => {
        const x = timeAxis(mjds, n < panels.length - 1);
        const y = quantityAxis(name, rangeWithErrors(values, errorSeconds), seconds);
        const marks: Mark[] = [
          { line: level(0, x), colour: theme.rule, width: 1 },
          { ...epochMark(theme, epochMjd, y), legend: n === 0 ? 'epoch' : undefined },
          {
            dots: mjds.map((mjd, i) => [mjd, values[i]]),
            errors: errorSeconds,
            colour: theme.points,
          },
        ];
        return { box: boxes[n], x, y, title, marks };
      });
      return drawPlots(canvas, plots);
    },
    table: () => ({
      columns: ['mjd', 'error_s', 'before_s', 'after_s', 'whitened_s'],
      rows: mjds.map((mjd, i) => [
        mjd,
        errorSeconds[i],
        beforeSeconds[i],
        afterSeconds[i],
        whitenedSeconds[i],
      ]),
    }),
  };
}
