import { clamp, lastAtOrBelow } from '../base/numbers';
import { scanOnce } from '../hmm/fast/tasks';
import type { Model } from '../hmm/model';
import { modelOf, type Pulse } from '../analysis/pulses';
import type { SectionPlan } from './sections/section-plan';

/** ln K at the end of each gap. */
export interface Curve {
  mjds: number[];
  lnK: (number | null)[];
}

/** The gap of other pulses that holds the middle of one of the section's. */
export function gapAmong(pulses: readonly Pulse[], plan: SectionPlan, gap: number): number {
  const middle = (plan.pulses[gap].mjd + plan.pulses[gap + 1].mjd) / 2;
  return clamp(
    lastAtOrBelow(
      pulses.map(({ mjd }) => mjd),
      middle,
    ),
    0,
    pulses.length - 2,
  );
}

/** Scans other pulses with a section's model, given jumps in these gaps of the section. */
export async function rescan(
  plan: SectionPlan,
  model: Model,
  pulses: readonly Pulse[],
  given: number[],
): Promise<Curve> {
  const jumps = given.map((gap) => gapAmong(pulses, plan, gap));
  const values = await scanOnce(modelOf(plan, pulses, model), jumps);
  const isTested = (gap: number): boolean =>
    gap > 0 && gap < values.length - 1 && !jumps.includes(gap) && !Number.isNaN(values[gap]);
  return {
    mjds: pulses.slice(1).map(({ mjd }) => mjd),
    lnK: values.map((value, gap) => (isTested(gap) ? value : null)),
  };
}
