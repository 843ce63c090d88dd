import { clamp, sum } from '../../base/numbers';
import { DAY_SECONDS } from '../../time/mjd';
import {
  columnOf,
  eventTerms,
  gapAt,
  modelTerms,
  recoverySlopeTerm,
  spinTerms,
  type PhaseEvent,
} from './events';
import { LinearFit } from './linear-fit';
import { NoiseLadder } from './noise-ladder';
import { gapSeconds, type Series } from './series';
import type { Noise } from './walk';

/** The model's columns, with each τ free to first order. Its slope comes after all the rest. */
export function modelColumns(days: number[], events: readonly PhaseEvent[]): Float64Array[] {
  const slopes = events.flatMap(({ epochDays, tausDays }) =>
    tausDays.map((tauDays) => recoverySlopeTerm(epochDays, tauDays)),
  );
  return [...modelTerms(days, events), ...slopes].map((term) => columnOf(days, term));
}

export function ladderFor(series: Series, events: readonly PhaseEvent[]): NoiseLadder {
  return new NoiseLadder(series, modelColumns(series.days, events));
}

export interface EventFit {
  /** Δφ, and for a glitch Δf_p and Δḟ_p. None for an event before the ToAs. */
  steps: number[];
  /** Δf_d for each τ. */
  decaysHz: number[];
}

/** The model's best values at one noise. */
export interface Smoothed {
  events: EventFit[];
  /** At each ToA: the events' part of the phase, and all of it but the white noise. */
  eventTurns: number[];
  turns: number[];
}

function eventFits(days: number[], events: readonly PhaseEvent[], values: number[]): EventFit[] {
  let next = spinTerms(days).length;
  return events.map((event) => {
    const own = values.slice(next, (next += eventTerms(days, event).length));
    const stepCount = own.length - event.tausDays.length;
    return { steps: own.slice(0, stepCount), decaysHz: own.slice(stepCount) };
  });
}

export function smoothed(series: Series, events: readonly PhaseEvent[], noise: Noise): Smoothed {
  const { days } = series;
  const columns = modelTerms(days, events).map((term) => columnOf(days, term));
  const fit = new LinearFit(series, columns, noise);
  const values = fit.coefficients();
  const products = fit.kalman.projections(fit.residuals);
  const first = spinTerms(days).length;
  return {
    events: eventFits(days, events, values),
    eventTurns: days.map((_, i) =>
      sum(columns.slice(first).map((c, j) => c[i] * values[first + j])),
    ),
    turns: series.turns.map((turns, i) => turns - series.errorTurns[i] ** 2 * products[4 * i + 3]),
  };
}

/** The whole turns to add to each ToA so that every event leaves the phase as near continuous as can be. */
export function continuityShifts(
  series: Series,
  events: readonly PhaseEvent[],
  fits: EventFit[],
): number[] {
  const shifts = series.days.map(() => 0);
  fits.forEach(({ steps }, n) => {
    if (steps.length === 0) return;
    const gap = gapAt(series.days, events[n].epochDays);
    const slip = Math.round(steps[0] + (events[n].deltaFHz * gapSeconds(series, gap)) / 2);
    for (let i = gap + 1; i < shifts.length; i++) shifts[i] -= slip;
  });
  return shifts;
}

const NEWTON_STEPS = 4;
const LARGEST_LN_STEP = 0.4;
const SETTLED_LN_STEP = 0.002;

/** The range of τ that ToAs after an epoch can tell from a step in the phase or in ḟ. */
export function tauRangeDays(days: number[], epochDays: number): [number, number] {
  const after = days.filter((day) => day > epochDays);
  const least = Math.max((after[0] - epochDays) / 2, (after[2] - after[0]) / 4);
  return [least, Math.max(least, (after[after.length - 1] - epochDays) / 2)];
}

/** For a size to quote: a faster recovery would be mostly over before the first ToA could show it. */
export function measurableTauDays(days: number[], epochDays: number): [number, number] {
  const waitDays = days[gapAt(days, epochDays) + 1] - epochDays;
  const [least, most] = tauRangeDays(days, epochDays);
  return [Math.max(least, waitDays), Math.max(most, waitDays)];
}

/** The events with each τ, and each glitch's size, at its best. */
export function tuned(series: Series, start: readonly PhaseEvent[], noise: Noise): PhaseEvent[] {
  const { days } = series;
  let events = [...start];
  for (let step = 0, largest = Infinity; step < NEWTON_STEPS && largest > SETTLED_LN_STEP; step++) {
    const values = new LinearFit(series, modelColumns(days, events), noise).coefficients();
    const slopes = values.slice(modelTerms(days, events).length);
    largest = 0;
    events = eventFits(days, events, values).map(({ steps, decaysHz }, n) => {
      const event = events[n];
      const tausDays = event.tausDays.map((tauDays, k) => {
        const change = clamp(
          (slopes.shift() ?? 0) / decaysHz[k] || 0,
          -LARGEST_LN_STEP,
          LARGEST_LN_STEP,
        );
        largest = Math.max(largest, Math.abs(change));
        return clamp(tauDays * Math.exp(change), ...tauRangeDays(days, event.epochDays));
      });
      return {
        ...event,
        tausDays,
        deltaFHz: steps.length > 1 ? steps[1] + sum(decaysHz) : event.deltaFHz,
      };
    });
  }
  return events;
}

/** The mean offset in f over each gap, from a smooth phase. */
export function gapFrequencies(days: number[], turns: number[]): number[] {
  return days
    .slice(1)
    .map((day, gap) => (turns[gap + 1] - turns[gap]) / ((day - days[gap]) * DAY_SECONDS));
}
