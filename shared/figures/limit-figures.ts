import type { Candidate } from '../detect/candidate';
import type { CadenceLimit } from '../limits/cadences';
import { trialsIn } from '../limits/design';
import {
  fractionalLimit,
  limitName,
  medianFractional,
  percentOf,
  type SectionLimit,
} from '../limits/limit';
import { chanceAt, rateInterval } from '../limits/sigmoid';
import { tabulate } from '../base/numbers';
import { counted } from '../base/wording';
import { drawPlots } from './draw-plots';
import type { Figure, Table } from './figure';
import { formatSize } from './intervals';
import {
  level,
  logRangeAround,
  quantityAxis,
  stackedBoxes,
  timeAxis,
  type Axis,
  type Line,
  type Mark,
  type Point,
} from './plot-parts';
import { formatFraction, fUnit, powerOfTen, readable, type Unit } from './units';

const PARTS_PER_BILLION: Unit = { size: 1e-9, label: powerOfTen(-9) };

const sizeAxis = (name: string, sizes: number[]): Axis => ({
  // The unit suits the smallest, so that the numbers have no leading zeros.
  ...quantityAxis(name, logRangeAround(sizes), () => fUnit(Math.min(...sizes))),
  log: true,
});

/** Upright bars, as one broken line. */
const bars = (spans: [x: number, low: number, high: number][]): Line['line'] =>
  spans.flatMap(([x, low, high]): Line['line'] => [[x, low], [x, high], null]);

/** How often each size was detected in one section, with the fitted curve and the limit. */
export function detectionFigure(limit: SectionLimit, confidence: number): Figure {
  const { curve, sigmoid, deltaF90, start, end } = limit;
  const name = limitName(confidence);
  const points = curve.map((point) => ({
    ...point,
    rate: point.detected / point.trials,
    range: rateInterval(point.detected, point.trials),
  }));
  return {
    name: 'detection-curve',
    caption: `The share of injected steps that is detected, in ${counted(trialsIn(curve), 'trial')} from MJD ${start.toFixed(1)} to ${end.toFixed(1)}. Bars and the band are 90% intervals.`,
    size: { width: 560, height: 380 },
    draw(canvas) {
      const { theme } = canvas;
      const ends = deltaF90 ? [deltaF90.low, deltaF90.high] : [];
      const x = sizeAxis('Injected Δf', [...curve.map(({ deltaF }) => deltaF), ...ends]);
      const y: Axis = { name: 'Detected (%)', range: [-4, 104] };
      const colour = theme.rounds[1];
      const marks: Mark[] = [
        { line: level(100 * confidence, x), colour: theme.muted, dash: [4, 4], width: 1 },
      ];
      if (deltaF90) {
        const [foot, top] = [0, 100 * confidence];
        const { low, value, high } = deltaF90;
        marks.push(
          {
            line: [
              [low, foot],
              [low, top],
              [high, top],
              [high, foot],
            ],
            colour,
            width: 0,
            fill: 0.16,
          },
          {
            line: bars([[value, foot, top]]),
            colour,
            legend: `${name} = ${formatSize(deltaF90)}`,
          },
        );
      }
      if (sigmoid) {
        const [least, most] = x.range;
        const sizes = tabulate(121, (i) => least * (most / least) ** (i / 120));
        const line = sizes.map((deltaF): Point => [deltaF, 100 * chanceAt(sigmoid, deltaF)]);
        marks.push({ line, colour: theme.text, width: 1.3 });
      }
      const spans = points.map(({ deltaF, range }): [number, number, number] => [
        deltaF,
        100 * range[0],
        100 * range[1],
      ]);
      marks.push(
        { line: bars(spans), colour: theme.points, width: 0.6 },
        {
          dots: points.map(({ deltaF, rate }) => [deltaF, 100 * rate]),
          colour: theme.points,
          size: 6,
        },
      );
      const title = counted(trialsIn(curve), 'injection');
      return drawPlots(canvas, [{ box: stackedBoxes(canvas, [1])[0], x, y, title, marks }]);
    },
    table: () => ({
      columns: ['delta_f_hz', 'trials', 'detected', 'rate', 'rate_low', 'rate_high', 'fitted_rate'],
      rows: points.map(({ deltaF, trials, detected, rate, range }) => [
        deltaF,
        trials,
        detected,
        rate,
        ...range,
        sigmoid && chanceAt(sigmoid, deltaF),
      ]),
    }),
  };
}

/** A row for each section. One that has not been run is null. */
export function limitsTable(limits: readonly (SectionLimit | null)[]): Table {
  return {
    columns: [
      'section',
      'start_mjd',
      'end_mjd',
      'cadence_days',
      'trials',
      'limit_hz',
      'limit_low_hz',
      'limit_high_hz',
      'fractional',
    ],
    rows: limits.flatMap((limit, i) => {
      if (!limit) return [];
      const { start, end, cadenceDays, curve, deltaF90 } = limit;
      const { value = null, low = null, high = null } = deltaF90 ?? {};
      return [
        [i + 1, start, end, cadenceDays, trialsIn(curve), value, low, high, fractionalLimit(limit)],
      ];
    }),
  };
}

/** The date and Δf/f of each candidate that has been measured. */
export function glitchPoints(candidates: readonly Candidate[]): Point[] {
  return candidates.flatMap(({ before, after, measurement }): Point[] =>
    measurement
      ? [[(before + after) / 2, measurement.timing.deltaF.value / measurement.frequencyHz]]
      : [],
  );
}

/** Every section's limit against time, with the median and the glitches found. */
export function limitsFigure(
  sections: readonly (SectionLimit | null)[],
  glitches: readonly Point[],
  confidence: number,
  spanMjd?: number[],
): Figure {
  const limits = sections.filter((limit) => limit !== null);
  const name = limitName(confidence);
  const middle = medianFractional(limits);
  const known = limits.flatMap(({ start, end, deltaF90, frequencyHz }) => {
    if (!deltaF90) return [];
    const [value, low, high] = [deltaF90.value, deltaF90.low, deltaF90.high].map(
      (hz) => hz / frequencyHz,
    );
    return { start, end, value, low, high };
  });
  const found = glitches.filter(([, fraction]) => fraction !== 0);
  return {
    name: 'limits',
    caption: `${name}/f across each section: a larger step would have been detected ${percentOf(confidence)}% of the time or more. Upright bars are 90% intervals.`,
    size: { width: 760, height: 380 },
    draw(canvas) {
      const { theme } = canvas;
      const x = timeAxis(
        spanMjd ?? [
          ...limits.flatMap(({ start, end }) => [start, end]),
          ...found.map(([mjd]) => mjd),
        ],
      );
      const sizes = [
        ...known.flatMap(({ low, high }) => [low, high]),
        ...found.map(([, size]) => Math.abs(size)),
      ];
      const range = logRangeAround(sizes.length > 0 ? sizes : [PARTS_PER_BILLION.size], 10);
      const y: Axis = { ...quantityAxis('Δf/f', range, () => PARTS_PER_BILLION), log: true };
      const marks: Mark[] = [
        {
          line: bars(known.map(({ start, end, low, high }) => [(start + end) / 2, low, high])),
          colour: theme.points,
          width: 1,
        },
        {
          line: known.flatMap(({ start, end, value }): Line['line'] => [
            [start, value],
            [end, value],
            null,
          ]),
          colour: theme.points,
          width: 2.5,
          legend: `${name}/f`,
        },
      ];
      if (middle !== null && known.length > 1) {
        const legend = `median ${formatFraction(middle)}`;
        marks.unshift({
          line: level(middle, x),
          colour: theme.muted,
          dash: [4, 4],
          width: 1,
          legend,
        });
      }
      for (const [sign, symbol, legend] of [
        [1, 'diamond', 'glitches'],
        [-1, 'triangle', 'anti-glitches'],
      ] as const) {
        const dots = found.flatMap(([mjd, size]): Point[] =>
          size * sign > 0 ? [[mjd, size * sign]] : [],
        );
        if (dots.length > 0) marks.push({ dots, symbol, size: 9, colour: theme.rounds[1], legend });
      }
      return drawPlots(canvas, [
        { box: stackedBoxes(canvas, [1])[0], x, y, title: 'Upper limits', marks },
      ]);
    },
    table: () => limitsTable(sections),
  };
}

/** What a section's limit would be at other cadences, beside what it is. */
export function cadenceFigure(
  cadences: readonly CadenceLimit[],
  own: SectionLimit | null,
  confidence: number,
): Figure {
  const name = limitName(confidence);
  const known = cadences.flatMap(({ cadenceDays, deltaF90 }) =>
    deltaF90 ? { cadenceDays, ...deltaF90 } : [],
  );
  const observed = own?.deltaF90 ? [{ cadenceDays: own.cadenceDays, ...own.deltaF90 }] : [];
  return {
    name: 'cadence',
    caption: `${name} had the section been observed at other cadences, with the same span, typical error and timing noise. The HMM measures f in each gap alone, so very short gaps blunt it, and such ToAs should be thinned or averaged. Bars are 90% intervals.`,
    size: { width: 560, height: 380 },
    draw(canvas) {
      const { theme } = canvas;
      const days = [...cadences, ...observed].map(({ cadenceDays }) => cadenceDays);
      const x: Axis = { name: 'Days between observations', range: logRangeAround(days), log: true };
      const sizes = [...known, ...observed].flatMap(({ low, high }) => [low, high]);
      const y = sizeAxis(name, sizes.length > 0 ? sizes : [1e-8]);
      const dotsOf = (rows: typeof known): Point[] =>
        rows.map((row) => [row.cadenceDays, row.value]);
      const barsOf = (rows: typeof known): Line['line'] =>
        bars(rows.map((row) => [row.cadenceDays, row.low, row.high]));
      const marks: Mark[] = [
        { line: [...dotsOf(known), null, ...barsOf(known)], colour: theme.points, width: 1 },
        { dots: dotsOf(known), colour: theme.points, size: 6, legend: 'simulated' },
      ];
      if (observed.length > 0) {
        const colour = theme.rounds[1];
        const legend = `as observed, ${readable(observed[0].cadenceDays, 2)} d`;
        marks.push(
          { line: barsOf(observed), colour, width: 1 },
          { dots: dotsOf(observed), symbol: 'diamond', size: 10, colour, legend },
        );
      }
      return drawPlots(canvas, [
        { box: stackedBoxes(canvas, [1])[0], x, y, title: 'By cadence', marks },
      ]);
    },
    table: () => ({
      columns: ['cadence_days', 'toas', 'trials', 'limit_hz', 'limit_low_hz', 'limit_high_hz'],
      rows: cadences.map(({ cadenceDays, toas, curve, deltaF90 }) => {
        const { value = null, low = null, high = null } = deltaF90 ?? {};
        return [cadenceDays, toas, trialsIn(curve), value, low, high];
      }),
    }),
  };
}
