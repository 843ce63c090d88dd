import type { Candidate } from '../detect/candidate';
import type { SectionResult } from '../detect/search';
import { CURVE_GAPS, type VetoName } from '../detect/vetoes/veto';
import { extent } from '../base/numbers';
import { drawPlots } from './draw-plots';
import type { Figure } from './figure';
import { roundOf } from './panels/ln-k';
import { level, stackedBoxes, upright, type Axis, type Dots, type Line } from './plot-parts';
import { formatLnK } from './units';
import { vetoCurveTitle } from './veto-titles';

const LOOKS: Record<VetoName, { dash: number[]; colour: number }> = {
  'bracketing-toas': { dash: [6, 3], colour: 1 },
  dispersion: { dash: [2, 2], colour: 2 },
  'timing-noise': { dash: [8, 3, 2, 3], colour: 3 },
};
/** As the CSV names them. */
const KEYS: Record<VetoName, string> = {
  'bracketing-toas': 'two ToAs removed',
  dispersion: 'DM model',
  'timing-noise': 'coherent scan',
};

interface Step {
  from: number;
  to: number;
  lnK: number;
}

/** ln K about a candidate, as the search found it and under each veto's change. */
export function vetoFigure(
  { mjds, rounds, threshold }: Pick<SectionResult, 'mjds' | 'rounds' | 'threshold'>,
  { gap, gaps, vetoes, lnK: ownLnK, foundBy }: Candidate,
): Figure {
  const [first, last] = extent(mjds.slice(Math.max(0, gap - CURVE_GAPS), gap + CURVE_GAPS + 2));
  const stepsOf = (ends: number[], values: (number | null)[]): Step[] =>
    values.flatMap((lnK, i) => {
      const [from, to] = [ends[i - 1] ?? mjds[0], ends[i]];
      return lnK !== null && Number.isFinite(lnK) && to > first && from < last
        ? [{ from, to, lnK }]
        : [];
    });
  const round = rounds[roundOf({ rounds }, gaps)];
  const curves = [
    {
      key: 'search',
      name: 'search',
      dash: undefined,
      colour: 0,
      steps: stepsOf(mjds.slice(1), round.lnK),
    },
    ...vetoes.flatMap(({ name, curve }) =>
      curve
        ? {
            ...LOOKS[name],
            key: KEYS[name],
            name: vetoCurveTitle(name),
            steps: stepsOf(curve.mjds, curve.lnK),
          }
        : [],
    ),
  ];
  const remark =
    foundBy === 'outlier' ? ' The search left the outlier out; the diamond is ln K with it.' : '';
  return {
    name: 'vetoes',
    caption: `ln K about the candidate's gap, which is shaded, as the search found it and with each veto's change made. The threshold is the search's.${remark}`,
    size: { width: 760, height: 300 },
    draw(canvas) {
      const { theme } = canvas;
      const [low, high] = extent([
        -2,
        threshold,
        ownLnK,
        2,
        // Beside a large glitch the coherent scan plunges, so the search alone sets the lower end.
        ...curves.flatMap(({ steps }, i) =>
          steps.map(({ lnK }) => (i === 0 ? lnK : Math.max(0, lnK))),
        ),
      ]);
      const x: Axis = { name: 'Barycentric MJD', range: [first, last] };
      // The more decades there are, the more of them the diamond's label needs.
      const top = Math.max(2.8 * high, high ** 1.17);
      const y: Axis = { name: 'ln K', range: [1.4 * low, top], linearWithin: 1.4 };
      const lines = curves.map(({ name, dash, colour, steps }): Line => ({
        line: steps.flatMap(({ from, to, lnK }, i): Line['line'] => [
          ...(steps[i - 1]?.to === from ? [] : [null]),
          [from, lnK],
          [to, lnK],
        ]),
        colour: theme.rounds[colour],
        dash,
        legend: name,
      }));
      const outline = [...upright(mjds[gap], y), ...upright(mjds[gap + 1], y).reverse()];
      const own: Dots = {
        dots: [[(mjds[gap] + mjds[gap + 1]) / 2, ownLnK]],
        labels: [formatLnK(ownLnK)],
        symbol: 'diamond',
        size: 9,
        colour: theme.rounds[0],
      };
      const shade = { line: [...outline, outline[0]], colour: theme.muted, fill: 0.15, width: 0 };
      const limit = {
        line: level(threshold, x),
        colour: theme.threshold,
        dash: [4, 4],
        width: 1,
        legend: 'threshold',
      };
      return drawPlots(canvas, [
        {
          box: stackedBoxes(canvas, [1])[0],
          x,
          y,
          title: 'Vetoes',
          marks: [shade, ...lines, limit, own],
        },
      ]);
    },
    table: () => ({
      columns: ['curve', 'gap_start_mjd', 'gap_end_mjd', 'ln_k'],
      rows: curves.flatMap(({ key, steps }) =>
        steps.map(({ from, to, lnK }) => [key, from, to, lnK]),
      ),
    }),
  };
}
