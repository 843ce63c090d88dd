// Glitches, notices and breaks against time: a strip that names them, and their marks on the panels below.
import type { SeriesOption } from 'echarts';
import { clamp } from '../../base/numbers';
import { FONT, fractionOf, textWidth, valueAxis, type FigureTheme, type Range } from '../style';
import { markerShape, markerStyle, type LegendItem, type Marker } from './legend';
import { drawing, type Frame, type Panel } from './stack';

export interface Events {
  /** In time order. */
  glitches: readonly { mjd: number; isDoubted: boolean }[];
  /** Where phase connection is lost. */
  breaks: readonly Range[];
  notices: readonly { start: number; end: number; title: string }[];
  /** The glitches that a catalogue lists. */
  catalogueMjds: readonly number[];
}

type Look = LegendItem & { marker: Marker };

const ROW_PIXELS = 16;
const SHADE_OPACITY = 0.16;
const DOUBTED_DASH = [3, 3];

const glitchLook = (theme: FigureTheme, isDoubted: boolean): Look =>
  isDoubted
    ? { name: 'doubted', color: theme.doubt, marker: 'diamond', isHollow: true }
    : { name: 'glitch', color: theme.threshold, marker: 'diamond' };

const xOf = ({ box, viewMjd }: Frame, mjd: number): number =>
  box.left + clamp(fractionOf(viewMjd, mjd), 0, 1) * box.width;

const isInView = ({ viewMjd }: Frame, from: number, to = from): boolean =>
  to >= viewMjd[0] && from <= viewMjd[1];

/** Notices that concern all the dates would lie on one another, so they share a bar. */
function mergedNotices({ notices }: Events): Events['notices'] {
  const bySpan = new Map<string, Events['notices'][number]>();
  for (const notice of notices) {
    const span = [notice.start, notice.end].join();
    const title = [bySpan.get(span)?.title, notice.title].filter(Boolean).join(', ');
    bySpan.set(span, { ...notice, title });
  }
  return [...bySpan.values()];
}

/** A row for glitches, and one each for the catalogue and the notices if there are any. */
const rowsOf = ({ catalogueMjds, notices }: Events): string[] => [
  'Glitches',
  ...(catalogueMjds.length > 0 ? ['Catalogue'] : []),
  ...(notices.length > 0 ? ['Notices'] : []),
];

export const eventsPixels = (events: Events): number => ROW_PIXELS * rowsOf(events).length + 2;

function breakShades(frame: Frame, { breaks }: Events): object[] {
  const { box, theme } = frame;
  return breaks
    .filter((span) => isInView(frame, ...span))
    .map((span) => span.map((mjd) => xOf(frame, mjd)))
    .map(([left, right]) => ({
      type: 'rect',
      shape: { x: left, y: box.top, width: Math.max(2, right - left), height: box.height },
      style: { fill: theme.muted, opacity: SHADE_OPACITY },
    }));
}

/** To lie behind a panel's data: a line at each glitch, and a shade over each break. */
export function eventMarks(frame: Frame, events: Events): SeriesOption {
  const { box, theme } = frame;
  const shown = events.glitches.filter(({ mjd }) => isInView(frame, mjd));
  const lines = shown.map(({ mjd, isDoubted }) => ({
    type: 'line',
    shape: { x1: xOf(frame, mjd), y1: box.top, x2: xOf(frame, mjd), y2: box.top + box.height },
    style: {
      stroke: glitchLook(theme, isDoubted).color,
      lineDash: isDoubted ? DOUBTED_DASH : 'solid',
      // Many lines must not drown the data.
      opacity: (shown.length > 10 ? 0.3 : 0.55) * (isDoubted ? 1.6 : 1),
    },
  }));
  return drawing(frame.axisIndex, 1, [...breakShades(frame, events), ...lines]);
}

interface Labelled {
  left: number;
  right: number;
  label: string;
}

/** Where each label starts: to the right of its mark, or to the left at the box's edge. Null if it has no room. */
function labelPlaces({ box }: Frame, marks: Labelled[]): (number | null)[] {
  const taken = marks.map(({ left, right }): Range => [left, right]);
  return marks.map(({ left, right, label }) => {
    const width = textWidth(label, 11);
    const x = right + 2 + width <= box.left + box.width ? right + 2 : left - 2 - width;
    if (x < box.left || taken.some(([from, to]) => to > x && from < x + width)) return null;
    taken.push([x, x + width]);
    return x;
  });
}

export function eventsPanel(frame: Frame, events: Events): Panel {
  const { box, theme } = frame;
  const rows = rowsOf(events);
  const yOf = (row: string): number => box.top + 1 + ROW_PIXELS * (rows.indexOf(row) + 0.5);
  const text = (content: string, x: number, row: string, more = {}): object => ({
    type: 'text',
    x,
    y: yOf(row) + 0.5,
    style: {
      text: content,
      font: `10px ${FONT}`,
      fill: theme.text,
      verticalAlign: 'middle',
      ...more,
    },
  });
  const marker = (look: Look, mjd: number, row: string): object => ({
    ...markerShape(look.marker, xOf(frame, mjd), yOf(row), 4),
    style: markerStyle(look, theme),
  });
  const labels = (marks: Labelled[], row: string): object[] =>
    labelPlaces(frame, marks).flatMap((x, i) => (x === null ? [] : text(marks[i].label, x, row)));

  const glitches = events.glitches.filter(({ mjd }) => isInView(frame, mjd));
  const epochs = glitches.map(({ mjd, isDoubted }) => ({
    left: xOf(frame, mjd) - 5,
    right: xOf(frame, mjd) + 5,
    label: `${mjd.toFixed(0)}${isDoubted ? '?' : ''}`,
  }));

  const listed: Look = { name: 'catalogued', color: theme.groups[2], marker: 'triangle' };
  const listedMjds = events.catalogueMjds.filter((mjd) => isInView(frame, mjd));

  const notices = mergedNotices(events)
    .filter(({ start, end }) => isInView(frame, start, end))
    .map(({ start, end, title }) => ({
      left: xOf(frame, start) - 1.5,
      right: xOf(frame, end) + 1.5,
      label: title,
    }));
  const holdsLabel = ({ left, right, label }: Labelled): boolean =>
    textWidth(label, 10) + 8 < right - left;
  const bars = notices.map((notice) => ({
    type: 'rect',
    shape: { x: notice.left, y: yOf('Notices') - 6, width: notice.right - notice.left, height: 12 },
    style: { fill: theme.groups[4], opacity: holdsLabel(notice) ? 0.18 : 0.7 },
  }));
  const inside = notices
    .filter(holdsLabel)
    .map((notice) => ({ ...notice, right: notice.left + 2 }));

  const shades = breakShades(frame, events);
  const shapes = [
    ...shades,
    ...rows.map((row) => text(row, box.left - 8, row, { fill: theme.muted, align: 'right' })),
    ...bars,
    ...labels([...notices.filter((notice) => !holdsLabel(notice)), ...inside], 'Notices'),
    ...listedMjds.map((mjd) => marker(listed, mjd, 'Catalogue')),
    ...glitches.map(({ mjd, isDoubted }) => marker(glitchLook(theme, isDoubted), mjd, 'Glitches')),
    ...labels(epochs, 'Glitches'),
  ];
  const lost: Look = {
    name: 'no phase connection',
    color: theme.muted,
    opacity: 0.3,
    marker: 'rect',
  };
  return {
    title: '',
    yAxis: { ...valueAxis(theme, [0, 1], { size: 1 }, ''), show: false },
    series: [drawing(frame.axisIndex, 3, shapes)],
    legend: [
      ...[false, true]
        .filter((isDoubted) => glitches.some((glitch) => glitch.isDoubted === isDoubted))
        .map((isDoubted) => glitchLook(theme, isDoubted)),
      ...(shades.length > 0 ? [lost] : []),
    ],
  };
}
