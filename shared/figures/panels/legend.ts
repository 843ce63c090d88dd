import type { GraphicComponentOption } from 'echarts';
import { sum } from '../../base/numbers';
import { FONT, textWidth, type Box, type FigureTheme } from '../style';

/** Outlines about the origin, two units across. */
const MARKERS = {
  circle: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9].map((k) => [Math.cos(k * 0.628), Math.sin(k * 0.628)]),
  triangle: [
    [0, -1.1],
    [1.1, 1],
    [-1.1, 1],
  ],
  rect: [
    [-0.9, -0.9],
    [0.9, -0.9],
    [0.9, 0.9],
    [-0.9, 0.9],
  ],
  diamond: [
    [0, -1.2],
    [1.2, 0],
    [0, 1.2],
    [-1.2, 0],
  ],
};

export type Marker = keyof typeof MARKERS;
export const MARKER_NAMES = Object.keys(MARKERS) as Marker[];
export type Dash = 'solid' | number[];

/** With neither a dash nor a marker, the name holds its own sample. */
export interface LegendItem {
  name: string;
  color: string;
  dash?: Dash;
  marker?: Marker;
  isHollow?: boolean;
  opacity?: number;
  /** Of its line. */
  width?: number;
}

const sampleWidth = ({ dash, marker }: LegendItem): number => (dash ? 23 : marker ? 12 : 0);
const itemWidth = (item: LegendItem): number => sampleWidth(item) + textWidth(item.name, 11) + 12;
export const legendWidth = (items: LegendItem[]): number => sum(items.map(itemWidth));

export function markerShape(marker: Marker, x: number, y: number, radius: number): object {
  const points = MARKERS[marker].map(([dx, dy]) => [x + radius * dx, y + radius * dy]);
  return { type: 'polygon', silent: true, shape: { points } };
}

export function markerStyle(
  { color, isHollow, opacity = 1 }: LegendItem,
  theme: FigureTheme,
): object {
  return isHollow
    ? { fill: theme.background, stroke: color, lineWidth: 1.3 }
    : { fill: color, opacity };
}

/** Samples of each line or marker, right-aligned above a box. */
export function legend(
  box: Box,
  theme: FigureTheme,
  items: LegendItem[],
): GraphicComponentOption[] {
  const y = box.top - 10;
  let left = box.left + box.width - legendWidth(items) + 12;
  return items.flatMap((item) => {
    const { name, color, dash, marker, width = 1.6, opacity = 1 } = item;
    const x = left;
    left += itemWidth(item);
    const label = { text: name, fill: theme.muted, font: `11px ${FONT}`, verticalAlign: 'middle' };
    const stroke = { stroke: color, lineWidth: width, lineDash: dash, opacity };
    return [
      dash && {
        type: 'line',
        silent: true,
        shape: { x1: x, y1: y, x2: x + 18, y2: y },
        style: stroke,
      },
      marker && { ...markerShape(marker, x + 4, y, 3.4), style: markerStyle(item, theme) },
      { type: 'text', silent: true, x: x + sampleWidth(item), y, style: label },
    ].filter(Boolean) as GraphicComponentOption[];
  });
}

/** As many items as fit in a row this wide, from the last, and at least one. */
function lastRowOf(items: LegendItem[], width: number): LegendItem[] {
  const first = items.findIndex((_, i) => legendWidth(items.slice(i)) <= width);
  return items.slice(first < 0 ? -1 : first);
}

/** The title on the left and the legend on the right. Where both do not fit, the legend stays, in up to two rows. */
export function heading(
  box: Box,
  theme: FigureTheme,
  title: string,
  items: LegendItem[],
): GraphicComponentOption[] {
  const room = box.left + box.width + 12;
  const lower = lastRowOf(items, room);
  const upper = lastRowOf(items.slice(0, items.length - lower.length), room);
  const fits = items.length === 0 || textWidth(title, 12) + legendWidth(items) < box.width + 12;
  const style = {
    text: fits && !theme.isPrint ? title : '',
    fill: theme.text,
    font: `12px ${FONT}`,
    width: box.width + 20,
    overflow: 'truncate' as const,
  };
  const rowAt = (pixels: number, row: LegendItem[]): GraphicComponentOption[] =>
    legend({ ...box, top: box.top + pixels }, theme, row);
  return [
    { type: 'text', silent: true, x: box.left, y: box.top - 16, style },
    ...rowAt(-9, upper),
    ...rowAt(upper.length > 0 ? 3 : 0, lower),
  ];
}
