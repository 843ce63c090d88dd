import type { EChartsOption, GraphicComponentOption, SeriesOption } from 'echarts';
import { tabulate } from '../base/numbers';
import type { Axis, Line, Mark, Plot, Point } from './plot-parts';
import { FONT, valueAxis, type FigureTheme, type Range } from './style';
import { powerOfTen, readable } from './units';

function place({ unit, linearWithin, log }: Axis, value: number): number {
  if (log) return Math.log10(value);
  return linearWithin ? Math.asinh(value / linearWithin) : value / (unit?.size ?? 1);
}

/** Zero and the powers of ten: fewer where they would crowd, and their triples too where there is room. */
function decadeTicks(axis: Axis, linearWithin: number, pixels: number): Map<number, string> {
  const size = axis.unit?.size ?? 1;
  const [low, high] = axis.range.map((end) => place(axis, end));
  const decadePixels = (pixels * Math.LN10) / (high - low);
  const stride = Math.ceil(30 / decadePixels);
  const first = Math.ceil(Math.log10((0.45 * linearWithin) / size) + (stride - 1) / 2);
  const ticks = tabulate(16, (i) => first + i * stride).flatMap((power) => {
    const isPlain = Math.abs(power) < 4;
    return (isPlain && decadePixels > 65 ? [1, 3] : [1]).flatMap((times): [number, string][] => {
      const value = times * 10 ** power;
      const label = isPlain ? readable(value) : powerOfTen(power);
      return [
        [place(axis, size * value), label],
        [place(axis, -size * value), `−${label}`],
      ];
    });
  });
  const clearOfZero = ticks.filter(([at]) => (Math.abs(at) / (high - low)) * pixels > 14);
  return new Map([...clearOfZero, [0, '0'] as const].filter(([at]) => at > low && at < high));
}

/** The pixels that a decade needs for each set of numbers. */
const LOG_TICKS: [number, number[]][] = [
  [320, [1, 1.5, 2, 3, 4, 5, 7]],
  [200, [1, 2, 3, 5]],
  [100, [1, 2, 5]],
  [60, [1, 3]],
];

/** As many round numbers in each decade as there is room for. */
function logTicks(axis: Axis, pixels: number): Map<number, string> {
  const size = axis.unit?.size ?? 1;
  const [low, high] = axis.range.map((end) => Math.log10(end / size));
  const decadePixels = pixels / (high - low);
  const [, leads] = LOG_TICKS.find(([least]) => decadePixels >= least) ?? [0, [1]];
  const ticks = tabulate(Math.ceil(high) - Math.floor(low), (i) => Math.floor(low) + i)
    .flatMap((power) => leads.map((lead) => lead * 10 ** power))
    .filter((value) => Math.log10(value) > low && Math.log10(value) < high);
  return new Map(ticks.map((value) => [place(axis, value * size), readable(value)]));
}

function axisOption(theme: FigureTheme, { box, small, ...plot }: Plot, which: 'x' | 'y'): object {
  const axis = plot[which];
  const pixels = which === 'x' ? box.width : box.height;
  const ends = axis.range.map((end) => place(axis, end)) as Range;
  const base = valueAxis(theme, ends, { size: 1 }, axis.bare ? '' : axis.name);
  const ticks = axis.log
    ? logTicks(axis, pixels)
    : axis.linearWithin
      ? decadeTicks(axis, axis.linearWithin, pixels)
      : null;
  const customValues = ticks ? [...ticks.keys()] : undefined;
  return {
    ...base,
    nameGap: small ? 46 : which === 'x' ? 26 : 54,
    nameTextStyle: { ...base.nameTextStyle, fontSize: small ? 11 : 12, lineHeight: 14 },
    splitNumber: small ? 3 : Math.max(3, Math.round(pixels / (which === 'x' ? 110 : 50))),
    axisTick: { ...base.axisTick, show: !axis.bare, customValues, length: small ? 3 : 5 },
    axisLabel: {
      ...base.axisLabel,
      show: !axis.bare,
      ...(small && { fontSize: 10, margin: 5, rotate: which === 'x' ? 45 : 0 }),
      ...(ticks && {
        customValues,
        showMinLabel: true,
        showMaxLabel: true,
        formatter: (at: number) => ticks.get(at) ?? '',
      }),
    },
  };
}

function seriesOf(
  theme: FigureTheme,
  { x, y }: Plot,
  mark: Mark,
  index: number,
  z: number,
): SeriesOption[] {
  const at = (point: Point | null): Point | null =>
    point && [place(x, point[0]), place(y, point[1])];
  const common = { xAxisIndex: index, yAxisIndex: index, silent: true, z };
  const color = mark.colour;
  const line = (points: Line['line'], style: object, more = {}): SeriesOption => ({
    ...common,
    ...more,
    type: 'line',
    data: points.map(at),
    showSymbol: false,
    lineStyle: { color, ...style },
  });
  if ('line' in mark) {
    const area = mark.fill && { areaStyle: { color, opacity: mark.fill } };
    return [line(mark.line, { width: mark.width ?? 1.6, type: mark.dash ?? 'solid' }, area || {})];
  }
  const { dots, errors = [], labels } = mark;
  const bars = errors.flatMap((error, i): Line['line'] => {
    const [across, up] = dots[i];
    return [[across, up - error], [across, up + error], null];
  });
  const points: SeriesOption = {
    ...common,
    type: 'scatter',
    data: dots.map((dot, i) =>
      labels ? { name: labels[i], value: at(dot) ?? [] } : (at(dot) ?? []),
    ),
    symbol: mark.symbol ?? 'circle',
    symbolSize: mark.size ?? 4,
    itemStyle: { color, opacity: 1 },
    // One path for all the dots keeps an SVG small.
    large: !labels,
    largeThreshold: 1,
    progressive: 0,
    label: {
      show: !!labels,
      position: 'top',
      formatter: '{b}',
      color: theme.text,
      fontSize: 11,
      textBorderColor: theme.background,
      textBorderWidth: 3,
    },
    labelLayout: { hideOverlap: true },
  };
  return bars.length > 0 ? [line(bars, { width: 1, opacity: 0.4 }), points] : [points];
}

export function textAt(
  text: string,
  [x, y]: Point,
  fill: string,
  more = {},
): GraphicComponentOption {
  return {
    type: 'text',
    silent: true,
    x,
    y,
    z: 50,
    style: { text, fill, font: `11px ${FONT}`, ...more },
  };
}

function legendSample(mark: Mark, [x, y]: Point): GraphicComponentOption {
  if ('line' in mark) {
    const style = { stroke: mark.colour, lineWidth: 1.6, lineDash: mark.dash };
    return { type: 'line', silent: true, shape: { x1: x - 23, y1: y, x2: x - 5, y2: y }, style };
  }
  const corners = { circle: 16, diamond: 4, triangle: 3 }[mark.symbol ?? 'circle'];
  const radius = corners === 16 ? 2.5 : 4.5;
  const points = tabulate(corners, (i) => (2 * Math.PI * i) / corners).map((angle) => [
    x - 9 + radius * Math.sin(angle),
    y - radius * Math.cos(angle),
  ]);
  return { type: 'polygon', silent: true, shape: { points }, style: { fill: mark.colour } };
}

/** The title on the left and the legend on the right. Where both do not fit, the legend stays. */
function heading(theme: FigureTheme, { box, title, marks }: Plot): GraphicComponentOption[] {
  const y = box.top - 10;
  let right = box.left + box.width;
  const legend = marks.toReversed().flatMap((mark) => {
    if (!mark.legend) return [];
    const x = right - 6.2 * mark.legend.length;
    right = x - ('line' in mark ? 32 : 22);
    return [
      legendSample(mark, [x, y]),
      textAt(mark.legend, [x, y], theme.muted, { verticalAlign: 'middle' }),
    ];
  });
  if (!title || (legend.length > 0 && box.left + 6.4 * title.length > right)) return legend;
  const style = { font: `12px ${FONT}`, verticalAlign: 'middle' };
  return [textAt(title, [box.left, y], theme.text, style), ...legend];
}

export function drawPlots(
  theme: FigureTheme,
  plots: Plot[],
  notes: GraphicComponentOption[] = [],
): EChartsOption {
  const frame = { show: true, borderColor: theme.muted, borderWidth: 0.6 };
  return {
    animation: false,
    backgroundColor: theme.background,
    textStyle: { fontFamily: FONT },
    grid: plots.map(({ box }) => ({ ...box, ...frame, outerBoundsMode: 'none' })),
    xAxis: plots.map((plot, gridIndex) => ({ ...axisOption(theme, plot, 'x'), gridIndex })),
    yAxis: plots.map((plot, gridIndex) => ({ ...axisOption(theme, plot, 'y'), gridIndex })),
    series: plots.flatMap((plot, i) =>
      plot.marks.flatMap((mark, k) => seriesOf(theme, plot, mark, i, 2 + k)),
    ),
    graphic: [...plots.flatMap((plot) => heading(theme, plot)), ...notes],
  };
}
