import type { SeriesOption } from 'echarts';
import { clamp, extent } from '../../base/numbers';
import { fractionOf, padded, valueAxis, type Range } from '../style';
import { prefixedUnit, type Unit } from '../units';
import { MARKER_NAMES, type LegendItem } from './legend';
import { drawing, line, placed, type Frame, type Panel, type Vertex } from './stack';

/** Measurements against time, in any order. */
export interface Points {
  mjds: ArrayLike<number>;
  /** NaN where there is none: it is marked on the bottom edge. */
  values: ArrayLike<number>;
  errors: ArrayLike<number>;
  /** Point i is in the group `names[codes[i]]`. */
  groups?: { names: string[]; codes: ArrayLike<number> };
  /** Not 0 for a point that is masked. */
  masked?: ArrayLike<number>;
  /** What the legend calls such a point, if not "masked". */
  maskedName?: string;
  /** Fits the range to the bulk of the points, and marks the rest on its edges. */
  hasWildOnes?: boolean;
}

export interface Residuals extends Omit<Points, 'values' | 'errors'> {
  title: string;
  seconds: ArrayLike<number>;
  errorSeconds: ArrayLike<number>;
  /** The epochs of glitches that have been taken out. */
  followedMjds?: readonly number[];
}

const WILD_SHARE = 0.03;
const WILD_SPANS = 3;
/** Past this many, error bars are a smear that hides the points. */
const MAX_BARS = 2500;
const EDGE_PIXELS = 4;

/** The range that holds the unmasked points in view, with their errors. */
export function rangeOfPoints(points: Points, [from, to]: Range): Range | null {
  const { mjds, values, errors, masked, hasWildOnes } = points;
  let [lows, highs] = [new Float64Array(mjds.length), new Float64Array(mjds.length)];
  let count = 0;
  for (let i = 0; i < mjds.length; i++) {
    if (!(mjds[i] >= from && mjds[i] <= to) || masked?.[i] || Number.isNaN(values[i])) continue;
    lows[count] = values[i] - errors[i];
    highs[count++] = values[i] + errors[i];
  }
  if (count === 0) return null;
  [lows, highs] = [lows.subarray(0, count), highs.subarray(0, count)];
  const whole: Range = [extent(lows)[0], extent(highs)[1]];
  if (!hasWildOnes) return padded(whole, 0.08);
  const skip = Math.floor(WILD_SHARE * count);
  const bulk = padded([lows.sort()[skip], highs.sort()[count - 1 - skip]], WILD_SPANS);
  return padded([Math.max(whole[0], bulk[0]), Math.min(whole[1], bulk[1])], 0.08);
}

/** How far down its box a point is drawn. One that is off the scale stays on the edge. */
export function pointDepth(value: number, range: Range, height: number): number {
  const depth = Number.isNaN(value) ? height : (1 - fractionOf(range, value)) * height;
  return depth >= 0 && depth < height ? depth : clamp(depth, EDGE_PIXELS, height - EDGE_PIXELS);
}

/** In pixels, from the box's corner. */
interface Bar {
  across: number;
  depth: number;
  reach: number;
}

/** Markers and error bars. Of the points of one group in one pixel, only the first is drawn. */
export function pointSeries(
  frame: Frame,
  points: Points,
  range: Range,
  unit: Pick<Unit, 'size'>,
): Pick<Panel, 'series' | 'legend'> {
  const { theme, box, viewMjd, axisIndex } = frame;
  const { mjds, values, errors, masked, maskedName = 'masked', groups } = points;
  const names = groups?.names ?? [''];
  const markers = names.map((): number[] => []);
  const bars = names.map((): Bar[] => []);
  const [crosses, offScale]: string[][] = [[], []];
  const taken = new Set<number>();
  const pixelsPerUnit = box.height / (range[1] - range[0]);
  const moveTo = (across: number, depth: number): string =>
    `M${(box.left + across).toFixed(1)} ${(box.top + depth).toFixed(1)}`;
  const barPath = ({ across, depth, reach }: Bar): string => {
    const [up, down] = [Math.min(reach, depth), Math.min(reach, box.height - depth)];
    return `${moveTo(across, depth)}m0 ${-up.toFixed(1)}v${(up + down).toFixed(1)}`;
  };
  let lastPixel = -1;
  for (let i = 0; i < mjds.length; i++) {
    if (!(mjds[i] >= viewMjd[0] && mjds[i] <= viewMjd[1])) continue;
    const across = fractionOf(viewMjd, mjds[i]) * box.width;
    const depth = pointDepth(values[i], range, box.height);
    const group = masked?.[i] ? names.length : (groups?.codes[i] ?? 0);
    const pixel = (Math.round(across) * 8192 + Math.round(depth)) * 16 + group;
    if (pixel === lastPixel || taken.has(pixel)) continue;
    taken.add((lastPixel = pixel));
    if (masked?.[i]) crosses.push(`${moveTo(across, depth)}m-3 -3l6 6m0 -6l-6 6`);
    else if (!(values[i] >= range[0] && values[i] <= range[1])) {
      const arrow = values[i] > range[1] ? 'm-3 2l3 -4l3 4' : 'm-3 -2l3 4l3 -4';
      offScale.push(moveTo(across, depth) + arrow);
    } else {
      markers[group].push(mjds[i], values[i] / unit.size);
      const reach = errors[i] * pixelsPerUnit;
      if (reach > 2) bars[group].push({ across, depth, reach });
    }
  }

  const looks = names.map((name, group) => ({
    name,
    color: theme.groups[group % theme.groups.length],
    marker: MARKER_NAMES[group % MARKER_NAMES.length],
  }));
  const strokes = (parts: string[], stroke: string, opacity: number): object[] =>
    parts.length === 0
      ? []
      : [
          {
            type: 'path',
            shape: { pathData: parts.join('') },
            style: { stroke, fill: null, opacity },
          },
        ];
  const scatters = looks.map(({ color, marker }, group): SeriesOption => ({
    type: 'scatter',
    ...placed(frame, markers[group]),
    symbol: marker,
    symbolSize: taken.size > 1500 ? 3 : taken.size > 250 ? 4 : 5,
    itemStyle: { color, opacity: 1 },
    large: true,
    largeThreshold: 0,
    progressive: 0,
    silent: true,
    z: 4,
  }));
  const hasBars = bars.flat().length <= MAX_BARS;
  const lines = [
    ...bars.flatMap((own, group) =>
      hasBars ? strokes(own.map(barPath), looks[group].color, 0.4) : [],
    ),
    ...strokes(crosses, theme.muted, 1),
    ...strokes(offScale, theme.threshold, 1),
  ];
  const legend: LegendItem[] = [
    ...(names.length > 1 ? looks : []),
    ...(crosses.length > 0 ? [{ name: `× ${maskedName}`, color: theme.muted }] : []),
    ...(offScale.length > 0 ? [{ name: '↑ off the scale', color: theme.threshold }] : []),
  ];
  // ECharts throws on a large series with no data.
  const filled = scatters.filter((_, group) => markers[group].length > 0);
  return { series: [drawing(axisIndex, 2, lines), ...filled], legend };
}

export function residualPanel(frame: Frame, residuals: Residuals): Panel {
  const points = { ...residuals, values: residuals.seconds, errors: residuals.errorSeconds };
  const range = frame.yRange ?? rangeOfPoints(points, frame.viewMjd) ?? [-1e-3, 1e-3];
  const unit = prefixedUnit(Math.max(-range[0], range[1]), 's');
  const { series, legend } = pointSeries(frame, points, range, unit);
  const { followedMjds = [] } = residuals;
  const color = frame.theme.muted;
  const marks = followedMjds.flatMap((mjd): Vertex[] => [
    [mjd, range[0] / unit.size],
    [mjd, range[1] / unit.size],
    null,
  ]);
  if (marks.length > 0) {
    series.push(line(frame, marks, { color, width: 1, type: [4, 3] }));
    legend.push({ name: 'Large glitch, taken out', color, dash: [4, 3] });
  }
  return {
    title: residuals.title,
    yAxis: valueAxis(frame.theme, range, unit, `Residual (${unit.label})`),
    series,
    legend,
  };
}
