import { logAdd, logSum } from '../../base/log-space';
import { argMax, tabulate } from '../../base/numbers';
import { columnOf, recoveryTerm, type PhaseEvent } from './events';
import type { LinearFit } from './linear-fit';
import type { NoiseLadder } from './noise-ladder';
import { lnEvidenceOf, rungsFor } from './scan';
import { tauRangeDays } from './smooth';
import { lnSizeIntegral } from './steps';

/** The log Bayes factor that a recovery must pass. */
export const RECOVERY_THRESHOLD = 3;
const TAU_RATIO = 1.4;
/** Two recoveries with times nearer than this factor are one. */
const DISTINCT_RATIO = 2.5;
const MAX_RECOVERIES = 3;
/** With fewer ToAs after a glitch, a recovery would fit anything. */
export const RECOVERY_TOAS = 8;
/** Δf_d has the glitch's sign, and is log-uniform over three decades up to about twice its size. */
const LN_SIZE_RANGE = Math.log(7);
const LARGEST_SHARE = 2;

/** The log evidence with one more recovery of a given τ, from a glitch of this size. */
export function lnWithRecovery(
  fit: Pick<LinearFit, 'efac' | 'lnEvidence'>,
  { score, information }: { score: number; information: number },
  deltaFHz: number,
): number {
  if (!(information > 0)) return -Infinity;
  const gain = (score * score) / information;
  const efac = fit.efac(gain, 1);
  const size = (Math.sign(deltaFHz) * score) / information;
  const error = efac / Math.sqrt(information);
  const excess = Math.max(0, size - LARGEST_SHARE * Math.abs(deltaFHz)) / error;
  const lnPrior = lnSizeIntegral(size, error) - LN_SIZE_RANGE - (excess * excess) / 2;
  return fit.lnEvidence(efac) + gain / (2 * efac * efac) + lnPrior;
}

/** The log Bayes factor for one more recovery from a glitch, and its best τ. */
export function recoveryEvidence(
  ladder: NoiseLadder,
  { epochDays, deltaFHz, tausDays: known }: PhaseEvent,
): { lnB: number; tauDays: number } | null {
  const { days } = ladder.series;
  const toas = days.filter((day) => day > epochDays).length;
  if (toas < RECOVERY_TOAS * (1 + known.length) || known.length >= MAX_RECOVERIES) return null;
  const [least, most] = tauRangeDays(days, epochDays);
  const count = 1 + Math.floor(Math.log(most / least) / Math.log(TAU_RATIO));
  const taus = tabulate(count, (i) => least * TAU_RATIO ** i).filter((tau) =>
    known.every((other) => Math.max(tau / other, other / tau) > DISTINCT_RATIO),
  );
  if (taus.length === 0) return null;
  const columns = taus.map((tau) => columnOf(days, recoveryTerm(epochDays, tau)));

  const tried = new Map<LinearFit, number[]>();
  const lnEvidences = (fit: LinearFit): number[] => {
    const values =
      tried.get(fit) ??
      columns.map((column) => lnWithRecovery(fit, fit.probe(column), deltaFHz) - Math.log(count));
    tried.set(fit, values);
    return values;
  };
  const byTau = taus.map(() => -Infinity);
  const hopeful = (fit: LinearFit): number => logAdd(logSum(lnEvidences(fit)), fit.lnEvidence());
  for (const [fit, lnWeight] of rungsFor(ladder, hopeful)) {
    lnEvidences(fit).forEach((value, i) => (byTau[i] = logAdd(byTau[i], value + lnWeight)));
  }
  return { lnB: logSum(byTau) - lnEvidenceOf(ladder), tauDays: taus[argMax(byTau)] };
}
