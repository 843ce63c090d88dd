import type { EChartsOption, XAXisComponentOption, YAXisComponentOption } from 'echarts';
import { readable, type Unit } from './units';

export interface FigureTheme {
  background: string;
  text: string;
  muted: string;
  rule: string;
  points: string;
  threshold: string;
  /** For what is in doubt, which also has a hollow marker or a dashed line. */
  doubt: string;
  /** One for each round. Their dashes differ too, so that colour is never the only clue. */
  rounds: string[];
  /** For bands and flags, each with a marker of its own. */
  groups: string[];
  /** For a journal, whose caption does the work of the titles. */
  isPrint?: boolean;
}

export const LIGHT: FigureTheme = {
  background: '#ffffff',
  text: '#1c2330',
  muted: '#5b6577',
  rule: '#e4e8ef',
  points: '#1f5fbf',
  threshold: '#b3261e',
  doubt: '#8a5a00',
  rounds: ['#1f5fbf', '#c2620a', '#0b7d63', '#8e44ad', '#5b6577'],
  groups: ['#1f5fbf', '#d9730d', '#0b7d63', '#b83280', '#6b46c1', '#8a6d00'],
};

export const PRINT: FigureTheme = { ...LIGHT, text: '#000000', muted: '#333a46', isPrint: true };

export const DARK: FigureTheme = {
  background: '#14181f',
  text: '#e3e7ee',
  muted: '#9aa4b5',
  rule: '#272e3a',
  points: '#7db3ff',
  threshold: '#ff8a80',
  doubt: '#f0c05a',
  rounds: ['#7db3ff', '#ffb35c', '#4fd1ae', '#d0a2f7', '#9aa4b5'],
  groups: ['#7db3ff', '#ffb35c', '#4fd1ae', '#f78fc4', '#b9a2ff', '#e3d35c'],
};

/** Stands out from both ends of viridis. */
export const TRACK_COLOUR = '#ff3b5c';
export const FONT = 'Inter, system-ui, sans-serif';

export type Scale = 'log' | 'linear';
export type Range = [low: number, high: number];

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export function padded([low, high]: Range, fraction: number): Range {
  const margin = (high - low) * fraction;
  return [low - margin, high + margin];
}

/** Where a value lies in a range, from 0 to 1, and the way back. */
export const fractionOf = (range: Range, value: number): number =>
  (value - range[0]) / (range[1] - range[0]);
export const valueAt = ([low, high]: Range, fraction: number): number =>
  low + fraction * (high - low);

/** What a pointer needs to turn its place into a value. It rides on an axis, and ECharts ignores it. */
export interface AreaAxis {
  /** In the quantity's own unit, such as seconds, or else in the axis's places. */
  range: Range;
  unitSize: number;
  name: string;
  /** The range before any zoom, where the figure chooses it. */
  whole?: Range;
  /** The value at a place, where the axis is not linear. */
  unplace?: (place: number) => number;
}

/** What every figure's options start from: a frame for each pair of axes. */
export function framed(theme: FigureTheme, boxes: Box[]): EChartsOption {
  const frame = { show: true, borderColor: theme.muted, borderWidth: 0.6 };
  return {
    animation: false,
    backgroundColor: theme.background,
    textStyle: { fontFamily: FONT },
    grid: boxes.map((box) => ({ ...box, ...frame, outerBoundsMode: 'none' })),
  };
}

/** Near enough to lay out a row, where no font can be measured. */
export const textWidth = (text: string, fontSize: number): number => 0.58 * fontSize * text.length;

/** An upright axis's name, or only its unit where the whole would run into its neighbours'. */
export const fittedName = (name: string, pixels: number): string =>
  textWidth(name, 11) > pixels + 24 ? (/ \((.+)\)$/.exec(name)?.[1] ?? name) : name;

/** An axis over exactly this range, whose values are shown in the given unit. */
export function valueAxis(
  theme: FigureTheme,
  [min, max]: Range,
  unit: Pick<Unit, 'size'>,
  name: string,
): XAXisComponentOption & YAXisComponentOption & { pointer?: AreaAxis } {
  return {
    type: 'value',
    pointer: { range: [min, max], unitSize: unit.size, name },
    min: min / unit.size,
    max: max / unit.size,
    name,
    nameLocation: 'middle',
    nameMoveOverlap: false,
    nameTextStyle: { color: theme.text, fontSize: 12 },
    splitNumber: 4,
    splitLine: { show: false },
    axisLine: { show: false, onZero: false },
    axisTick: { show: true, lineStyle: { color: theme.muted } },
    axisLabel: {
      color: theme.muted,
      fontSize: 11,
      showMinLabel: false,
      showMaxLabel: false,
      hideOverlap: true,
      formatter: (value: number) => readable(value, 9),
    },
  };
}
