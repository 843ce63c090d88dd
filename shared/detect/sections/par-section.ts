import { mostPrecise } from '../../solution/average';
import { thinned, type Observation } from '../../solution/observation';
import { defaultAverageHours, inSessions } from '../../solution/sessions';
import type { Spin } from '../../timing/spin';
import { within, type SetUp } from '../set-up';
import type { Run } from './runs';
import { isAmong, withThreshold, type SectionPlan } from './section-plan';

/** glitch_hmm's way: the par file's spin, and the ToAs as they are. */
export function parSection(
  spin: Spin,
  all: Observation[],
  runs: readonly Run[],
  setUp: SetUp,
  hours?: number,
): SectionPlan {
  const available = all.filter(within(setUp));
  const { minToaGapDays, efac = 1 } = setUp;
  const kept =
    minToaGapDays === undefined && available.length > 0
      ? inSessions(available, hours ?? defaultAverageHours(available)).map(mostPrecise)
      : thinned(all, minToaGapDays ?? 0).filter(within(setUp));
  const thinning = `Of each session's ToAs the most precise is used: ${kept.length} of ${available.length}.`;
  return {
    spin,
    observations: kept.map((toa) => ({ ...toa, errorSeconds: efac * toa.errorSeconds })),
    isFitted: false,
    expected: runs
      .flatMap(({ expected }) => expected)
      .filter(({ glitchMjd }) => kept.length > 0 && isAmong(kept, glitchMjd)),
    walks: runs[0]?.walks ?? null,
    outliers: [],
    errorFactor: efac,
    setUp: withThreshold(setUp),
    reasons: minToaGapDays === undefined && kept.length < available.length ? [thinning] : [],
  };
}
