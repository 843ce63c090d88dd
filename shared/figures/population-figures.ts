// The glitches of one pulsar or of many, taken together: their sum, their sizes and the waits between them.
import type { Interval } from '../base/interval';
import { extent, median } from '../base/numbers';
import { counted } from '../base/wording';
import { drawPlots, textAt } from './draw-plots';
import type { Figure } from './figure';
import {
  logRangeAround,
  quantityAxis,
  rangeAround,
  stackedBoxes,
  timeAxis,
  upright,
  type Axis,
  type Mark,
  type Plot,
  type Point,
} from './plot-parts';
import type { FigureTheme } from './style';
import { formatHz, fUnit } from './units';

export interface GlitchHistory {
  pulsar: string;
  /** The ends of what was searched. */
  searchedMjds: number[];
  /** In time order. */
  glitches: { mjd: number; deltaFHz: Interval; isDoubted: boolean }[];
  /** The Δf that its search finds nine times in ten. */
  completenessHz?: number;
}

/** With fewer, a pulsar has at most one waiting time, which makes no distribution. */
export const SEVERAL_GLITCHES = 3;

export const POPULATION_FIGURES = ['cumulative', 'sizes', 'waiting-times'] as const;
const [CUMULATIVE, SIZES, WAITING_TIMES] = POPULATION_FIGURES;

const SIZE = { width: 760, height: 340 };

/** How far a glitch, or a wait between two, can be trusted. */
interface Standing {
  isDoubted: boolean;
  /** Others of its size may have been missed. */
  isIncomplete: boolean;
}

type Member = GlitchHistory['glitches'][number] &
  Standing & { pulsar: string; completenessHz: number | null };

function membersOf({ pulsar, glitches, completenessHz }: GlitchHistory): Member[] {
  return glitches.map((glitch) => ({
    ...glitch,
    pulsar,
    completenessHz: completenessHz ?? null,
    isIncomplete: Math.abs(glitch.deltaFHz.value) < (completenessHz ?? 0),
  }));
}

const subjectOf = (histories: readonly GlitchHistory[]): string =>
  histories.length === 1 ? histories[0].pulsar : counted(histories.length, 'pulsar');

const glitchCount = ({ length }: readonly unknown[]): string =>
  `${length} glitch${length === 1 ? '' : 'es'}`;

/** A dot for each, whose shape says its standing. */
function dotsFor(theme: FigureTheme, all: readonly Standing[], points: Point[]): Mark[] {
  const kinds = [
    { legend: 'sure', symbol: 'circle', colour: theme.points, size: 6 },
    { legend: 'doubted', symbol: 'diamond', colour: theme.rounds[1], size: 8 },
    { legend: 'below completeness', symbol: 'triangle', colour: theme.muted, size: 7 },
  ] as const;
  const kindOf = ({ isDoubted, isIncomplete }: Standing): number =>
    isDoubted ? 1 : isIncomplete ? 2 : 0;
  return kinds
    .map((kind, n) => ({ ...kind, dots: points.filter((_, i) => kindOf(all[i]) === n) }))
    .filter(({ dots }) => dots.length > 0);
}

/** Level from one end to the other, but for a rise to each point. */
function staircase(points: readonly Point[], [from, to]: readonly number[]): Point[] {
  const corners = points.flatMap((point, i): Point[] => [
    [point[0], points[i - 1]?.[1] ?? 0],
    point,
  ]);
  return [[from, 0], ...corners, [to, points.at(-1)?.[1] ?? 0]];
}

const countAxis = (name: string, most: number): Axis => ({
  name,
  range: [0, Math.max(4, 1.08 * most)],
});

const flagsOf = ({ isDoubted, isIncomplete }: Standing): number[] =>
  [isDoubted, isIncomplete].map(Number);

function cumulativeFigure(histories: readonly GlitchHistory[]): Figure {
  const members = histories.flatMap(membersOf).sort((a, b) => a.mjd - b.mjd);
  let totalHz = 0;
  const points = members.map(({ mjd, deltaFHz }): Point => [mjd, (totalHz += deltaFHz.value)]);
  const mjds = [...histories.flatMap((one) => one.searchedMjds), ...members.map(({ mjd }) => mjd)];
  const title = `${subjectOf(histories)}: ${glitchCount(members)}`;
  return {
    name: CUMULATIVE,
    caption: `The sum of Δf against time, for ${glitchCount(members)} of ${subjectOf(histories)}.`,
    size: SIZE,
    draw(canvas) {
      const { theme } = canvas;
      const [box] = stackedBoxes(canvas, [1]);
      const y = quantityAxis(
        'Cumulative Δf',
        rangeAround([0, ...points.map(([, hz]) => hz)]),
        fUnit,
      );
      const marks = [
        { line: staircase(points, extent(mjds)), colour: theme.points, width: 1.2 },
        ...dotsFor(theme, members, points),
      ];
      return drawPlots(canvas, [{ box, x: timeAxis(mjds), y, title, marks }]);
    },
    table: () => ({
      columns: ['pulsar', 'mjd', 'delta_f_hz', 'cumulative_hz', 'doubted', 'below_completeness'],
      rows: members.map((one, i) => [
        one.pulsar,
        one.mjd,
        one.deltaFHz.value,
        points[i][1],
        ...flagsOf(one),
      ]),
    }),
  };
}

/** Where pulsars differ, no one size is complete, so the share of them that are is drawn. */
function completePlot(theme: FigureTheme, limitsHz: number[], x: Axis): Omit<Plot, 'box'> {
  const points = limitsHz.map((hz, i): Point => [hz, (100 * (i + 1)) / limitsHz.length]);
  return {
    x,
    y: { name: 'Pulsars (%)', range: [0, 108] },
    title: 'Complete at this size',
    marks: [{ line: staircase(points, x.range), colour: theme.threshold, width: 1.2 }],
  };
}

function sizesFigure(histories: readonly GlitchHistory[]): Figure {
  const sizeOf = ({ deltaFHz }: Member): number => Math.abs(deltaFHz.value);
  const members = histories
    .flatMap(membersOf)
    .filter(sizeOf)
    .sort((a, b) => sizeOf(b) - sizeOf(a));
  const points = members.map((one, i): Point => [sizeOf(one), i + 1]);
  const limitsHz = histories.flatMap((one) => one.completenessHz ?? []).sort((a, b) => a - b);
  const hasShares = limitsHz.length > 1;
  const limit =
    limitsHz.length > 0 &&
    `${hasShares ? 'median ' : ''}completeness ${formatHz(median(limitsHz), 2)}`;
  return {
    name: SIZES,
    caption: `How many glitches of ${subjectOf(histories)} have at least a given |Δf|${limit ? `, with the ${limit}` : ''}.`,
    size: hasShares ? { ...SIZE, height: 460 } : SIZE,
    draw(canvas) {
      const { theme } = canvas;
      const boxes = stackedBoxes(canvas, hasShares ? [3, 1] : [1]);
      const range = logRangeAround([...members.map(sizeOf), ...limitsHz]);
      const unit = fUnit(Math.max(30 * range[0], 1e-9));
      const x: Axis = { name: `|Δf| (${unit.label})`, range, unit, log: true };
      const y = countAxis('Glitches at least this large', members.length);
      const marks: Mark[] = [
        { line: staircase(points, range.toReversed()), colour: theme.points, width: 1.2 },
        ...dotsFor(theme, members, points),
      ];
      if (limit) {
        const line = upright(median(limitsHz), y);
        marks.push({ line, colour: theme.threshold, dash: [4, 4], width: 1, legend: limit });
      }
      const title = subjectOf(histories);
      return drawPlots(canvas, [
        { box: boxes[0], x: { ...x, bare: hasShares }, y, title, marks },
        ...(hasShares ? [{ box: boxes[1], ...completePlot(theme, limitsHz, x) }] : []),
      ]);
    },
    table: () => ({
      columns: [
        ...['pulsar', 'mjd', 'delta_f_hz', 'delta_f_hz_low', 'delta_f_hz_high'],
        ...['at_least_as_large', 'completeness_hz', 'doubted', 'below_completeness'],
      ],
      rows: members.map(({ deltaFHz: { value, low, high }, ...one }, i) => [
        ...[one.pulsar, one.mjd, value, low, high, i + 1, one.completenessHz],
        ...flagsOf(one),
      ]),
    }),
  };
}

type Wait = Standing & { pulsar: string; fromMjd: number; toMjd: number; days: number };

/** From each glitch to the next of the same pulsar, the shortest first. */
function waitsAmong(pulsars: readonly Member[][]): Wait[] {
  const waits = pulsars.flatMap((own) =>
    own.slice(1).map(({ pulsar, mjd, isDoubted, isIncomplete }, i) => ({
      pulsar,
      fromMjd: own[i].mjd,
      toMjd: mjd,
      days: mjd - own[i].mjd,
      isDoubted: isDoubted || own[i].isDoubted,
      isIncomplete: isIncomplete || own[i].isIncomplete,
    })),
  );
  return waits.filter(({ days }) => days > 0).sort((a, b) => a.days - b.days);
}

function waitingFigure(histories: readonly GlitchHistory[]): Figure {
  const pulsars = histories.map(membersOf);
  const waits = waitsAmong(pulsars);
  // A missed glitch joins two waits into one, so only those between large enough glitches are unbiased.
  const complete = waits.some(({ isIncomplete }) => isIncomplete)
    ? waitsAmong(pulsars.map((own) => own.filter(({ isIncomplete }) => !isIncomplete)))
    : [];
  const pointsOf = (some: Wait[]): Point[] => some.map(({ days }, i) => [days, i + 1]);
  const rowsOf = (some: Wait[], among: string): (string | number)[][] =>
    some.map((one, i) => [
      one.pulsar,
      among,
      one.fromMjd,
      one.toMjd,
      one.days,
      i + 1,
      ...flagsOf(one),
    ]);
  return {
    name: WAITING_TIMES,
    caption: `How many waits from one glitch to the next of the same pulsar are at most a given length, for ${subjectOf(histories)}.`,
    size: SIZE,
    draw(canvas) {
      const { theme } = canvas;
      const [box] = stackedBoxes(canvas, [1]);
      const days = [...waits, ...complete].map((one) => one.days);
      const range = logRangeAround(days.length > 0 ? days : [10, 1000]);
      const x: Axis = { name: 'Waiting time (days)', range, log: true };
      const y = countAxis('Waits at most this long', waits.length);
      const marks: Mark[] = [
        { line: staircase(pointsOf(waits), range), colour: theme.points, width: 1.2 },
        ...dotsFor(theme, waits, pointsOf(waits)),
      ];
      if (complete.length > 0) {
        const line = staircase(pointsOf(complete), range);
        const legend = 'complete sizes only';
        marks.push({ line, colour: theme.threshold, dash: [4, 4], width: 1, legend });
      }
      const middle: Point = [box.left + box.width / 2, box.top + box.height / 2];
      const none = textAt('No pulsar has two glitches', middle, theme.muted, { align: 'center' });
      const plot = { box, x, y, title: subjectOf(histories), marks };
      return drawPlots(canvas, [plot], waits.length > 0 ? [] : [none]);
    },
    table: () => ({
      columns: [
        ...['pulsar', 'among', 'from_mjd', 'to_mjd', 'waiting_days'],
        ...['at_most_as_long', 'doubted', 'below_completeness'],
      ],
      rows: [...rowsOf(waits, 'all'), ...rowsOf(complete, 'complete')],
    }),
  };
}

/** For one pulsar, or for a survey. Pulsars with no glitch count too, for their dates and completeness. */
export function populationFigures(histories: readonly GlitchHistory[]): Figure[] {
  return [cumulativeFigure, sizesFigure, waitingFigure].map((figureOf) => figureOf(histories));
}
