import { argMax, tabulate } from '../base/numbers';
import { lnNormal, lnRecoveryDensity } from '../solution/densities';
import { leadSecondsOf, recoveryColumn, recoverySdHz } from '../solution/design';
import type { Fit } from '../solution/fit';
import { gapOf, glitchPinOf, recoveryRoom, stepsOf } from '../solution/gaps';
import { LN_ODDS, RECOVERY } from '../solution/priors';
import { wholeStepHz, type Recovery } from '../timing/glitch';

const TAU_RATIO = 1.6;

export interface RecoveryProposal {
  gap: number;
  /** All that the glitch would then have. */
  recoveries: Recovery[];
  /** At the fit's own noise. */
  lnOdds: number;
}

/** The likeliest further recovery of the step in a gap. Null if there is no room for one. */
export function furtherRecovery({ solution, gls }: Fit, gap: number): RecoveryProposal | null {
  const step = stepsOf(solution).find((one) => gapOf(solution, one) === gap);
  const {
    tauDays: [least, most],
    most: room,
  } = recoveryRoom(solution, gap);
  if (!step || step.recoveries.length >= room || glitchPinOf(solution, step)?.tausDays) return null;
  const count = Math.ceil(Math.log(most / least) / Math.log(TAU_RATIO));
  const taus = tabulate(count, (i) => least * (most / least) ** ((i + 0.5) / count)).filter((tau) =>
    step.recoveries.every(
      ({ tauDays }) => Math.max(tau / tauDays, tauDays / tau) > RECOVERY.distinctRatio,
    ),
  );
  const leadSeconds = leadSecondsOf(solution, step, gap);
  const priorSd = recoverySdHz(solution, step, gap);
  const isFirstEarly = gap === 0 && step.recoveries.length === 0;
  const lnPrior = LN_ODDS.recovery + (isFirstEarly ? LN_ODDS.earlierGlitch : 0);
  const probes = gls.probes(taus.map((tau) => recoveryColumn(solution, gap, leadSeconds, tau)));
  const trials = taus.map((tauDays, k) => {
    const { score, information } = probes[k];
    const variance = 1 / (information + priorSd ** -2);
    const deltaFHz = score * variance;
    const lnB = lnNormal(0, priorSd ** 2) - lnNormal(deltaFHz, variance);
    const lnSize = lnRecoveryDensity(
      (gap === 0 ? 1 : Math.sign(wholeStepHz(step))) * deltaFHz,
      Math.sqrt(variance),
      priorSd,
    );
    return { tauDays, deltaFHz, lnOdds: lnPrior + lnB + lnSize - Math.log(count) / 2 };
  });
  if (trials.length === 0) return null;
  const { lnOdds, ...best } = trials[argMax(trials.map((trial) => trial.lnOdds))];
  return {
    gap,
    recoveries: [...step.recoveries, best].sort((a, b) => a.tauDays - b.tauDays),
    lnOdds,
  };
}
