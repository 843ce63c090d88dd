// Panels one above the other, on one time axis.

import type {
  EChartsOption,
  GraphicComponentOption,
  SeriesOption,
  XAXisComponentOption,
  YAXisComponentOption,
} from 'echarts';
import { sum } from '../../base/numbers';
import type { Canvas } from '../figure';
import { fittedName, framed, valueAxis, type Box, type FigureTheme, type Range } from '../style';
import { heading, type LegendItem } from './legend';

/** A panel's place in the figure. */
export interface Frame {
  theme: FigureTheme;
  box: Box;
  axisIndex: number;
  viewMjd: Range;
  /** Left out, the panel fits what is in view. */
  yRange?: Range;
}

export interface Panel {
  title: string;
  yAxis: YAXisComponentOption;
  series: SeriesOption[];
  legend: LegendItem[];
  graphic?: GraphicComponentOption[];
}

export interface Layer {
  /** Of the figure's height. */
  share: number;
  /** A height of its own, besides that share. */
  pixels?: number;
  yRange?: Range;
  hasColourBar?: boolean;
  /** Null leaves its room empty. */
  panel(frame: Frame): Panel | null;
}

export const MARGIN = { left: 68, right: 58, bottom: 42, title: 26 };

export type Vertex = [x: number, y: number] | null;

/** A series' points, as x and y in turn. ECharts copies a typed array whole, and a list point by point. */
export function placed({ axisIndex }: Frame, coordinates: number[]): object {
  const data = new Float64Array(coordinates);
  return { xAxisIndex: axisIndex, yAxisIndex: axisIndex, dimensions: ['x', 'y'], data };
}

export function line(frame: Frame, vertices: Vertex[], lineStyle: object): SeriesOption {
  const coordinates: number[] = [];
  for (const vertex of vertices) coordinates.push(vertex?.[0] ?? NaN, vertex?.[1] ?? NaN);
  const data = placed(frame, coordinates);
  return { type: 'line', ...data, lineStyle, showSymbol: false, silent: true, z: 3 };
}

/** Shapes in pixels, which cost far less than as many data. */
export function drawing(axisIndex: number, z: number, children: object[]): SeriesOption {
  const axes = { xAxisIndex: axisIndex, yAxisIndex: axisIndex };
  // Otherwise a redrawn shape inherits what it leaves unsaid from whichever was in its place.
  const renderItem = (): object => ({ type: 'group', $mergeChildren: false, children });
  return { type: 'custom', ...axes, silent: true, z, data: [0], renderItem } as SeriesOption;
}

/** On the screen every stack has the same margins, so that it lines up with the timeline. */
const PRINT_RIGHT = 18;
const [TIGHT_HEIGHT, TIGHT_TITLE] = [650, 21];

function boxesOf({ theme, width, height }: Canvas, layers: Layer[]): Box[] {
  const isTight = theme.isPrint && !layers.some(({ hasColourBar }) => hasColourBar);
  const right = isTight ? PRINT_RIGHT : MARGIN.right;
  // In a small window the panels need every pixel.
  const title = height < TIGHT_HEIGHT && !theme.isPrint ? TIGHT_TITLE : MARGIN.title;
  const fixed = sum(layers.map(({ pixels = 0 }) => pixels + title));
  const room = Math.max(40, height - MARGIN.bottom - fixed);
  const shares = sum(layers.map(({ share }) => share)) || 1;
  let top = 0;
  return layers.map(({ share, pixels = 0 }) => {
    const box = {
      left: MARGIN.left,
      top: top + title,
      width: Math.max(40, width - MARGIN.left - right),
      height: pixels + Math.floor((room * share) / shares),
    };
    top = box.top + box.height;
    return box;
  });
}

export function timeAxis(frame: Frame, name: string): XAXisComponentOption {
  const { theme, viewMjd, box, axisIndex } = frame;
  const axis = valueAxis(theme, viewMjd, { size: 1 }, name);
  return {
    ...axis,
    gridIndex: axisIndex,
    nameGap: 25,
    splitNumber: Math.max(2, Math.round(box.width / 110)),
    splitLine: {
      show: !theme.isPrint,
      showMinLine: false,
      showMaxLine: false,
      lineStyle: { color: theme.rule },
    },
    axisTick: { ...axis.axisTick, show: name !== '' },
    axisLabel: { ...axis.axisLabel, show: name !== '' },
  } as XAXisComponentOption;
}

export function stack(canvas: Canvas, viewMjd: Range, layers: Layer[]): EChartsOption {
  const { theme } = canvas;
  const frames = boxesOf(canvas, layers).map((box, axisIndex): Frame => ({
    theme,
    box,
    axisIndex,
    viewMjd,
    yRange: layers[axisIndex].yRange,
  }));
  const panels = layers.map((layer, i) => layer.panel(frames[i]));
  return {
    ...framed(
      theme,
      frames.map(({ box }) => box),
    ),
    xAxis: frames.map((frame, i) =>
      timeAxis(frame, i === frames.length - 1 ? 'Barycentric MJD' : ''),
    ),
    yAxis: panels.map((panel, gridIndex) => ({
      ...(panel?.yAxis ?? { show: false }),
      gridIndex,
      nameGap: 50,
      name: fittedName(panel?.yAxis.name ?? '', frames[gridIndex].box.height),
    })),
    series: panels.flatMap((panel) => panel?.series ?? []),
    graphic: panels.flatMap((panel, i) =>
      panel
        ? [...heading(frames[i].box, theme, panel.title, panel.legend), ...(panel.graphic ?? [])]
        : [],
    ),
  };
}
