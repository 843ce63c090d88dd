// Plots of points and lines, described in the data's own units.
import { extent, median, sum, tabulate } from '../base/numbers';
import type { Size } from './figure';
import type { Box, Range } from './style';
import type { Unit } from './units';

export interface Axis {
  range: Range;
  name: string;
  unit?: Unit;
  /** Makes the axis linear within about this of zero, and logarithmic beyond. */
  linearWithin?: number;
  /** Logarithmic throughout, for a range above zero. */
  log?: boolean;
  /** Leaves out the name and numbers, where a neighbouring plot shows them. */
  bare?: boolean;
  /** As this axis is zoomed, the other closes in on the dots in view. */
  isTime?: boolean;
}

export type Point = [x: number, y: number];

interface Styled {
  colour: string;
  /** Its name in the legend. */
  legend?: string;
}
export interface Line extends Styled {
  /** A null breaks the line. */
  line: (Point | null)[];
  dash?: number[];
  width?: number;
  /** The opacity of what the line encloses. */
  fill?: number;
}
export interface Dots extends Styled {
  dots: Point[];
  errors?: number[];
  symbol?: 'circle' | 'diamond' | 'triangle';
  size?: number;
  labels?: string[];
}
export type Mark = Line | Dots;

export interface Plot {
  box: Box;
  x: Axis;
  y: Axis;
  title?: string;
  marks: Mark[];
  /** One of many, with fewer and smaller numbers. */
  small?: boolean;
}

const MARGIN = { left: 72, right: 26, bottom: 44, title: 26 };

/** Boxes one above the other, with heights in these proportions. */
export function stackedBoxes({ width, height }: Size, shares: number[]): Box[] {
  const room = Math.max(40, height - MARGIN.bottom - MARGIN.title * shares.length);
  return shares.map((share, i) => ({
    left: MARGIN.left,
    top: MARGIN.title * (i + 1) + (room * sum(shares.slice(0, i))) / sum(shares),
    width: Math.max(40, width - MARGIN.left - MARGIN.right),
    height: (room * share) / sum(shares),
  }));
}

/** A range that holds the values with a margin. It is never empty. */
export function rangeAround(values: number[], margin = 0.06): Range {
  const [low, high] = values.length > 0 ? extent(values) : [0, 0];
  const room = high > low ? (high - low) * margin : Math.abs(low) * 1e-3 || 1;
  return [low - room, high + room];
}

/** Holds every point and its error bar, but for bars far longer than the rest. */
export function rangeWithErrors(values: number[], errors: number[]): Range {
  const longest = 3 * median(errors);
  const reach = errors.map((error) => Math.min(error, longest));
  return rangeAround(values.flatMap((value, i) => [value - reach[i], value + reach[i]]));
}

/** The same for a logarithmic axis. It spans at least this factor. */
export function logRangeAround(values: number[], leastFactor = 3, margin = 0.08): Range {
  const [low, high] = extent((values.length > 0 ? values : [1]).map(Math.log));
  const room = Math.max((high - low) * margin, (Math.log(leastFactor) - (high - low)) / 2);
  return [Math.exp(low - room), Math.exp(high + room)];
}

/** The axis of a measured quantity, with its unit chosen to suit the range. */
export function quantityAxis(name: string, range: Range, unitFor: (largest: number) => Unit): Axis {
  const unit = unitFor(Math.max(-range[0], range[1]));
  return { name: `${name} (${unit.label})`, range, unit };
}

export const timeAxis = (mjds: number[], bare = false): Axis => ({
  name: 'Barycentric MJD',
  range: rangeAround(mjds, 0.015),
  bare,
  isTime: true,
});

/** A line right across a plot, at one value of x or of y. */
export const upright = (x: number, y: Axis): Point[] => y.range.map((end) => [x, end]);
export const level = (y: number, x: Axis): Point[] => x.range.map((end) => [end, y]);

/** The outline of a histogram, and its tallest bar. */
export function histogram(
  values: number[],
  [low, high]: Range,
  bins: number,
): { outline: Point[]; peak: number } {
  const width = (high - low) / bins;
  const counts = tabulate(bins, () => 0);
  for (const value of values) {
    if (value >= low && value <= high) {
      counts[Math.min(bins - 1, Math.floor((value - low) / width))]++;
    }
  }
  const tops = counts.flatMap((count, i): Point[] => [
    [low + i * width, count],
    [low + (i + 1) * width, count],
  ]);
  return { outline: [[low, 0], ...tops, [high, 0]], peak: Math.max(1, ...counts) };
}
