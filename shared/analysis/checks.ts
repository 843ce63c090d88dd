import { counted } from '../base/numbers';
import { concentration } from '../hmm/emission';
import type { LogValues, Marginals } from '../hmm/engine';
import type { Model } from '../hmm/model';
import { turnsOn } from '../hmm/viterbi';

// A search on the wrong grid still gives numbers. These checks say when not to believe them.

/** Twice an even share, and not a mere trace. */
const edgeLimit = (count: number): number => Math.max(0.02, 2 / count);
const MISFIT_SIGMAS = 6;

const where = (dates: number[]): string =>
  `in ${counted(dates.length, 'gap')} from MJD ${dates[0].toFixed(1)}`;

function edgeWarnings(axis: string, lnGamma: LogValues, count: number, mjds: number[]): string[] {
  if (count < 3) return [];
  return (['lower', 'upper'] as const).flatMap((edge) => {
    const index = edge === 'lower' ? 0 : count - 1;
    const lnLimit = Math.log(edgeLimit(count));
    const dates = mjds.slice(1).filter((_, gap) => lnGamma[gap * count + index] > lnLimit);
    if (dates.length === 0) return [];
    return `The posterior touches the grid's ${edge} edge in ${axis}, ${where(dates)}. Widen that range.`;
  });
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

export function searchWarnings(
  model: Model,
  { lnF, lnFdot }: Marginals,
  viterbi: Int32Array,
  mjds: number[],
): string[] {
  return [
    ...edgeWarnings('f', lnF, model.grid.fCount, mjds),
    ...edgeWarnings('ḟ', lnFdot, model.grid.fdotCount, mjds),
    ...misfitWarnings(model, viterbi, mjds),
    ...blindnessWarnings(model),
  ];
}
