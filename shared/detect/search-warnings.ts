import { median } from '../base/numbers';
import { counted } from '../base/wording';
import { sigmaForWander } from '../fit/state';
import { concentration } from '../hmm/emission';
import type { Marginals } from '../hmm/engine';
import type { Model } from '../hmm/model';
import { turnsOn } from '../hmm/viterbi';

// A search on the wrong grid still gives numbers. These checks say when not to believe them.

/** Twice an even share, and not a mere trace. */
const edgeLimit = (count: number): number => Math.max(0.02, 2 / count);
const MISFIT_SIGMAS = 6;

const where = (dates: number[]): string =>
  `in ${counted(dates.length, 'gap')} from MJD ${dates[0].toFixed(1)}`;

export interface Touch {
  axis: 'f' | 'fdot';
  edge: 'lower' | 'upper';
  gaps: number[];
}

/** Where the posterior lies against an edge of the grid. Between two jumps in a row it may. */
export function touchesOf({ grid, gaps }: Model, marginals: Marginals, jumps: number[]): Touch[] {
  const axes = [
    { axis: 'f', lnGamma: marginals.lnF, count: grid.fCount },
    { axis: 'fdot', lnGamma: marginals.lnFdot, count: grid.fdotCount },
  ] as const;
  const isOpen = (gap: number): boolean => jumps.includes(gap) && jumps.includes(gap + 1);
  return axes.flatMap(({ axis, lnGamma, count }) =>
    (['lower', 'upper'] as const).flatMap((edge) => {
      const index = edge === 'lower' ? 0 : count - 1;
      const lnLimit = Math.log(edgeLimit(count));
      const touching = [...gaps.keys()].filter(
        (gap) => lnGamma[gap * count + index] > lnLimit && !isOpen(gap),
      );
      return count < 3 || touching.length === 0 ? [] : { axis, edge, gaps: touching };
    }),
  );
}

function edgeWarning({ axis, edge, gaps }: Touch, mjds: number[]): string {
  const place = `${edge} edge in ${axis === 'f' ? 'f' : 'ḟ'}, ${where(gaps.map((gap) => mjds[gap + 1]))}`;
  return `The posterior touches the grid's ${place}. Widen that range.`;
}

function misfitWarnings(model: Model, path: Int32Array, mjds: number[]): string[] {
  const misfits = turnsOn(model, path).map(
    (turns, n) => 4 * concentration(model, model.gaps[n]) * Math.sin(Math.PI * turns) ** 2,
  );
  const dates = mjds.slice(1).filter((_, n) => misfits[n] > MISFIT_SIGMAS ** 2);
  if (dates.length === 0) return [];
  const causes = 'The spin may leave the grid there, or a ToA or its error may be wrong.';
  return [`The best path misses the phase by over ${MISFIT_SIGMAS}σ ${where(dates)}. ${causes}`];
}

function blindnessWarnings(model: Model): string[] {
  const blind = model.gaps.filter((gap) => concentration(model, gap) < 1).length;
  if (2 * blind <= model.gaps.length) return [];
  const cause = `In ${blind} of ${model.gaps.length} gaps the grid's steps or the ToA errors are too`;
  return [`${cause} large to count turns, so a glitch could go unseen. Use smaller steps.`];
}

function wildnessWarnings({ gaps, sigma, walk = 'fdot' }: Model): string[] {
  const most = sigmaForWander(walk, 1, median(gaps.map(({ seconds }) => seconds)));
  if (sigma <= most) return [];
  const cause = `σ is over ${most.toExponential(0)}, at which the phase wanders by a turn in a typical gap`;
  return [`${cause}, so a glitch could go unseen. Use a smaller σ.`];
}

export function searchWarnings(
  model: Model,
  touches: Touch[],
  viterbi: Int32Array,
  mjds: number[],
): string[] {
  return [
    ...touches.map((touch) => edgeWarning(touch, mjds)),
    ...misfitWarnings(model, viterbi, mjds),
    ...blindnessWarnings(model),
    ...wildnessWarnings(model),
  ];
}
