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
export type ToImage = (raster: Raster) => unknown;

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
  columns.forEach(([firstX, lastX], x) => {
    const repeats = columns[x - 1]?.[0] === firstX && columns[x - 1][1] === lastX;
    for (let y = 0; y < height && !repeats; y++) {
      const [firstY, lastY] = rows[y];
      let top = -Infinity;
      for (let i = firstX; i <= lastX; i++) {
        for (let j = firstY; j <= lastY; j++)
          top = Math.max(top, lnGamma[i * xStride + j * yStride]);
      }
      const shade = clamp(shadeOf(top), 0, 1);
      const empty = firstX > lastX || firstY > lastY;
      column[y] = empty ? 0 : PALETTE[Math.round(shade * (SHADES - 1))];
    }
    for (let y = 0; y < height; y++) pixels[(height - 1 - y) * width + x] = column[y];
  });
  return { width, height, rgba: new Uint8ClampedArray(pixels.buffer) };
}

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

const peaks = new WeakMap<LogValues, number>();

/** Kept, since a zoom redraws the same millions of cells many times a second. */
function peakOf(lnGamma: LogValues): number {
  const peak = peaks.get(lnGamma) ?? Math.exp(extent(lnGamma)[1]);
  peaks.set(lnGamma, peak);
  return peak;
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
      if (value > LOG_FLOOR)
        rows.push([xEdges[i], xEdges[i + 1], (yEdges[j] + yEdges[j + 1]) / 2, value]);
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
  const peak = scale === 'log' ? 1 : peakOf(cells.lnGamma);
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

/** The range of one axis that holds the posterior, with a margin, and within the grid. */
export function occupiedRange(edges: number[], lines: Iterable<ArrayLike<number>>): Range {
  const count = edges.length - 1;
  let [first, last] = [count - 1, 0];
  for (const line of lines) {
    const [, peak] = extent(line);
    for (let i = 0; i < first; i++) if (line[i] > peak - VISIBLE_NATS) first = i;
    for (let i = count - 1; i > last; i--) if (line[i] > peak - VISIBLE_NATS) last = i;
  }
  if (first > last) [first, last] = [0, count - 1];
  const margin = Math.max(3, Math.ceil((last - first) / 10));
  return [edges[Math.max(0, first - margin)], edges[Math.min(count, last + 1 + margin)]];
}
