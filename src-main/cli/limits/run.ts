import {
  cadenceLimits,
  checkCadences,
  usualCadences,
  type CadenceLimit,
} from '#shared/limits/cadences';
import type { SectionLimit } from '#shared/limits/limit';
import {
  limitsFor,
  limitWarnings,
  type LimitOptions,
  type LimitsHost,
} from '#shared/limits/limits';
import type { SectionResult } from '#shared/detect/search';
import type { SectionPlan } from '#shared/detect/sections/section-plan';
import { InputError } from '#shared/base/input-error';
import type { LimitsOutcome } from '#shared/report/limits-json';
import type { Input } from '../input';
import type { PlannedInput } from '../set-up';
import type { LimitsFlags } from './options';

/** One section's work. */
export interface Item {
  place: number;
  plan: SectionPlan;
  cadences?: LimitsFlags['cadences'];
}

export interface Done {
  limit: SectionLimit;
  cadences: CadenceLimit[] | null;
}

export function itemsOf(plans: SectionPlan[], { cadences, cadenceSection }: LimitsFlags): Item[] {
  const planned = (cadenceSection ?? plans.length) - 1;
  if (cadenceSection !== undefined && !plans[planned]) {
    throw new InputError(`--cadence-section must be from 1 to ${plans.length}`);
  }
  if (Array.isArray(cadences) && plans[planned]) checkCadences(plans[planned], cadences);
  const wanted = cadences ?? (cadenceSection === undefined ? undefined : true);
  return plans.map((plan, place) => ({
    place,
    plan,
    ...(place === planned && { cadences: wanted }),
  }));
}

export async function injectInto(
  items: Item[],
  results: SectionResult[],
  options: LimitOptions,
  host: LimitsHost,
): Promise<Done[]> {
  const plans = items.map(({ plan }) => plan);
  const limits = await limitsFor(plans, results, options, host);
  const done = limits.map((limit): Done => ({ limit, cadences: null }));
  for (const [i, { plan, cadences }] of items.entries()) {
    if (!cadences) continue;
    const days = cadences === true ? usualCadences(plan) : cadences;
    done[i].cadences = await cadenceLimits(plan, results[i], options, days, host);
  }
  return done;
}

export function limitsOutcome(
  input: Input,
  planned: PlannedInput,
  options: LimitOptions,
  { items, results }: { items: Item[]; results: Done[] },
): LimitsOutcome {
  const places = items.map(({ place }) => place);
  const sections = results.map(({ limit }) => limit);
  const planning = results.findIndex(({ cadences }) => cadences);
  return {
    pulsarName: input.pulsar.name,
    options,
    limits: sections,
    places,
    completeness: planned.plan.completeness,
    cadences:
      planning < 0
        ? undefined
        : { section: places[planning], limits: results[planning].cadences ?? [] },
    warnings: [
      ...planned.warnings,
      ...limitWarnings(sections, planned.plan.sections.length > 1 ? places : undefined),
    ],
  };
}
