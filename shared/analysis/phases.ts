import { logAdd, logSum } from '../base/log-space';
import { argMax } from '../base/numbers';
import type { Spin } from '../timing/spin';
import { gapAt, isInside, type PhaseEvent } from './coherent/events';
import {
  ANTI_GLITCH_SURCHARGE,
  COHERENT_THRESHOLD,
  explain,
  LEAST_TOAS,
  LN_OUTLIER_PRIOR,
} from './coherent/explain';
import { ignoring } from './coherent/linear-fit';
import { coherentScan } from './coherent/scan';
import { seriesOf, type Series } from './coherent/series';
import { ladderFor } from './coherent/smooth';
import type { NumberedPulse } from './pulses';
import type { SectionPlan } from '../detect/sections/section-plan';
import type { GlitchKind } from '../detect/set-up';

/** A section's pulses, numbered and explained. The vetoes and the fits start from these. */
export interface Phases {
  spin: Spin;
  pulses: NumberedPulse[];
  events: PhaseEvent[];
  /** The places of the displaced pulses. */
  outliers: number[];
}

/** `turnsSinceFirst` is the Viterbi path's count, which is needed only where the set-up made none. */
export function phasesOf(
  { spin, pulses, events }: SectionPlan,
  turnsSinceFirst: number[],
): Phases | null {
  if (events) return { spin, pulses, events, outliers: [] };
  if (pulses.length < LEAST_TOAS) return null;
  const numbered = pulses.map((pulse, i) => ({
    ...pulse,
    pulseNumber: pulses[0].pulseNumber + turnsSinceFirst[i],
  }));
  const found = explain({ spin }, numbered);
  const widened = found.pulses.map((pulse) => ({
    ...pulse,
    errorSeconds: Math.hypot(pulse.errorSeconds, found.equadSeconds),
  }));
  return { spin, pulses: widened, events: found.events, outliers: [...found.outliers] };
}

export const phaseSeries = ({ spin, pulses, outliers }: Phases): Series =>
  ignoring(seriesOf({ spin }, pulses), outliers);

/** The event in a gap, and all the rest. */
export function splitEvents(
  phases: Phases,
  gap: number,
): { own?: PhaseEvent; others: PhaseEvent[] } {
  const { days } = phaseSeries(phases);
  const own = phases.events.find(
    (event) => isInside(days, event) && gapAt(days, event.epochDays) === gap,
  );
  return { own, others: phases.events.filter((event) => event !== own) };
}

/** The two detectors may place a small glitch this many gaps apart. */
export const NEAR_GAPS = 10;

export interface Support {
  /** The log Bayes factor for a glitch here, averaged over all the section's gaps. */
  lnB: number;
  /** What else explains the phases best. */
  rival: 'noise' | 'phase-step' | 'outlier';
  /** For each gap near it, before the averaging; −∞ elsewhere. */
  byGap: number[];
}

/** What the coherent scan makes of a glitch in or near a gap, given the other events. */
export function supportFor(phases: Phases, gap: number, kind: GlitchKind): Support {
  const series = phaseSeries(phases);
  const gapCount = series.days.length - 1;
  const { own, others } = splitEvents(phases, gap);
  const taken = others
    .filter((event) => isInside(series.days, event))
    .map(({ epochDays }) => gapAt(series.days, epochDays));
  const reach = own ? NEAR_GAPS : 1;
  const scan = coherentScan(
    ladderFor(series, others),
    Math.max(0, gap - reach),
    Math.min(gapCount, gap + reach + 1),
  );
  const free = (values: number[]): number[] =>
    values.map((value, n) =>
      n > 0 && n < gapCount - 1 && taken.every((other) => Math.abs(n - other) > 1)
        ? value
        : -Infinity,
    );
  const byGap = free(kind === 'glitch' ? scan.glitch : scan.antiGlitch);
  const rivals = [
    0,
    logSum(free(scan.phaseStep)) - Math.log(gapCount) - COHERENT_THRESHOLD,
    logSum(scan.outlier) + LN_OUTLIER_PRIOR,
  ];
  const surcharge = kind === 'glitch' ? 0 : ANTI_GLITCH_SURCHARGE;
  return {
    lnB: logSum(byGap) - Math.log(gapCount) - surcharge - rivals.reduce(logAdd),
    rival: (['noise', 'phase-step', 'outlier'] as const)[argMax(rivals)],
    byGap,
  };
}
