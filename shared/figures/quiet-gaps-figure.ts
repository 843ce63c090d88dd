import type { Candidate } from '../detect/candidate';
import type { SectionResult } from '../detect/search';
import { clamp, extent, mean } from '../base/numbers';
import { counted } from '../base/wording';
import { drawPlots, textAt } from './draw-plots';
import type { Figure } from './figure';
import {
  histogram,
  rangeAround,
  stackedBoxes,
  upright,
  type Axis,
  type Mark,
  type Point,
} from './plot-parts';
import { formatLnK, readable } from './units';

type Searched = Pick<SectionResult, 'mjds' | 'rounds' | 'threshold'>;

/** Kept clear on the right of the threshold, for the words that point to a strong candidate. */
const POINTER_PIXELS = 70;

/** The last round has all the jumps in place, so whatever it tests is quiet. */
function quietGaps(
  results: readonly (Searched | null)[],
): { section: number; mjd: number; lnK: number }[] {
  const gaps = results.flatMap((result, section) =>
    (result?.rounds.at(-1)?.lnK ?? []).flatMap((lnK, gap) =>
      result && lnK !== null && Number.isFinite(lnK)
        ? [{ section, mjd: result.mjds[gap], lnK }]
        : [],
    ),
  );
  // Where sections overlap, a gap counts once.
  return [...new Map(gaps.map((gap) => [gap.mjd, gap])).values()];
}

/** The distribution of ln K over the quiet gaps of all sections, with one candidate marked on it. */
export function quietGapsFigure(
  results: readonly (Searched | null)[],
  candidate: Pick<Candidate, 'section' | 'lnK'>,
): Figure {
  const gaps = quietGaps(results);
  const values = gaps.map(({ lnK }) => lnK);
  const threshold = results[candidate.section]?.threshold ?? 0;
  const [least, most] = values.length > 0 ? extent(values) : [threshold - 1, threshold];
  const centre = mean(values);
  const spread = Math.sqrt(mean(values.map((lnK) => (lnK - centre) ** 2)));
  const summary =
    values.length > 0
      ? `: mean ${formatLnK(centre)}, standard deviation ${formatLnK(spread)}, highest ${formatLnK(most)}`
      : '';
  return {
    name: 'quiet-gaps',
    caption: `ln K in ${counted(values.length, 'quiet gap')}, with every jump in place${summary}.`,
    size: { width: 760, height: 300 },
    draw(canvas) {
      const { theme } = canvas;
      // A strong candidate would squeeze the distribution to a line, so it is pointed at instead.
      const highest = Math.max(most, threshold);
      const isShown = candidate.lnK <= highest + Math.max(10, most - least);
      const [box] = stackedBoxes(canvas, [1]);
      const room =
        ((highest - Math.min(least, threshold)) * POINTER_PIXELS) /
        Math.max(40, box.width - POINTER_PIXELS);
      const right = isShown ? candidate.lnK : highest + room;
      const x: Axis = { name: 'ln K', range: rangeAround([least, most, threshold, right]) };
      const bins = clamp(Math.round(1.5 * Math.sqrt(values.length)), 5, 50);
      const { outline, peak } = histogram(values, rangeAround([least, most], 0.001), bins);
      const y: Axis = { name: 'Gaps', range: [0, Math.max(4, peak * 1.1)] };
      const lnK = formatLnK(candidate.lnK);
      const marks: Mark[] = [
        { line: outline, colour: theme.points, fill: 0.25, width: 1.2 },
        {
          line: upright(threshold, y),
          colour: theme.threshold,
          dash: [4, 4],
          width: 1,
          legend: `threshold ${readable(threshold)}`,
        },
      ];
      if (isShown) {
        marks.push({
          line: upright(candidate.lnK, y),
          colour: theme.rounds[1],
          width: 2.5,
          legend: `candidate, ${lnK}`,
        });
      }
      const corner: Point = [box.left + box.width - 6, box.top + 6];
      const pointer = textAt(`candidate\n${lnK} →`, corner, theme.rounds[1], {
        align: 'right',
        lineHeight: 14,
      });
      const title = `ln K in ${counted(values.length, 'quiet gap')}`;
      return drawPlots(canvas, [{ box, x, y, title, marks }], isShown ? [] : [pointer]);
    },
    table: () => ({
      columns: ['section', 'gap_start_mjd', 'ln_k'],
      rows: gaps.map(({ section, mjd, lnK }) => [section + 1, mjd, lnK]),
    }),
  };
}
