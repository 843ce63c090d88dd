import { InputError } from '../base/input-error';
import type { Interval } from '../base/interval';
import { median, tabulate } from '../base/numbers';
import { seededRandom, seedFor } from '../base/random';
import { counted } from '../base/wording';
import { DAY_SECONDS } from '../time/mjd';
import type { SearchSummary } from '../detect/search';
import { gridFor } from '../detect/sections/auto-grid';
import { samplingOf } from '../detect/sections/resolution';
import type { SectionPlan } from '../detect/sections/section-plan';
import type { Design } from './design';
import { quietTrial, quietReach, type Experiment } from './injection';
import { experimentFor, limitOf, type InjectionOptions } from './limit';
import { curvesFor, type LimitOptions, type LimitsHost } from './limits';
import type { CurvePoint } from './sigmoid';

// What a section's limit would have been had the pulsar been observed more or less often.

export interface CadenceLimit {
  cadenceDays: number;
  toas: number;
  deltaF90: Interval | null;
  curve: CurvePoint[];
}

/** Enough for about 20%, which is enough to plan by. */
const TRIALS = 128;
const ROUND_DAYS = [0.05, 0.1, 0.2, 0.5, 1, 2, 4, 7, 14, 30, 60, 120, 240];
const TOAS_RANGE = [8, 2000];
/** Observations stray from the schedule by this share of a gap, or steps would be aliased. */
const JITTER = 0.25;

const spanDays = ({ observations }: SectionPlan): number =>
  observations[observations.length - 1].mjd - observations[0].mjd;
const toasAt = (plan: SectionPlan, cadenceDays: number): number =>
  1 + Math.round(spanDays(plan) / cadenceDays);
const canHold = (toas: number): boolean => toas >= TOAS_RANGE[0] && toas <= TOAS_RANGE[1];

/** Round numbers of days on both sides of the section's own cadence. */
export function usualCadences(plan: SectionPlan): number[] {
  const ownDays = spanDays(plan) / (plan.observations.length - 1);
  // ToAs within a day are averaged, unless these have not been.
  const leastDays = Math.max(ownDays / 8, ownDays < 0.75 ? 0 : 1);
  return ROUND_DAYS.filter(
    (days) => days >= leastDays && days < ownDays * 32 && canHold(toasAt(plan, days)),
  );
}

export function checkCadences(plan: SectionPlan, cadencesDays: number[]): void {
  const days = cadencesDays.find((one) => !canHold(toasAt(plan, one)));
  if (days === undefined) return;
  throw new InputError(
    `a cadence of ${days} d gives the section ${counted(toasAt(plan, days), 'ToA')}, and it must have from ${TOAS_RANGE.join(' to ')}`,
  );
}

export const cadenceDesign = ({ confidence, precision }: Design): Design => ({
  confidence,
  precision,
  trials: TRIALS,
});

/** The section's span, typical error and noise at another cadence, on the grid that it would get. */
export function experimentAt(
  plan: SectionPlan,
  result: SearchSummary,
  options: InjectionOptions,
  cadenceDays: number,
): Experiment {
  const toas = toasAt(plan, cadenceDays);
  // Without timing noise, long gaps would cost less than they do.
  const own = experimentFor(plan, result, { ...options, redNoise: options.redNoise ?? 'fitted' });
  const seed = seedFor(own.seed, toas);
  const random = seededRandom(seed);
  const seconds = tabulate(
    toas,
    (i) => (i + random.uniform(-JITTER, JITTER)) * cadenceDays * DAY_SECONDS,
  );
  const error = median(result.errorSeconds);
  const gaps = seconds.slice(1).map((end, n) => ({
    seconds: end - seconds[n],
    secularTurns: 0,
    varianceSeconds2: 2 * error ** 2,
  }));
  const sampled = {
    ...own,
    seed,
    errorSeconds: seconds.map(() => error),
    model: { ...own.model, gaps },
  };
  if (!own.widens) return sampled;

  // This noise, unlike the fitted one, is always of the HMM's own kind of walk.
  const { noise } = result;
  const { quiet } = quietTrial({ ...sampled, redNoise: { [noise.walk]: noise.sigma } }, 0);
  const outline = {
    ...quietReach(sampled, quiet),
    sampling: samplingOf(quiet),
    noise,
    lnBWalkInF: null,
  };
  const { grid, sigma } = gridFor(outline);
  return { ...sampled, model: { ...sampled.model, grid, sigma: plan.setUp.sigma ?? sigma } };
}

export function cadenceLimit(
  plan: SectionPlan,
  result: SearchSummary,
  cadenceDays: number,
  curve: CurvePoint[],
  design: Design,
): CadenceLimit {
  const { deltaF90 } = limitOf(result, curve, design);
  return { cadenceDays, toas: toasAt(plan, cadenceDays), deltaF90, curve };
}

export async function cadenceLimits(
  plan: SectionPlan,
  result: SearchSummary,
  options: LimitOptions,
  cadencesDays: number[],
  host?: LimitsHost,
): Promise<CadenceLimit[]> {
  const design = cadenceDesign(options);
  const experiments = cadencesDays.map((days) => experimentAt(plan, result, options, days));
  const curves = await curvesFor(experiments, design, host);
  return curves.map((curve, i) => cadenceLimit(plan, result, cadencesDays[i], curve, design));
}
