import type { GraphicComponentOption, SeriesOption, YAXisComponentOption } from 'echarts';
import type { SectionResult } from '../analysis/search';
import { extent, lastAtOrBelow, tabulate } from '../base/numbers';
import { evenEdges, heatmap, occupiedRange, type HeatmapStyle } from './heatmap';
import { FONT, TRACK_COLOUR, valueAxis, type Box, type Range, type Scale } from './style';
import { fdotUnit, formatLnK, powerOfTen, prefixedUnit, readable } from './units';

export type TrackKind = 'mode' | 'viterbi';

export interface Residuals {
  title: string;
  mjds: number[];
  seconds: number[];
  errorSeconds: number[];
}

/** A panel's place in the figure. */
export interface Frame extends HeatmapStyle {
  box: Box;
  axisIndex: number;
  viewMjd: Range;
}

export interface Panel {
  title: string;
  yAxis: YAXisComponentOption;
  series: SeriesOption[];
  graphic: GraphicComponentOption[];
}

type Point = [x: number, y: number] | null;

const DASHES = ['solid', [6, 3], [2, 2], [8, 3, 2, 3]] as const;
const MAX_ROUNDS_NAMED = 5;

function line(frame: Frame, data: Point[], lineStyle: object, more: object = {}): SeriesOption {
  const axes = { xAxisIndex: frame.axisIndex, yAxisIndex: frame.axisIndex };
  return { type: 'line', ...axes, data, lineStyle, showSymbol: false, silent: true, z: 3, ...more };
}

/** The first and last gap that the view shows. */
function visibleGaps(mjds: number[], [from, to]: Range): Range {
  return [
    Math.max(0, lastAtOrBelow(mjds, from)),
    Math.min(mjds.length - 2, lastAtOrBelow(mjds, to)),
  ];
}

/** Each value holds across its own gap; nothing is known in between. */
function steps(mjds: number[], values: (number | null)[], view: Range): Point[] {
  const [first, last] = visibleGaps(mjds, view);
  return values.slice(first, last + 1).flatMap((value, i): Point[] =>
    value === null
      ? [null]
      : [
          [mjds[first + i], value],
          [mjds[first + i + 1], value],
        ],
  );
}

function padded([low, high]: Range, fraction: number): Range {
  const margin = (high - low) * fraction;
  return [low - margin, high + margin];
}

export function residualPanel(
  frame: Frame,
  { title, mjds, seconds, errorSeconds }: Residuals,
): Panel {
  const { theme, viewMjd, axisIndex } = frame;
  const shown = mjds.flatMap((mjd, i) => (mjd >= viewMjd[0] && mjd <= viewMjd[1] ? i : []));
  const ends = shown.flatMap((i) => [seconds[i] - errorSeconds[i], seconds[i] + errorSeconds[i]]);
  const range = shown.length > 0 ? padded(extent(ends), 0.08) : padded([0, 1e-3], 0);
  const unit = prefixedUnit(Math.max(-range[0], range[1]), 's');
  const bars = shown.flatMap((i, n): Point[] => [
    [mjds[i], ends[2 * n] / unit.size],
    [mjds[i], ends[2 * n + 1] / unit.size],
    null,
  ]);
  const points: SeriesOption = {
    type: 'scatter',
    xAxisIndex: axisIndex,
    yAxisIndex: axisIndex,
    data: shown.map((i) => [mjds[i], seconds[i] / unit.size]),
    symbolSize: 3.5,
    itemStyle: { color: theme.points, opacity: 1 },
    large: true,
    progressive: 0,
    silent: true,
    z: 4,
  };
  return {
    title,
    yAxis: valueAxis(theme, range, unit, `Residual (${unit.label})`),
    series: [line(frame, bars, { color: theme.points, width: 1, opacity: 0.45 }), points],
    graphic: [],
  };
}

/** ln K runs from −5 to 1e5 in one plot: this scale is linear near zero and logarithmic beyond. */
const squeeze = (lnK: number): number => Math.asinh(lnK / 2);
const unsqueeze = (y: number): number => 2 * Math.sinh(y);

function lnKTicks([low, high]: Range): number[] {
  const sizes =
    high - low < 7 ? [2, 5, 10, 30, 100] : [3, ...tabulate(12, (power) => 10 ** (power + 1))];
  const sparse = high - low > 14 ? sizes.filter((_, i) => i % 2 === 1) : sizes;
  return [0, ...sparse, ...sparse.map((size) => -size)]
    .map(squeeze)
    .filter((y) => y > low && y < high);
}

function lnKLabel(y: number): string {
  const lnK = Math.round(unsqueeze(y));
  if (Math.abs(lnK) < 1e4) return readable(lnK);
  return (lnK < 0 ? '−' : '') + powerOfTen(Math.round(Math.log10(Math.abs(lnK))));
}

/** Samples of each line, right-aligned above the panel. */
function legend(
  frame: Frame,
  items: { name: string; color: string; dash: unknown }[],
): GraphicComponentOption[] {
  const { box, theme } = frame;
  const y = box.top - 10;
  let right = box.left + box.width;
  return items.toReversed().flatMap(({ name, color, dash }): GraphicComponentOption[] => {
    const x = right - 6.4 * name.length;
    right = x - 34;
    const stroke = { stroke: color, lineWidth: 1.6, lineDash: dash as number[] };
    const label = { text: name, fill: theme.muted, font: `11px ${FONT}`, verticalAlign: 'middle' };
    return [
      { type: 'line', silent: true, shape: { x1: x - 23, y1: y, x2: x - 5, y2: y }, style: stroke },
      { type: 'text', silent: true, x, y, style: label as object },
    ];
  });
}

function squeezedAxis(axis: YAXisComponentOption, range: Range): YAXisComponentOption {
  const customValues = lnKTicks(range);
  const labels = { showMinLabel: true, showMaxLabel: true, customValues, formatter: lnKLabel };
  return {
    ...axis,
    axisTick: { ...axis.axisTick, customValues },
    axisLabel: { ...axis.axisLabel, ...labels },
  } as YAXisComponentOption;
}

export function lnKPanel(
  frame: Frame,
  { mjds, rounds, jumps, threshold }: SectionResult,
  scale: Scale,
): Panel {
  const height = scale === 'log' ? squeeze : (lnK: number): number => lnK;
  const { theme, viewMjd, axisIndex } = frame;
  const curves = rounds.map(({ lnK }, i) => ({
    name:
      i === 0
        ? 'round 1'
        : `${i + 1}${i + 1 === MAX_ROUNDS_NAMED && rounds.length > i + 1 ? '+' : ''}`,
    color: theme.rounds[Math.min(i, MAX_ROUNDS_NAMED - 1)],
    dash: DASHES[Math.min(i, MAX_ROUNDS_NAMED - 1) % DASHES.length],
    data: steps(
      mjds,
      lnK.map((value) => (value !== null && Number.isFinite(value) ? height(value) : null)),
      viewMjd,
    ),
  }));
  const heights = curves.flatMap(({ data }) => data.flatMap((point) => (point ? point[1] : [])));
  const [low, high] = padded(extent([...heights, height(threshold), height(-1)]), 0.06);
  const range: Range = [low, high + (high - low) * 0.14];
  const axis = valueAxis(theme, range, { size: 1 }, 'ln K');
  const limit = { name: `threshold ${readable(threshold)}`, color: theme.threshold, dash: [4, 4] };
  const level = viewMjd.map((mjd): Point => [mjd, height(threshold)]);
  const peaks: SeriesOption = {
    type: 'scatter',
    xAxisIndex: axisIndex,
    yAxisIndex: axisIndex,
    symbol: 'diamond',
    symbolSize: 8,
    silent: true,
    z: 5,
    label: {
      show: true,
      position: 'top',
      distance: 2,
      color: theme.text,
      fontSize: 11,
      formatter: '{b}',
    },
    labelLayout: { hideOverlap: true },
    data: jumps.map(({ gap, lnK }, i) => ({
      name: formatLnK(lnK),
      value: [(mjds[gap] + mjds[gap + 1]) / 2, height(lnK)],
      itemStyle: { color: curves[i].color, opacity: 1 },
    })),
  };
  return {
    title: 'Evidence for a glitch in each gap',
    yAxis: scale === 'log' ? squeezedAxis(axis, range) : axis,
    series: [
      line(frame, level, { color: limit.color, width: 1, type: limit.dash }),
      ...curves
        .map(({ data, color, dash }) => line(frame, data, { color, width: 1.4, type: dash }))
        .reverse(),
      peaks,
    ],
    graphic: legend(frame, [...curves.slice(0, MAX_ROUNDS_NAMED), limit]),
  };
}

export function posteriorPanel(
  frame: Frame,
  result: SectionResult,
  of: 'f' | 'fdot',
  trackKind: TrackKind,
): Panel {
  const { theme, viewMjd } = frame;
  const { mjds, marginals, track, viterbi } = result;
  const { fMin, fStep, fCount, fdotMin, fdotStep, fdotCount } = result.model.grid;
  const { symbol, count, yEdges, lnGamma, modes } =
    of === 'f'
      ? {
          symbol: 'f',
          count: fCount,
          yEdges: evenEdges(fMin, fStep, fCount),
          lnGamma: marginals.lnF,
          modes: track.fMode,
        }
      : {
          symbol: 'ḟ',
          count: fdotCount,
          yEdges: evenEdges(fdotMin, fdotStep, fdotCount),
          lnGamma: marginals.lnFdot,
          modes: track.fdotMode,
        };

  const [first, last] = visibleGaps(mjds, viewMjd);
  const lines = tabulate(last - first + 1, (i) =>
    lnGamma.subarray((first + i) * count, (first + i + 1) * count),
  );
  const y = occupiedRange(yEdges, lines);
  const largest = Math.max(-y[0], y[1]);
  const unit = of === 'f' ? prefixedUnit(largest, 'Hz') : fdotUnit(largest);
  const cells = { xEdges: mjds, yEdges, lnGamma, xStride: count, yStride: 1 };
  const map = heatmap(cells, { ...frame, x: viewMjd, y }, frame);
  const path = (trackKind === 'mode' ? modes : viterbi[of]).map((value) => value / unit.size);
  const name = trackKind === 'mode' ? `MAP track ${symbol}*` : 'Viterbi path';
  return {
    title: `Posterior of ${symbol}, as an offset from the par file's spin`,
    yAxis: valueAxis(theme, y, unit, `${symbol} (${unit.label})`),
    series: [
      map.series,
      line(frame, steps(mjds, path, viewMjd), { color: TRACK_COLOUR, width: 1.6 }),
    ],
    graphic: [...map.colourBar, ...legend(frame, [{ name, color: TRACK_COLOUR, dash: 'solid' }])],
  };
}
