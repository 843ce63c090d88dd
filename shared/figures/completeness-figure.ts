import type { MissedGlitch } from '../analysis/listed';
import { doubtsOf, type Candidate } from '../detect/candidate';
import type { Completeness } from '../detect/completeness';
import { drawPlots } from './draw-plots';
import type { Figure } from './figure';
import {
  level,
  logRangeAround,
  quantityAxis,
  stackedBoxes,
  timeAxis,
  type Dots,
  type Line,
  type Mark,
  type Point,
} from './plot-parts';
import { formatHz, fUnit } from './units';

/** A level for each gap. It is broken for longer than a session, where no size is sure to be found. */
const staircase = ({ gaps }: Completeness): Line['line'] =>
  gaps.flatMap(({ before, after, deltaF90Hz }, n): Line['line'] => [
    ...(before - gaps[n - 1]?.after > 1 ? [null] : []),
    [before, deltaF90Hz],
    [after, deltaF90Hz],
  ]);

/** The whole search's Δf90 against date, with the glitches that it found and the listed ones that it did not. */
export function completenessFigure(
  completeness: Completeness,
  candidates: readonly Candidate[],
  missed: readonly Pick<MissedGlitch, 'mjd' | 'fractional'>[] = [],
): Figure {
  const { gaps, overall, frequencyHz } = completeness;
  const found = (isDoubted: boolean): Point[] =>
    candidates.flatMap(({ measurement: own, ...rest }): Point[] =>
      own && doubtsOf({ ...rest, measurement: own }).length > 0 === isDoubted
        ? [[own.epochMjd, Math.abs(own.timing.deltaF.value)]]
        : [],
    );
  const listed = missed.flatMap(({ mjd, fractional }): Point[] =>
    fractional ? [[mjd, Math.abs(fractional) * frequencyHz]] : [],
  );
  const kinds: Omit<Dots, 'colour'>[] = [
    { dots: found(false), symbol: 'diamond', size: 10, legend: 'glitches' },
    { dots: found(true), symbol: 'circle', size: 7, legend: 'doubted' },
    { dots: listed, symbol: 'triangle', size: 8, legend: 'listed, not found' },
  ];
  const points = kinds.flatMap(({ dots }) => dots);
  const sizes = [...gaps.map(({ deltaF90Hz }) => deltaF90Hz), ...points.map(([, hz]) => hz)];
  return {
    name: 'completeness',
    caption:
      'The step in f that the whole search finds nine times in ten, at each date and for a date drawn at random. No size is sure to be found where the line is broken.',
    size: { width: 760, height: 380 },
    draw(canvas) {
      const { theme } = canvas;
      const x = timeAxis([
        gaps[0].before,
        gaps[gaps.length - 1].after,
        ...points.map(([mjd]) => mjd),
      ]);
      const y = quantityAxis('|Δf|', logRangeAround(sizes, 10), () => fUnit(overall.value));
      const colours = [theme.rounds[1], theme.rounds[1], theme.muted];
      const marks: Mark[] = [
        { line: staircase(completeness), colour: theme.points, width: 1.3, legend: 'Δf90' },
        {
          line: level(overall.value, x),
          colour: theme.muted,
          dash: [4, 4],
          width: 1,
          legend: `overall, ${formatHz(overall.value)}`,
        },
        ...kinds.flatMap((kind, n) =>
          kind.dots.length > 0 ? { ...kind, colour: colours[n] } : [],
        ),
      ];
      const [box] = stackedBoxes(canvas, [1]);
      return drawPlots(canvas, [
        { box, x, y: { ...y, log: true }, title: 'The whole search', marks },
      ]);
    },
    table: () => ({
      columns: ['before_mjd', 'after_mjd', 'delta_f90_hz', 'fractional'],
      rows: gaps.map(({ before, after, deltaF90Hz }) => [
        before,
        after,
        deltaF90Hz,
        deltaF90Hz / frequencyHz,
      ]),
    }),
  };
}
