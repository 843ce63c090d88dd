import { TWO_PI } from '../base/numbers';
import { takeMeasurement } from '../analysis/coherent/walk';
import { WHITE_LEVELS, type Belief } from './belief';
import type { Hypotheses } from './hypotheses';

const OUTLIER_COST = 4.6;
/** Past this spread the turns are not worth counting, and the phase starts afresh. */
const UNCOUNTABLE_TURNS = { settled: 2.5, settling: 5000 };
const BRANCH_SIGMAS = 3.5;

/** One ToA, and the table that its readings go to. */
export interface NextToa {
  /** Known only up to whole turns. */
  turns: number;
  errorTurns: number;
  medianErrorTurns: number;
  /** Readings that score below this are not worth having. */
  floor: number;
  parents: Hypotheses;
  children: Hypotheses;
}

/** Adds each reading of a ToA that follows from a belief about it. The belief is used up. */
export function observe(
  toa: NextToa,
  belief: Belief,
  parent: number,
  how: 'tracked' | 'jump' | 'start',
): void {
  const { floor, parents, children } = toa;
  const { turns, fHz, fdot, covariance, score } = belief;
  const { p00, p01, p02 } = covariance;
  const written = toa.errorTurns ** 2;
  const variance =
    written + (WHITE_LEVELS[belief.whiteLevel] ** 2 * (written + toa.medianErrorTurns ** 2)) / 2;
  const offset = turns - toa.turns;
  const paid = how === 'tracked' ? parents.score(parent) - score : 0;

  // Just after a jump or a start it is the turns in a gap that tell f, so many more are tried.
  const settling = how === 'tracked' && parents.age(parent) < 2;
  const mostTurns = settling ? UNCOUNTABLE_TURNS.settling : UNCOUNTABLE_TURNS.settled;
  if (how === 'start' || p00 > mostTurns ** 2) {
    if (score < floor) return;
    belief.turns = toa.turns + Math.round(offset);
    covariance.p00 = variance;
    covariance.p01 = covariance.p02 = 0;
    children.add(belief, parent, how === 'tracked' ? 'uncounted' : how, Math.round(offset), paid);
    return;
  }

  const total = p00 + variance;
  const peak = score - Math.log(TWO_PI * total) / 2;
  if (peak < floor) return;
  const sigmas = Math.min(BRANCH_SIGMAS, Math.sqrt(2 * (peak - floor)));
  const reach = Math.max(0.5, sigmas * Math.sqrt(total));
  takeMeasurement(covariance, variance);
  for (let count = Math.ceil(offset - reach); count <= offset + reach; count++) {
    const gain = (count - offset) / total;
    const misfit = (gain * (count - offset)) / 2;
    if (peak - misfit < floor) continue;
    belief.turns = turns + p00 * gain;
    belief.fHz = fHz + p01 * gain;
    belief.fdot = fdot + p02 * gain;
    belief.score = peak - misfit;
    children.add(belief, parent, how, count, paid + misfit - 0.5);
  }
}

/** Adds the reading in which the ToA is ignored. The belief is used up. */
export function skip(toa: NextToa, belief: Belief, parent: number): void {
  belief.score -= OUTLIER_COST;
  toa.children.add(belief, parent, 'outlier', Math.round(belief.turns - toa.turns), OUTLIER_COST);
}
