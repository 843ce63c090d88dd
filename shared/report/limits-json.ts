import type { Completeness } from '../detect/completeness';
import type { CadenceLimit } from '../limits/cadences';
import { trialsIn } from '../limits/design';
import { fractionalLimit, medianFractional, type SectionLimit } from '../limits/limit';
import type { LimitOptions } from '../limits/limits';
import { completenessJson } from './completeness-json';
import type * as Json from './json';

export interface LimitsOutcome {
  pulsarName: string;
  options: LimitOptions;
  limits: SectionLimit[];
  /** Their places among all the sections, which in a shard are not their places in the list. */
  places?: number[];
  cadences?: { section: number; limits: CadenceLimit[] };
  completeness?: Completeness | null;
  warnings: string[];
}

function sectionLimitJson(limit: SectionLimit): Omit<Json.SectionLimit, 'section'> {
  const { start, end, deltaF90, curve, frequencyHz, cadenceDays, sigmoid } = limit;
  return {
    start,
    end,
    fractional: fractionalLimit(limit),
    deltaF90,
    curve,
    trials: trialsIn(curve),
    sigmoidWidth: sigmoid?.width ?? null,
    frequency: frequencyHz,
    cadenceDays,
  };
}

export function limitsJson(outcome: LimitsOutcome): Json.LimitsResult {
  const { pulsarName, options, limits, places, cadences, completeness, warnings } = outcome;
  const { confidence, seed, redNoise = null, deltaFdot = 0, recovery = null } = options;
  return {
    pulsar: pulsarName,
    warnings,
    medianFractional: medianFractional(limits),
    confidence,
    seed,
    redNoise,
    deltaFdot,
    recovery,
    sections: limits.map((limit, i) => ({ section: places?.[i] ?? i, ...sectionLimitJson(limit) })),
    completeness: completeness ? completenessJson(completeness) : undefined,
    cadences,
  };
}
