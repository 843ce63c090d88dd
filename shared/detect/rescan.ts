import { clamp, lastAtOrBelow } from '../base/numbers';
import { scanOnce } from '../hmm/fast/tasks';
import type { Model } from '../hmm/model';
import type { Observation } from '../solution/observation';
import { modelOf } from './sections/hmm-model';
import type { SectionPlan } from './sections/section-plan';
import type { Curve } from './vetoes/veto';

/** The gap of other observations that holds the middle of one of the section's. */
export function gapAmong(
  observations: readonly Observation[],
  plan: SectionPlan,
  gap: number,
): number {
  const middle = (plan.observations[gap].mjd + plan.observations[gap + 1].mjd) / 2;
  return clamp(
    lastAtOrBelow(
      observations.map(({ mjd }) => mjd),
      middle,
    ),
    0,
    observations.length - 2,
  );
}

/** Scans other observations with a section's model, given jumps in these gaps of the section. Unwanted gaps are null. */
export async function rescan(
  plan: SectionPlan,
  model: Model,
  observations: readonly Observation[],
  given: number[],
  isWanted: (gap: number) => boolean = () => true,
): Promise<Curve> {
  const jumps = given.map((gap) => gapAmong(observations, plan, gap));
  const mjds = observations.slice(1).map(({ mjd }) => mjd);
  const tested = [...mjds.keys()]
    .slice(1, -1)
    .filter((gap) => !jumps.includes(gap) && isWanted(gap));
  const values = await scanOnce(modelOf(plan, observations, model), jumps, tested);
  const lnK = mjds.map((): number | null => null);
  tested.forEach((gap, n) => (lnK[gap] = Number.isNaN(values[n]) ? null : values[n]));
  return { mjds, lnK };
}
