import { dmAt, type DmModel, type DmPoint } from '../../dm/model';
import { extent, tabulate } from '../../base/numbers';
import { padded, valueAt, valueAxis, type Range } from '../style';
import { pointSeries, rangeOfPoints } from './points';
import { line, type Frame, type Panel, type Vertex } from './stack';

const CURVE_STEPS = 200;

/** Dates enough to draw a model by straight lines. */
function datesAlong(model: DmModel, viewMjd: Range): number[] {
  if (model.form === 'polynomial') {
    return tabulate(CURVE_STEPS + 1, (i) => valueAt(viewMjd, i / CURVE_STEPS));
  }
  const inner = model.knots
    .map(({ mjd }) => mjd)
    .filter((mjd) => mjd > viewMjd[0] && mjd < viewMjd[1]);
  return [viewMjd[0], ...inner, viewMjd[1]];
}

/** Measured DM, with the model on top. Without a model, the line is what the par file takes off. */
export function dmPanel(
  frame: Frame,
  measured: readonly DmPoint[],
  model: DmModel | null,
  parFile: DmModel,
): Panel {
  const { theme, viewMjd } = frame;
  const points = {
    mjds: measured.map(({ mjd }) => mjd),
    values: measured.map(({ dm }) => dm),
    errors: measured.map(({ error }) => error),
    hasWildOnes: true,
  };
  const shown = model ?? parFile;
  const curve = datesAlong(shown, viewMjd).map((mjd) => [mjd, dmAt(shown, mjd)]);
  const [low, high] = extent([
    ...(rangeOfPoints(points, viewMjd) ?? []),
    ...curve.map(([, dm]) => dm),
  ]);
  const range =
    frame.yRange ?? (high - low > 1e-6 ? padded([low, high], 0.04) : [low - 0.05, high + 0.05]);
  const look = model
    ? { name: 'your model', color: theme.groups[1], dash: 'solid' as const }
    : { name: 'par file', color: theme.muted, dash: [5, 3] };
  const stroke = { color: look.color, width: 2, type: look.dash };
  return {
    title: 'Dispersion measure',
    yAxis: valueAxis(theme, range, { size: 1 }, 'DM (pc/cm³)'),
    series: [
      ...pointSeries(frame, points, range, { size: 1 }).series,
      { ...line(frame, curve as Vertex[], stroke), z: 5 },
    ],
    legend:
      measured.length > 0
        ? [{ name: 'measured', color: theme.groups[0], marker: 'circle' }, look]
        : [look],
  };
}
