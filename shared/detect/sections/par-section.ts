import type { Pulsar } from '../../timing/pulsar';
import {
  defaultAverageHours,
  mostPrecise,
  observationsOf,
  roughlyNumbered,
} from '../../connect/observations';
import { thinned, type Pulse } from '../../analysis/pulses';
import { within, type SetUp } from '../set-up';
import { withThreshold, type OwnPlan } from './section-plan';

/** glitch_hmm's way: the par file's spin, and the ToAs as they are. */
export function parSection(pulsar: Pulsar, all: Pulse[], setUp: SetUp, hours?: number): OwnPlan {
  const available = all.filter(within(setUp));
  const { minToaGapDays, efac = 1 } = setUp;
  const kept =
    minToaGapDays === undefined && available.length > 0
      ? observationsOf(available, hours ?? defaultAverageHours(available)).map(mostPrecise)
      : thinned(all, minToaGapDays ?? 0).filter(within(setUp));
  const { spin } = pulsar;
  const thinning = `Of each observation's ToAs the most precise is used: ${kept.length} of ${available.length}.`;
  return {
    spin,
    pulses: kept.map((pulse) =>
      roughlyNumbered({ spin }, { ...pulse, errorSeconds: efac * pulse.errorSeconds }),
    ),
    events: null,
    outliers: [],
    errorFactor: efac,
    setUp: withThreshold(setUp),
    reasons: minToaGapDays === undefined && kept.length < available.length ? [thinning] : [],
  };
}
