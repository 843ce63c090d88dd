import type { XAXisComponentOption, YAXisComponentOption } from 'echarts';
import { readable, type Unit } from './units';

export interface FigureTheme {
  background: string;
  text: string;
  muted: string;
  rule: string;
  points: string;
  threshold: string;
  /** One for each round. Their dashes differ too, so that colour is never the only clue. */
  rounds: string[];
}

export const LIGHT: FigureTheme = {
  background: '#ffffff',
  text: '#1c2330',
  muted: '#5b6577',
  rule: '#e4e8ef',
  points: '#1f5fbf',
  threshold: '#b3261e',
  rounds: ['#1f5fbf', '#c2620a', '#0b7d63', '#8e44ad', '#5b6577'],
};

export const DARK: FigureTheme = {
  background: '#14181f',
  text: '#e3e7ee',
  muted: '#9aa4b5',
  rule: '#272e3a',
  points: '#7db3ff',
  threshold: '#ff8a80',
  rounds: ['#7db3ff', '#ffb35c', '#4fd1ae', '#d0a2f7', '#9aa4b5'],
};

/** Stands out from both ends of viridis. */
export const TRACK_COLOUR = '#ff3b5c';
export const FONT = 'system-ui, sans-serif';

export type Scale = 'log' | 'linear';
export type Range = [low: number, high: number];

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** An axis over exactly this range, whose values are shown in the given unit. */
export function valueAxis(
  theme: FigureTheme,
  [min, max]: Range,
  unit: Pick<Unit, 'size'>,
  name: string,
): XAXisComponentOption & YAXisComponentOption {
  return {
    type: 'value',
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
