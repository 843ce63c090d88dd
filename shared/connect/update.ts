import { TWO_PI } from '../base/numbers';
import { update } from '../fit/state';
import { BEAM_LN_ODDS } from '../solution/priors';
import { WHITE_LEVELS, type Estimate } from './estimate';
import type { Hypotheses } from './hypotheses';

/** Past this spread the turns are not worth counting, and the phase starts afresh. */
const UNCOUNTABLE_TURNS = { settled: 2.5, settling: 5000 };
const BRANCH_SIGMAS = 3.5;

/** One ToA, and the table that its hypotheses go to. */
export interface NextToa {
  /** Known only up to whole turns. */
  turns: number;
  errorTurns: number;
  medianErrorTurns: number;
  /** Hypotheses that score below this are not worth having. */
  floor: number;
  parents: Hypotheses;
  children: Hypotheses;
}

/** Adds each hypothesis of a ToA that follows from an estimate about it. The estimate is used up. */
export function branch(
  toa: NextToa,
  estimate: Estimate,
  parent: number,
  how: 'tracked' | 'glitch' | 'start',
): void {
  const { floor, parents, children } = toa;
  const { turns, fHz, fdot, covariance, score } = estimate;
  const { p00, p01, p02 } = covariance;
  const written = toa.errorTurns ** 2;
  const variance =
    written + (WHITE_LEVELS[estimate.whiteLevel] ** 2 * (written + toa.medianErrorTurns ** 2)) / 2;
  const offset = turns - toa.turns;
  const paid = how === 'tracked' ? parents.score(parent) - score : 0;

  // Just after a glitch or a start it is the turns in a gap that tell f, so many more are tried.
  const settling = how === 'tracked' && parents.age(parent) < 2;
  const mostTurns = settling ? UNCOUNTABLE_TURNS.settling : UNCOUNTABLE_TURNS.settled;
  if (how === 'start' || p00 > mostTurns ** 2) {
    if (score < floor) return;
    estimate.turns = toa.turns + Math.round(offset);
    covariance.p00 = variance;
    covariance.p01 = covariance.p02 = 0;
    children.add(estimate, parent, how === 'tracked' ? 'uncounted' : how, Math.round(offset), paid);
    return;
  }

  const total = p00 + variance;
  const peak = score - Math.log(TWO_PI * total) / 2;
  if (peak < floor) return;
  const sigmas = Math.min(BRANCH_SIGMAS, Math.sqrt(2 * (peak - floor)));
  const reach = Math.max(0.5, sigmas * Math.sqrt(total));
  update(covariance, variance);
  for (let count = Math.ceil(offset - reach); count <= offset + reach; count++) {
    const gain = (count - offset) / total;
    const misfit = (gain * (count - offset)) / 2;
    if (peak - misfit < floor) continue;
    estimate.turns = turns + p00 * gain;
    estimate.fHz = fHz + p01 * gain;
    estimate.fdot = fdot + p02 * gain;
    estimate.score = peak - misfit;
    children.add(estimate, parent, how, count, paid + misfit - 0.5);
  }
}

/** Adds the hypothesis in which the ToA is ignored. The estimate is used up. */
export function skip(toa: NextToa, estimate: Estimate, parent: number): void {
  estimate.score += BEAM_LN_ODDS.outlier;
  toa.children.add(
    estimate,
    parent,
    'outlier',
    Math.round(estimate.turns - toa.turns),
    -BEAM_LN_ODDS.outlier,
  );
}
