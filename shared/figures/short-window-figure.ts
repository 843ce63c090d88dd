import type { Candidate } from '../detect/candidate';
import type { ShortWindows, SpinStep } from '../detect/short-window';
import { extent, median } from '../base/numbers';
import { drawPlots } from './draw-plots';
import type { Figure } from './figure';
import { level, stackedBoxes, upright, type Axis, type Mark, type Point } from './plot-parts';
import { fdotUnit, fUnit, readable, type Unit } from './units';

type Dated = Pick<Candidate, 'before' | 'after'>;

/** Linear across the cloud of noise and logarithmic beyond, since a glitch may be 1e5 times larger. */
function cloudAxis(name: string, values: number[], unitFor: (size: number) => Unit): Axis {
  const linearWithin = 2 * median(values.map(Math.abs)) || 1e-12;
  const [low, high] = extent([...values, -2 * linearWithin, 2 * linearWithin]);
  const unit = unitFor(10 * linearWithin);
  return { name: `${name} (${unit.label})`, range: [2.5 * low, 2.5 * high], unit, linearWithin };
}

/** Δḟ against Δf across every gap, with the candidates' own gaps marked. */
export function shortWindowFigure(
  { steps, windowDays }: ShortWindows,
  candidates: readonly Dated[],
): Figure {
  const marked = candidates.flatMap(
    ({ before, after }) => steps.find(({ mjd }) => mjd >= before && mjd < after) ?? [],
  );
  const kindOf = (step: SpinStep): 'candidate' | 'near' | 'quiet' => {
    if (marked.includes(step)) return 'candidate';
    const isNear = ({ before, after }: Dated): boolean =>
      step.mjd > before - windowDays && step.mjd < after + windowDays;
    return candidates.some(isNear) ? 'near' : 'quiet';
  };
  const ofKind = (kind: string): SpinStep[] => steps.filter((step) => kindOf(step) === kind);
  const dotsOf = (some: SpinStep[]): Point[] =>
    some.map(({ deltaF, deltaFdot }) => [deltaF, deltaFdot]);
  const windows = `${readable(windowDays)}-day windows`;
  return {
    name: 'short-window',
    caption: `The change of spin across each gap, from ${windows} on either side, without the HMM's evidence. A glitch stands apart from the cloud of timing noise. The axes are linear near zero and logarithmic beyond.`,
    size: { width: 760, height: 460 },
    draw(canvas) {
      const { theme } = canvas;
      const x = cloudAxis(
        'Δf',
        steps.map(({ deltaF }) => deltaF),
        fUnit,
      );
      const y = cloudAxis(
        'Δḟ',
        steps.map(({ deltaFdot }) => deltaFdot),
        fdotUnit,
      );
      const groups = [
        { dots: dotsOf(ofKind('quiet')), colour: theme.points, legend: 'quiet' },
        {
          dots: dotsOf(ofKind('near')),
          colour: theme.rounds[1],
          symbol: 'triangle',
          size: 6,
          legend: 'window holds a candidate',
        },
        {
          dots: dotsOf(marked),
          colour: theme.threshold,
          symbol: 'diamond',
          size: 12,
          labels: marked.map(({ mjd }) => mjd.toFixed(1)),
          legend: 'candidate',
        },
      ] satisfies Mark[];
      const marks: Mark[] = [
        { line: [...level(0, x), null, ...upright(0, y)], colour: theme.rule, width: 1 },
        ...groups.filter(({ dots }) => dots.length > 0),
      ];
      const title = steps.length > 0 ? `Spin changes, ${windows}` : `Too few ToAs for ${windows}`;
      return drawPlots(canvas, [{ box: stackedBoxes(canvas, [1])[0], x, y, title, marks }]);
    },
    table: () => ({
      columns: [
        'mjd',
        'delta_f_hz',
        'delta_f_error_hz',
        'delta_fdot_hz_s',
        'delta_fdot_error_hz_s',
        'kind',
      ],
      rows: steps.map((step) => [
        step.mjd,
        step.deltaF,
        step.deltaFError,
        step.deltaFdot,
        step.deltaFdotError,
        kindOf(step),
      ]),
    }),
  };
}
