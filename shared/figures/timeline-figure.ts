import type { EChartsOption } from 'echarts';
import { clamp, extent } from '../base/numbers';
import type { Canvas } from './figure';
import {
  legend,
  legendWidth,
  markerShape,
  markerStyle,
  type LegendItem,
  type Marker,
} from './panels/legend';
import { drawing, MARGIN, timeAxis } from './panels/stack';
import {
  FONT,
  fractionOf,
  framed,
  textWidth,
  valueAxis,
  type Box,
  type FigureTheme,
  type Range,
} from './style';

export interface Timeline {
  viewMjd: Range;
  toaMjds: ArrayLike<number>;
  /** In time order. */
  sections: { range: Range; selected: boolean }[];
  parGlitchMjds: number[];
  candidates: { mjd: number; look: 'glitch' | 'doubted' | 'vetoed' | 'rejected' }[];
  /** Left out after large glitches. */
  skipped: Range[];
  /** Where phase connection is lost. */
  lost: Range[];
  /** In no section, and with no other reason. */
  unsearched: Range[];
}

/** The spans among the ToAs that none of these ranges covers. */
export function uncoveredSpans(toaMjds: ArrayLike<number>, ranges: readonly Range[]): Range[] {
  const [first, last] = extent(toaMjds);
  const spans: Range[] = [];
  let reached = first;
  for (const [from, to] of [...ranges.toSorted((a, b) => a[0] - b[0]), [last, last]]) {
    const end = Math.min(from, last);
    if (end - reached > SESSION_DAYS) spans.push([reached, end]);
    reached = Math.max(reached, to);
  }
  return spans;
}

/** A section's end may miss the last ToAs of a session by this much. */
const SESSION_DAYS = 1;
const LANE_PIXELS = 17;
const MAX_LANES = 4;
/** From the box's top: the marks of glitches, then the lanes, then a tick for each ToA. */
const MARKS_PIXELS = 15;
const TICKS_PIXELS = 8;
const [TOP, BOTTOM] = [20, 21];

/** The row of each section. Those that overlap lie in different rows, as far as there is room. */
function lanesOf(sections: Timeline['sections']): number[] {
  const ends: number[] = [];
  return sections.map(({ range: [from, to] }, i) => {
    const free = ends.findIndex((end) => end <= from);
    const lane = free >= 0 ? free : ends.length < MAX_LANES ? ends.length : i % MAX_LANES;
    ends[lane] = Math.max(to, ends[lane] ?? to);
    return lane;
  });
}

/** It has room for two rows at least, so that the plots do not shift as sections begin to overlap. */
export function timelineHeight(sections: Timeline['sections']): number {
  const lanes = Math.max(1, ...lanesOf(sections)) + 1;
  return TOP + MARKS_PIXELS + lanes * LANE_PIXELS + TICKS_PIXELS + BOTTOM;
}

/** Each section's bar, within a box of this width. The window lays its handles over them. */
export function sectionBars({ sections, viewMjd }: Timeline, width: number): Box[] {
  return lanesOf(sections).map((lane, i) => {
    const [left, right] = sections[i].range.map(
      (mjd) => clamp(fractionOf(viewMjd, mjd), 0, 1) * width,
    );
    return {
      left,
      top: MARKS_PIXELS + lane * LANE_PIXELS,
      width: right - left,
      height: LANE_PIXELS - 2,
    };
  });
}

interface Key {
  marks: readonly (LegendItem & { marker: Marker; mjds: number[] })[];
  shades: { color: string; ranges: Range[] }[];
  items: LegendItem[];
}

/** What is marked or shaded, and the legend of it. */
function keyOf(
  theme: FigureTheme,
  { parGlitchMjds, candidates, skipped, lost, unsearched }: Timeline,
): Key {
  const datesOf = (name: string): number[] =>
    candidates.filter(({ look }) => look === name).map(({ mjd }) => mjd);
  const marks = [
    { name: 'in par file', color: theme.groups[2], marker: 'triangle', mjds: parGlitchMjds },
    { name: 'glitch', color: theme.threshold, marker: 'diamond', mjds: datesOf('glitch') },
    {
      name: 'doubted',
      color: theme.doubt,
      marker: 'diamond',
      isHollow: true,
      mjds: datesOf('doubted'),
    },
    { name: 'vetoed', color: theme.muted, marker: 'circle', mjds: datesOf('vetoed') },
    {
      name: 'rejected',
      color: theme.muted,
      marker: 'circle',
      isHollow: true,
      mjds: datesOf('rejected'),
    },
  ] as const;
  const shades = [
    { name: 'left out', color: theme.groups[1], ranges: skipped },
    { name: 'phase lost', color: theme.muted, ranges: lost },
    { name: 'in no section', color: theme.threshold, ranges: unsearched },
  ];
  const items: LegendItem[] = [
    ...marks.filter(({ mjds }) => mjds.length > 0),
    ...shades
      .filter(({ ranges }) => ranges.length > 0)
      .map(({ name, color }) => ({ name, color, opacity: 0.4, marker: 'rect' as const })),
  ];
  return { marks, shades, items };
}

/** How much of the top row the legend leaves free on its left. */
export function roomBesideLegend(
  { theme, width }: Omit<Canvas, 'height'>,
  timeline: Timeline,
): number {
  return width - MARGIN.right - legendWidth(keyOf(theme, timeline).items);
}

/** The whole span: its ToAs, sections and glitches. */
export function timelineFigure(
  { theme, width, height }: Canvas,
  timeline: Timeline,
): EChartsOption {
  const { viewMjd, toaMjds, sections } = timeline;
  const box = {
    left: MARGIN.left,
    top: TOP,
    width: Math.max(40, width - MARGIN.left - MARGIN.right),
    height: height - TOP - BOTTOM,
  };
  const xOf = (mjd: number): number => box.left + clamp(fractionOf(viewMjd, mjd), 0, 1) * box.width;
  const isShown = (mjd: number): boolean => mjd >= viewMjd[0] && mjd <= viewMjd[1];
  const text = (content: string, x: number, y: number, more: object): object => ({
    type: 'text',
    x,
    y,
    style: { text: content, font: `11px ${FONT}`, verticalAlign: 'middle', ...more },
  });

  const columns = new Set<number>();
  for (let i = 0; i < toaMjds.length; i++) {
    if (isShown(toaMjds[i])) columns.add(Math.floor(xOf(toaMjds[i])));
  }
  const pathData = [...columns].map((x) => `M${x + 0.5} ${box.top + box.height}v-6`).join('');
  const ticks = {
    type: 'path',
    shape: { pathData },
    style: { stroke: theme.muted, fill: null, opacity: 0.7 },
  };

  const shade =
    (fill: string) =>
    ([from, to]: Range) => ({
      type: 'rect',
      shape: { x: xOf(from), y: box.top, width: xOf(to) - xOf(from), height: box.height },
      style: { fill, opacity: 0.2 },
    });
  const bars = sectionBars(timeline, box.width).flatMap((bar, i) => {
    if (bar.width === 0) return [];
    const [x, y] = [box.left + bar.left, box.top + bar.top];
    const { selected } = sections[i];
    const shape = { x, y, width: Math.max(1, bar.width - 1), height: bar.height, r: 3 };
    const name = textWidth(String(i + 1), 11) + 3 < bar.width ? String(i + 1) : '';
    const ink = { fill: selected ? theme.background : theme.text, align: 'center' };
    return [
      { type: 'rect', shape, style: { fill: theme.points, opacity: selected ? 1 : 0.28 } },
      text(name, x + bar.width / 2, y + bar.height / 2 + 0.5, ink),
    ];
  });

  const { marks, shades, items } = keyOf(theme, timeline);
  const markers = marks.flatMap((mark) =>
    mark.mjds.filter(isShown).map((mjd) => ({
      ...markerShape(
        mark.marker,
        xOf(mjd),
        box.top + (mark.marker === 'triangle' ? box.height - 5 : 7.5),
        mark.marker === 'circle' ? 2.6 : 4,
      ),
      style: { stroke: theme.background, lineWidth: 0.7, ...markerStyle(mark, theme) },
    })),
  );
  const label = (content: string, y: number): object =>
    text(content, box.left - 8, y, { fill: theme.muted, align: 'right' });
  const shapes = [
    ...shades.flatMap(({ color, ranges }) => ranges.map(shade(color))),
    ...(columns.size > 0 ? [ticks] : []),
    ...bars,
    ...markers,
    label('Sections', box.top + MARKS_PIXELS + 8),
    label('ToAs', box.top + box.height - 5),
    text('MJD', box.left - 24, box.top + box.height + 14, { fill: theme.muted, align: 'right' }),
  ];
  return {
    ...framed(theme, [box]),
    xAxis: timeAxis({ theme, box, viewMjd, axisIndex: 0 }, ' '),
    yAxis: { ...valueAxis(theme, [0, 1], { size: 1 }, ''), show: false },
    series: [drawing(0, 3, shapes)],
    graphic: legend(box, theme, items),
  };
}
