// Glitches put into a pulsar's own ToAs, and the whole search run on them.

import { analyse } from '#shared/analysis/analyse';
import { planSections } from '#shared/analysis/plan';
import { lastAtOrBelow, sum } from '#shared/base/numbers';
import type { Completeness } from '#shared/detect/completeness';
import { NEAR_GAPS } from '#shared/detect/rivals';
import { addSeconds, DAY_SECONDS, toDays } from '#shared/time/mjd';
import type { Pulsar } from '#shared/timing/pulsar';

export function withStep(pulsar: Pulsar, mjd: number, deltaFHz: number): Pulsar {
  const fraction = deltaFHz / pulsar.model.spin.series[0][0];
  const toas = pulsar.toas.map((toa) => {
    const late = -fraction * Math.max(0, toDays(toa.bat) - mjd) * DAY_SECONDS;
    return { ...toa, bat: addSeconds(toa.bat, late), pulsarTime: addSeconds(toa.pulsarTime, late) };
  });
  return { ...pulsar, toas };
}

/** The date that is this share of the way through the gaps, with its gap's Δf90. */
export function dateAt({ gaps }: Completeness, share: number) {
  let days = share * sum(gaps.map(({ before, after }) => after - before));
  const { after, deltaF90Hz } =
    gaps.find((gap) => (days -= gap.after - gap.before) <= 0) ?? gaps[0];
  return { mjd: after + days, deltaF90Hz };
}

/** The standing candidates within ten gaps of a date. `isWhole` runs the HMM and the vetoes too. */
export async function countNear(pulsar: Pulsar, mjd: number, isWhole = true): Promise<number> {
  const plan = planSections(pulsar, [{}], { blind: true });
  const found = isWhole
    ? (await analyse(plan)).candidates.filter(({ status }) => status !== 'vetoed')
    : plan.glitches;
  const mjds = plan.sessions?.days.map(({ anchor }) => anchor.mjd) ?? [];
  const apart = (date: number) => Math.abs(lastAtOrBelow(mjds, date) - lastAtOrBelow(mjds, mjd));
  return found.filter(({ before, after }) => apart((before + after) / 2) <= NEAR_GAPS).length;
}
