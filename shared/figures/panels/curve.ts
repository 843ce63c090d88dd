// A quantity that runs smoothly between steps, with its error band.
import type { SeriesOption } from 'echarts';
import { clamp, lastAtOrBelow, tabulate } from '../../base/numbers';
import { fractionOf, valueAt, type Range } from '../style';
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

/** The first and last places of each stretch in view between the steps. */
function stretchesOf({ mjds, restartMjds }: Curve, viewMjd: Range): Range[] {
  const [first, last] = placesAround(mjds, viewMjd);
  const restarts = restartMjds
    .map((mjd) => mjds.indexOf(mjd))
    .filter((i) => i > first && i <= last);
  const starts = [first, ...new Set(restarts.sort((a, b) => a - b))];
  return starts.map((start, n) => [start, (starts[n + 1] ?? last + 1) - 1]);
}

/** Of a stretch's places, its ends and the lowest and highest in each column of pixels. The rest would not show. */
function visibleIn(
  { box, viewMjd }: Frame,
  { mjds, values }: Curve,
  [first, last]: Range,
): number[] {
  const kept = [first];
  const keep = (i: number): unknown => i > kept[kept.length - 1] && kept.push(i);
  for (let i = first; i <= last;) {
    const column = Math.floor(fractionOf(viewMjd, mjds[i]) * box.width);
    const endMjd = valueAt(viewMjd, (column + 1) / box.width);
    let low = i;
    let high = i;
    while (++i <= last && mjds[i] < endMjd) {
      if (values[i] < values[low]) low = i;
      if (values[i] > values[high]) high = i;
    }
    keep(Math.min(low, high));
    keep(Math.max(low, high));
  }
  keep(last);
  return kept;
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
  // A figure on paper may be magnified.
  const stretches = stretchesOf(curve, viewMjd).map(([first, last]) =>
    frame.theme.isPrint
      ? tabulate(last - first + 1, (k) => first + k)
      : visibleIn(frame, curve, [first, last]),
  );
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
