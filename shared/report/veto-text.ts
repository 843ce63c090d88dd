// Each test's own statistic, against its own threshold.
import type { Veto } from '../detect/vetoes/veto';
import { formatLnK, readable } from '../figures/units';
import { DEFAULT_THRESHOLD } from '../hmm/greedy';

/** Such as "ln K 8.9 > 1.15". Null for a test that could not be made. */
export function vetoComparison({ name, lnK, threshold, coherentLnB }: Veto): string | null {
  if (lnK === null) return null;
  if (coherentLnB) return `ln B ${formatLnK(coherentLnB)} > ${readable(DEFAULT_THRESHOLD)}`;
  const statistic = name === 'timing-noise' ? 'ln B' : 'ln K';
  return `${statistic} ${formatLnK(lnK)} ${lnK > threshold ? '>' : '<'} ${readable(threshold)}`;
}
