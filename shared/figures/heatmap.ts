import { interpolateViridis } from 'd3-scale-chromatic';
import type { CustomSeriesOption, GraphicComponentOption } from 'echarts';
import { clamp, extent, lastAtOrBelow, tabulate } from '../base/numbers';
import type { LogValues } from '../hmm/engine';
import { FONT, type Box, type FigureTheme, type Range, type Scale } from './style';
import { readable } from './units';

/** ln γ in cells. Their widths may differ, as gaps do, so ECharts' own heatmap cannot draw them. */
export interface Cells {
  xEdges: number[];
  yEdges: number[];
  lnGamma: LogValues;
  /** The value of cell (i, j) is at i × xStride + j × yStride. */
  xStride: number;
  yStride: number;
}

export interface Raster {
  width: number;
  height: number;
  rgba: Uint8ClampedArray<ArrayBuffer>;
}

/** Turns pixels into what ECharts can draw: a canvas in the window, a data URL in a file. */
type ToImage = (raster: Raster) => unknown;

export interface HeatmapStyle {
  theme: FigureTheme;
  scale: Scale;
  toImage: ToImage;
  pixelRatio: number;
}

const LOG_FLOOR = -20;
const SHADES = 256;
const PALETTE = new Uint32Array(
  Uint8Array.from(
    tabulate(SHADES, (shade) => {
      const hex = interpolateViridis(shade / (SHADES - 1));
      return [...[1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)), 255];
    }).flat(),
  ).buffer,
);

/** The edges of evenly spaced cells about these centres. */
export function evenEdges(firstCentre: number, step: number, count: number): number[] {
  return tabulate(count + 1, (i) => firstCentre + (i - 0.5) * step);
}

/** For each pixel along an axis, the first and last cell that it shows. Off the ends, first > last. */
function cellsByPixel(edges: number[], [low, high]: Range, pixels: number): Range[] {
  const size = (high - low) / pixels;
  return tabulate(pixels, (pixel) => [
    Math.max(0, lastAtOrBelow(edges, low + pixel * size)),
    Math.min(edges.length - 2, lastAtOrBelow(edges, low + (pixel + 0.999) * size)),
  ]);
}

/** Of the cells at one x: the highest, and the first and last that are brighter than the floor. */
interface Column {
  peak: number;
  lit: Range;
}

const knownColumns = new WeakMap<LogValues, Column[]>();

/** Kept, since a pan redraws the same millions of cells, nearly all dark, many times a second. */
export function columnAt({ lnGamma, xStride, yStride, yEdges }: Cells, i: number): Column {
  const columns = knownColumns.get(lnGamma) ?? [];
  if (columns[i]) return columns[i];
  const count = yEdges.length - 1;
  let [peak, first, last] = [-Infinity, count, -1];
  for (let j = 0, at = i * xStride; j < count; j++, at += yStride) {
    if (!(lnGamma[at] > LOG_FLOOR)) continue;
    peak = Math.max(peak, lnGamma[at]);
    first = Math.min(first, j);
    last = j;
  }
  knownColumns.set(lnGamma, columns);
  return (columns[i] = { peak, lit: [first, last] });
}

/** A pixel takes its highest cell, so that a posterior narrower than a pixel still shows. */
function rasterise(
  cells: Cells,
  view: { x: Range; y: Range; width: number; height: number },
  shadeOf: (lnGamma: number) => number,
): Raster {
  const { width, height } = view;
  const { lnGamma, xStride, yStride } = cells;
  const columns = cellsByPixel(cells.xEdges, view.x, width);
  const rows = cellsByPixel(cells.yEdges, view.y, height);
  const pixels = new Uint32Array(width * height);
  const column = new Uint32Array(height);
  const tops = new Float64Array(height);
  columns.forEach(([firstX, lastX], x) => {
    if (firstX > lastX) return;
    if (columns[x - 1]?.[0] !== firstX || columns[x - 1][1] !== lastX) {
      tops.fill(-Infinity);
      for (let i = firstX; i <= lastX; i++) {
        const [firstLit, lastLit] = columnAt(cells, i).lit;
        for (let y = 0; y < height; y++) {
          const end = Math.min(rows[y][1], lastLit);
          for (let j = Math.max(rows[y][0], firstLit); j <= end; j++) {
            tops[y] = Math.max(tops[y], lnGamma[i * xStride + j * yStride]);
          }
        }
      }
      for (let y = 0; y < height; y++) {
        column[y] = PALETTE[Math.round(clamp(shadeOf(tops[y]), 0, 1) * (SHADES - 1))];
      }
    }
    for (let y = 0; y < height; y++) pixels[(height - 1 - y) * width + x] = column[y];
  });
  return { width, height, rgba: new Uint8ClampedArray(pixels.buffer) };
}

const peakOf = (cells: Cells): number =>
  extent(tabulate(cells.xEdges.length - 1, (i) => columnAt(cells, i).peak))[1];

function colourBar(
  box: Box,
  theme: FigureTheme,
  name: string,
  [low, high]: Range,
): GraphicComponentOption[] {
  const x = box.left + box.width + 8;
  const text = (content: string, y: number, more: object): GraphicComponentOption => ({
    type: 'text',
    silent: true,
    x: x + 14,
    y,
    style: { text: content, fill: theme.muted, font: `11px ${FONT}`, ...more },
  });
  const colorStops = tabulate(11, (i) => ({ offset: i / 10, color: interpolateViridis(i / 10) }));
  return [
    {
      type: 'rect',
      silent: true,
      shape: { x, y: box.top, width: 10, height: box.height },
      style: {
        fill: { type: 'linear', x: 0, y: 1, x2: 0, y2: 0, colorStops } as unknown as string,
      },
    },
    text(readable(high, 2), box.top, { verticalAlign: 'top' }),
    text(readable(low, 2), box.top + box.height, { verticalAlign: 'bottom' }),
    text(name, box.top + box.height / 2, { verticalAlign: 'middle', fill: theme.text }),
  ];
}

/** ln γ at a point, or null outside the cells. */
export function lnGammaAt(cells: Cells, x: number, y: number): number | null {
  const [i, j] = [lastAtOrBelow(cells.xEdges, x), lastAtOrBelow(cells.yEdges, y)];
  const isInside = i >= 0 && j >= 0 && i < cells.xEdges.length - 1 && j < cells.yEdges.length - 1;
  return isInside ? cells.lnGamma[i * cells.xStride + j * cells.yStride] : null;
}

/** Each cell that is brighter than the colour bar's floor, as [x from, x to, y at its middle, ln γ]. */
export function visibleCells({ xEdges, yEdges, lnGamma, xStride, yStride }: Cells): number[][] {
  const rows: number[][] = [];
  for (let i = 0; i < xEdges.length - 1; i++) {
    for (let j = 0; j < yEdges.length - 1; j++) {
      const value = lnGamma[i * xStride + j * yStride];
      if (value > LOG_FLOOR) {
        rows.push([xEdges[i], xEdges[i + 1], (yEdges[j] + yEdges[j + 1]) / 2, value]);
      }
    }
  }
  return rows;
}

/** The picture of `cells` that fills a plot's box, and its colour bar. */
export function heatmap(
  cells: Cells,
  view: { x: Range; y: Range; box: Box; axisIndex: number },
  { theme, scale, toImage, pixelRatio }: HeatmapStyle,
): { series: CustomSeriesOption; colourBar: GraphicComponentOption[] } {
  const { box, axisIndex } = view;
  const peak = scale === 'log' ? 1 : Math.exp(peakOf(cells));
  const shadeOf = (lnGamma: number): number =>
    scale === 'log' ? 1 - lnGamma / LOG_FLOOR : Math.exp(lnGamma) / peak;
  const [width, height] = [box.width, box.height].map((size) =>
    Math.max(1, Math.round(size * pixelRatio)),
  );
  const image = toImage(rasterise(cells, { ...view, width, height }, shadeOf)) as string;
  const style = { image, x: box.left, y: box.top, width: box.width, height: box.height };
  return {
    series: {
      type: 'custom',
      xAxisIndex: axisIndex,
      yAxisIndex: axisIndex,
      silent: true,
      z: 1,
      data: [0],
      renderItem: () => ({ type: 'image', style }),
    },
    colourBar:
      scale === 'log'
        ? colourBar(box, theme, 'ln γ', [LOG_FLOOR, 0])
        : colourBar(box, theme, 'γ', [0, peak]),
  };
}

/** Within this much of its peak, ln γ is part of "where the posterior is". */
const VISIBLE_NATS = 7;

/** With a margin, which reaches just past the grid so that a track along its edge still shows. */
function rangeOver(edges: number[], [first, last]: Range): Range {
  const whole: Range = [edges[0], edges[edges.length - 1]];
  if (first > last) return whole;
  const [low, high] = [edges[first], edges[last + 1]];
  const margin = Math.max(3 * (edges[1] - edges[0]), (high - low) / 10);
  const spare = (high - low) / 25;
  return [
    Math.max(low - margin, Math.min(whole[0], low - spare)),
    Math.min(high + margin, Math.max(whole[1], high + spare)),
  ];
}

/** Where the posterior is, in the columns given: near each one's own peak, or near the peak of all. */
export function occupiedRanges(
  cells: Cells,
  [firstX, lastX]: Range,
  near: 'each' | 'all',
): { x: Range; y: Range } {
  const { lnGamma, xStride, yStride } = cells;
  const highest = near === 'all' ? peakOf(cells) : null;
  const [x, y]: Range[] = [
    [Infinity, -1],
    [Infinity, -1],
  ];
  for (let i = firstX; i <= lastX; i++) {
    const { peak, lit } = columnAt(cells, i);
    const floor = (highest ?? peak) - VISIBLE_NATS;
    if (!(peak > floor)) continue;
    [x[0], x[1]] = [Math.min(x[0], i), i];
    for (let j = lit[0]; j <= lit[1] && j < y[0]; j++) {
      if (lnGamma[i * xStride + j * yStride] > floor) y[0] = j;
    }
    for (let j = lit[1]; j >= lit[0] && j > y[1]; j--) {
      if (lnGamma[i * xStride + j * yStride] > floor) y[1] = j;
    }
  }
  return { x: rangeOver(cells.xEdges, x), y: rangeOver(cells.yEdges, y) };
}
