import { lastAtOrBelow } from '../../base/numbers';
import { DAY_SECONDS } from '../../time/mjd';

/** A glitch, or a step in the phase alone. It acts on the ToAs after its epoch. */
export interface PhaseEvent {
  /** In pulsar time, just after the last ToA before it. */
  epochDays: number;
  kind: 'glitch' | 'phase-step';
  /** Roughly the whole step in f, which sets the scale of any recovery. */
  deltaFHz: number;
  /** The time τ of each recovery. */
  tausDays: number[];
}

/** One term of a linear model of the phase, as a function of the date. */
export type Term = (days: number) => number;

/** The gap that holds an epoch: −1 before the ToAs, and the number of gaps after them. */
export const gapAt = (days: ArrayLike<number>, epochDays: number): number =>
  lastAtOrBelow(days, epochDays);

export const isInside = (days: ArrayLike<number>, { epochDays }: PhaseEvent): boolean =>
  epochDays >= days[0] && epochDays < days[days.length - 1];

export function withoutRecoveries(days: number[], events: readonly PhaseEvent[]): PhaseEvent[] {
  return events
    .filter((event) => isInside(days, event))
    .map((event) => ({ ...event, tausDays: [] }));
}

/** t^order / order! after the epoch: a step of one in the phase, in f, in ḟ and so on. */
export function stepTerm(epochDays: number, order: number): Term {
  const factorial = [1, 1, 2, 6][order];
  return (days) => (days > epochDays ? ((days - epochDays) * DAY_SECONDS) ** order / factorial : 0);
}

/** τ (1 − e^(−t/τ)): a step of one in f that decays. */
export function recoveryTerm(epochDays: number, tauDays: number): Term {
  return (days) =>
    days > epochDays ? -tauDays * DAY_SECONDS * Math.expm1((epochDays - days) / tauDays) : 0;
}

/** Its derivative in ln τ. Fitting this too allows for the error in τ. */
export function recoverySlopeTerm(epochDays: number, tauDays: number): Term {
  const recovery = recoveryTerm(epochDays, tauDays);
  const ramp = stepTerm(epochDays, 1);
  return (days) =>
    days > epochDays ? recovery(days) - ramp(days) * Math.exp((epochDays - days) / tauDays) : 0;
}

/** Powers of the time up to the cube, which stand for the phase offset, F0, F1 and F2. */
export function spinTerms(days: ArrayLike<number>): Term[] {
  const [first, last] = [days[0], days[days.length - 1]];
  const x = (day: number): number => (2 * day - first - last) / (last - first);
  return [() => 1, x, (day) => x(day) ** 2, (day) => x(day) ** 3];
}

/** An event's steps, if it has ToAs on both sides, and then its recoveries. */
export function eventTerms(days: ArrayLike<number>, event: PhaseEvent): Term[] {
  const { epochDays, kind, tausDays } = event;
  const orders = !isInside(days, event) ? [] : kind === 'glitch' ? [0, 1, 2] : [0];
  return [
    ...orders.map((order) => stepTerm(epochDays, order)),
    ...tausDays.map((tauDays) => recoveryTerm(epochDays, tauDays)),
  ];
}

export function modelTerms(days: ArrayLike<number>, events: readonly PhaseEvent[]): Term[] {
  return [...spinTerms(days), ...events.flatMap((event) => eventTerms(days, event))];
}

export function columnOf(days: ArrayLike<number>, term: Term): Float64Array {
  // Float64Array.from is far slower.
  const column = new Float64Array(days.length);
  for (let i = 0; i < days.length; i++) column[i] = term(days[i]);
  return column;
}
