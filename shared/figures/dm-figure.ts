import { dmAt, type DmModel, type DmPoint } from '../dm/model';
import { tabulate } from '../base/numbers';
import { drawPlots } from './draw-plots';
import type { Figure } from './figure';
import {
  level,
  rangeWithErrors,
  stackedBoxes,
  timeAxis,
  type Axis,
  type Mark,
  type Point,
} from './plot-parts';

/** Measured DM with a model on top, and what the model leaves. */
export function dmFigure(points: readonly DmPoint[], model: DmModel | null): Figure {
  const mjds = points.map(({ mjd }) => mjd);
  const errors = points.map(({ error }) => error);
  const axisFor = (name: string, dots: Point[]): Axis => ({
    name: `${name} (pc/cm³)`,
    range: rangeWithErrors(
      dots.map(([, dm]) => dm),
      errors,
    ),
  });
  return {
    name: 'dm',
    caption: `DM in each observation, from ToAs in two or more bands${model ? ', with the model' : ''}.`,
    size: { width: 760, height: model ? 460 : 340 },
    draw(canvas) {
      const { theme } = canvas;
      const [upper, lower] = stackedBoxes(canvas, model ? [5, 2] : [1]);
      const x = timeAxis(mjds);
      const dots = points.map(({ mjd, dm }): Point => [mjd, dm]);
      const measured: Mark = { dots, errors, colour: theme.points, legend: 'measured' };
      const top = {
        box: upper,
        x,
        y: axisFor('DM', dots),
        title: 'Dispersion measure',
        marks: [measured],
      };
      if (!model) return drawPlots(canvas, [top]);

      const colour = theme.rounds[1];
      const knots = model.form === 'piecewise' ? model.knots.map(({ mjd }) => mjd) : [];
      const [from, to] = x.range;
      const onModel = (mjd: number): Point => [mjd, dmAt(model, mjd)];
      const dates = [...tabulate(201, (i) => from + ((to - from) * i) / 200), ...knots];
      const marks: Mark[] = [
        measured,
        { line: dates.sort((a, b) => a - b).map(onModel), colour, width: 2, legend: 'model' },
      ];
      if (knots.length > 0) {
        marks.push({
          dots: knots.map(onModel),
          symbol: 'diamond',
          size: 10,
          colour,
          legend: 'knots',
        });
      }
      const misfits = dots.map(([mjd, dm]): Point => [mjd, dm - dmAt(model, mjd)]);
      return drawPlots(canvas, [
        { ...top, x: { ...x, bare: true }, marks },
        {
          box: lower,
          x,
          y: axisFor('ΔDM', misfits),
          title: 'Measured less the model',
          marks: [
            { line: level(0, x), colour, width: 1 },
            { dots: misfits, errors, colour: theme.points },
          ],
        },
      ]);
    },
    table: () => ({
      columns: ['mjd', 'dm_pc_cm3', 'error_pc_cm3', 'model_pc_cm3'],
      rows: points.map(({ mjd, dm, error }) => [mjd, dm, error, model && dmAt(model, mjd)]),
    }),
  };
}
