import { add, splitWhole, subtract } from '../base/double-double';
import { defaultSigma, type Gap, type Model } from '../hmm/model';
import { addSeconds, DAY_SECONDS, secondsBetween, toDays, type Mjd } from '../time/mjd';
import { glitchTurns, type Glitch } from '../timing/glitch';
import type { Pulsar } from '../timing/pulsar';
import { spinFrequencyHz, spinTurns, type Spin } from '../timing/spin';
import { dmAt, type DmModel } from '../dm/model';
import type { Preparation } from '../detect/set-up';

/** What a search needs of a ToA. */
export interface Pulse {
  /** Its place in the pulsar's list of ToAs. */
  toa: number;
  /** The barycentric date, as plots and tables show it. */
  mjd: number;
  /** With the orbit and JUMPs removed too. */
  time: Mjd;
  errorSeconds: number;
  /** The DM that was taken off, and what one unit more would take off. */
  dm: number;
  secondsPerDm: number;
  /** For an average of several ToAs, the pulsar time of the last, as an MJD. */
  lastDays?: number;
}

export interface NumberedPulse extends Pulse {
  /** Whole turns since about PEPOCH. */
  pulseNumber: number;
}

export function renumbered(
  pulses: readonly NumberedPulse[],
  shifts: readonly number[],
): NumberedPulse[] {
  return pulses.map((pulse, i) =>
    shifts[i] ? { ...pulse, pulseNumber: pulse.pulseNumber + shifts[i] } : pulse,
  );
}

/** The pulse with a model's DM taken off in place of its own. */
export function dedispersed<P extends Pulse>(pulse: P, model: DmModel): P {
  const dm = dmAt(model, pulse.mjd);
  return { ...pulse, dm, time: addSeconds(pulse.time, (pulse.dm - dm) * pulse.secondsPerDm) };
}

/** The date, in pulsar time, from which a glitch in this gap is counted: a few seconds into it. */
export function epochIn(pulses: readonly Pulse[], gap: number): number {
  const lastDays = pulses[gap].lastDays ?? toDays(pulses[gap].time);
  return lastDays + Math.min(1e-4, (toDays(pulses[gap + 1].time) - lastDays) / 2);
}

export function pulseOf({ toas }: Pulsar, toa: number, dmModel?: DmModel): Pulse {
  const { bat, pulsarTime: time, errorUs, dm, secondsPerDm } = toas[toa];
  const pulse = { toa, mjd: toDays(bat), time, errorSeconds: errorUs * 1e-6, dm, secondsPerDm };
  return dmModel ? dedispersed(pulse, dmModel) : pulse;
}

/** The usable ToAs in time order. A repeat of an arrival time adds nothing and is left out. */
export function sortedPulses(
  pulsar: Pulsar,
  { masked, dm: dmModel }: Preparation = {},
): { pulses: Pulse[]; repeats: number } {
  const isMasked = new Set(masked);
  const all = pulsar.toas
    .map((_, toa) => pulseOf(pulsar, toa, dmModel))
    .filter(({ toa }) => !pulsar.toas[toa].excluded && !isMasked.has(toa))
    .sort((a, b) => secondsBetween(b.time, a.time) || a.errorSeconds - b.errorSeconds);
  const pulses = all.filter(
    (pulse, i) => i === 0 || secondsBetween(all[i - 1].time, pulse.time) > 0,
  );
  return { pulses, repeats: all.length - pulses.length };
}

/** glitch_hmm's thinning: drops each ToA that is nearer than this to the last one kept. */
export function thinned<P extends Pulse>(pulses: readonly P[], minGapDays: number): P[] {
  const kept = pulses.slice(0, 1);
  for (const pulse of pulses.slice(1)) {
    const seconds = secondsBetween(kept[kept.length - 1].time, pulse.time);
    if (seconds >= minGapDays * DAY_SECONDS) kept.push(pulse);
  }
  return kept;
}

/** The part of the phase that is taken as known. */
export interface Secular {
  spin: Spin;
  glitches?: Glitch[];
}

export interface SecularGaps {
  gaps: Gap[];
  /** The whole turns of the secular model that each gap's `secularTurns` leaves out. */
  wholeTurns: number[];
}

export function secularGaps(
  { spin, glitches = [] }: Secular,
  pulses: readonly Pulse[],
): SecularGaps {
  const turns = pulses.map(({ time }) =>
    add(spinTurns(spin, time), [glitchTurns(glitches, time), 0]),
  );
  const parts = turns.slice(1).map((end, n) => splitWhole(subtract(end, turns[n])));
  return {
    gaps: parts.map(({ fraction }, n) => ({
      seconds: secondsBetween(pulses[n].time, pulses[n + 1].time),
      secularTurns: fraction,
      varianceSeconds2: pulses[n].errorSeconds ** 2 + pulses[n + 1].errorSeconds ** 2,
    })),
    wholeTurns: parts.map(({ whole }) => whole),
  };
}

/** All of an HMM but its data. Without a σ it takes the grid's default. */
export type ModelSettings = Pick<Model, 'grid' | 'walk' | 'mirrored'> & { sigma?: number };

export function modelOf(
  secular: Secular,
  pulses: readonly Pulse[],
  settings: ModelSettings,
): Model {
  const { grid, walk = 'fdot', mirrored = false } = settings;
  const { gaps } = secularGaps(secular, pulses);
  const frequencyHz = spinFrequencyHz(secular.spin, pulses[0].time);
  const sigma = settings.sigma ?? defaultSigma(grid, gaps, walk);
  return { grid, sigma, walk, mirrored, frequencyHz, gaps };
}
