import type {
  CustomSeriesRenderItem,
  EChartsOption,
  GraphicComponentOption,
  SeriesOption,
} from 'echarts';
import type { Canvas } from './figure';
import { heading, type LegendItem } from './panels/legend';
import { axisOption, place, zoomedRange } from './plot-axes';
import { rangeWithErrors, type Line, type Mark, type Plot, type Point } from './plot-parts';
import { FONT, framed, type FigureTheme, type Range } from './style';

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
  const line = (points: Line['line'], style: object): SeriesOption => ({
    ...common,
    type: 'line',
    data: points.map(at),
    showSymbol: false,
    lineStyle: { color, ...style },
  });
  if ('line' in mark) {
    const stroke = line(mark.line, { width: mark.width ?? 1.6, type: mark.dash ?? 'solid' });
    if (!mark.fill) return [stroke];
    // ECharts' own areas reach down to the axis, which leaves a hairline through a closed outline.
    const renderItem: CustomSeriesRenderItem = (_, { coord }) => ({
      type: 'polygon',
      shape: { points: mark.line.flatMap((point) => (point ? [coord(at(point) as Point)] : [])) },
      style: { fill: color, opacity: mark.fill },
    });
    return [{ ...common, type: 'custom', clip: true, data: [0], renderItem }, stroke];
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

function legendOf({ marks }: Plot): LegendItem[] {
  return marks.flatMap((mark): LegendItem | [] => {
    if (!mark.legend) return [];
    const named = { name: mark.legend, color: mark.colour };
    return 'line' in mark
      ? { ...named, dash: mark.dash ?? 'solid' }
      : { ...named, marker: mark.symbol ?? 'circle' };
  });
}

/** The heights of the dots between two values of x. */
function rangeOfDots({ marks }: Plot, [from, to]: Range): Range | undefined {
  const shown = marks.flatMap((mark) =>
    'dots' in mark
      ? mark.dots.flatMap(([x, y], i) =>
          x >= from && x <= to ? { y, error: mark.errors?.[i] ?? 0 } : [],
        )
      : [],
  );
  if (shown.length < 2) return undefined;
  return rangeWithErrors(
    shown.map(({ y }) => y),
    shown.map(({ error }) => error),
  );
}

export function drawPlots(
  canvas: Canvas,
  plots: Plot[],
  notes: GraphicComponentOption[] = [],
): EChartsOption {
  const { theme } = canvas;
  const views = plots.map((plot) => {
    const [x, y] = [plot.x, plot.y].map((axis) => zoomedRange(canvas, axis));
    return { x, y: y ?? (x && plot.x.isTime ? rangeOfDots(plot, x) : undefined) };
  });
  const axes = (which: 'x' | 'y'): object[] =>
    plots.map((plot, gridIndex) => ({
      ...axisOption(theme, plot, which, views[gridIndex][which]),
      gridIndex,
    }));
  return {
    ...framed(
      theme,
      plots.map(({ box }) => box),
    ),
    xAxis: axes('x'),
    yAxis: axes('y'),
    series: plots.flatMap((plot, i) =>
      plot.marks.flatMap((mark, k) => seriesOf(theme, plot, mark, i, 2 + k)),
    ),
    graphic: [
      ...plots.flatMap((plot) => heading(plot.box, theme, plot.title ?? '', legendOf(plot))),
      ...notes,
    ],
  };
}
