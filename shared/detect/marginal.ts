import type { Fit } from '../solution/fit';
import { layoutOf } from '../solution/layout';
import type { MarginalEvent } from '../solution/notice';
import { COHERENT_THRESHOLD } from '../solution/priors';
import { peaksOf } from './additions';
import { CoherentScan } from './scan';

/** In each stretch between glitches, the likeliest further one, if the data favour it at all. */
export function marginalEvents(fit: Fit): MarginalEvent[] {
  const { mjds } = layoutOf(fit.solution);
  const scan = new CoherentScan(fit);
  return peaksOf(fit).flatMap(([peak]) => {
    const steps = peak && !peak.isOffset && scan.stepsIn(peak.gap)?.steps;
    if (!steps || peak.lnOdds + COHERENT_THRESHOLD < 0) return [];
    return {
      before: mjds[peak.gap - 1],
      after: mjds[peak.gap],
      lnB: peak.lnOdds + COHERENT_THRESHOLD,
      deltaFHz: steps.mean[1],
      deltaFSdHz: Math.sqrt(steps.covariance.p11),
    };
  });
}
