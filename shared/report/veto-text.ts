// Each test's own statistic, against its own threshold.
import type { Veto } from '../detect/vetoes/veto';
import { formatLnK, readable } from '../figures/units';
import { DEFAULT_THRESHOLD } from '../hmm/greedy';

/** Such as "ln K 8.9 > 1.15". Null for a test that could not be made. */
export function vetoComparison({ name, result, lnK, threshold, detail }: Veto): string | null {
  if (lnK === null) return null;
  if (name !== 'timing-noise' && result === 'passed' && lnK <= threshold) {
    // The HMM lost the step, and it passed on the coherent scan, whose value only the detail has.
    const lnB = /ln B = (\d+(\.\d+)?)/.exec(detail)?.[1];
    return `ln B ${lnB ? `${formatLnK(Number(lnB))} ` : ''}> ${readable(DEFAULT_THRESHOLD)}`;
  }
  const statistic = name === 'timing-noise' ? 'ln B' : 'ln K';
  return `${statistic} ${formatLnK(lnK)} ${lnK > threshold ? '>' : '<'} ${readable(threshold)}`;
}
