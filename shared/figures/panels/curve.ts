// A quantity that runs smoothly between steps, with its error band.
import type { SeriesOption } from 'echarts';
import { clamp, lastAtOrBelow, tabulate } from '../../base/numbers';
import { fractionOf, type Range } from '../style';
import type { Unit } from '../units';
import { drawing, line, type Frame, type Vertex } from './stack';

export interface Curve {
  /** In time order. */
  mjds: readonly number[];
  values: readonly number[];
  errors?: readonly number[];
  /** The dates of the points that follow a step, which are not joined to those before. */
  restartMjds: readonly number[];
}

const BAND_OPACITY = 0.25;

/** The first and last of the dates in view, and one more on each side. */
export function placesAround(mjds: readonly number[], [from, to]: Range): Range {
  const places = [lastAtOrBelow(mjds, from), lastAtOrBelow(mjds, to) + 1];
  return places.map((i) => clamp(i, 0, mjds.length - 1)) as Range;
}

/** The places of the points in view, in stretches between the steps. */
function stretchesOf({ mjds, restartMjds }: Curve, viewMjd: Range): number[][] {
  const [first, last] = placesAround(mjds, viewMjd);
  const restarts = new Set(restartMjds);
  const stretches: number[][] = [];
  for (const i of tabulate(last - first + 1, (k) => first + k)) {
    if (i === first || (restarts.has(mjds[i]) && mjds[i] > mjds[i - 1])) stretches.push([]);
    stretches[stretches.length - 1].push(i);
  }
  return stretches;
}

export function curveSeries(
  frame: Frame,
  curve: Curve,
  range: Range,
  unit: Pick<Unit, 'size'>,
  color: string,
): SeriesOption[] {
  const { box, viewMjd, axisIndex } = frame;
  const { mjds, values, errors } = curve;
  const stretches = stretchesOf(curve, viewMjd);
  const vertices = stretches.flatMap((places): Vertex[] => [
    ...places.map((i): Vertex => [mjds[i], values[i] / unit.size]),
    null,
  ]);
  const stroke = line(frame, vertices, { color, width: 1.3 });
  if (!errors) return [stroke];
  const edge = (i: number, side: number): number[] => [
    box.left + fractionOf(viewMjd, mjds[i]) * box.width,
    // A corner far off the page would cost a renderer its precision.
    box.top + clamp(1 - fractionOf(range, values[i] + side * errors[i]), -10, 10) * box.height,
  ];
  const children = stretches.map((places) => ({
    type: 'polygon',
    shape: {
      points: [...places.map((i) => edge(i, 1)), ...places.map((i) => edge(i, -1)).reverse()],
    },
    style: { fill: color, opacity: BAND_OPACITY },
  }));
  return [{ ...drawing(axisIndex, 2, children), clip: true } as SeriesOption, stroke];
}
