import { splitWhole, subtract } from '../base/double-double';
import { defaultSigma, type Gap, type Grid, type Model } from '../hmm/model';
import { DAY_SECONDS, secondsBetween, toDays, type Mjd } from '../time/mjd';
import type { Pulsar } from '../timing/pulsar';
import { spinFrequencyHz, spinTurns, type Spin } from '../timing/spin';

/** What a search needs of a ToA. */
export interface Pulse {
  /** Its place in the pulsar's list of ToAs. */
  toa: number;
  /** The barycentric date, as plots and tables show it. */
  mjd: number;
  /** With the orbit and JUMPs removed too. */
  time: Mjd;
  errorSeconds: number;
}

export interface NumberedPulse extends Pulse {
  /** Whole turns since about PEPOCH. */
  pulseNumber: number;
}

/** The usable ToAs in time order. A repeat of an arrival time adds nothing and is left out. */
export function sortedPulses(pulsar: Pulsar): { pulses: Pulse[]; repeats: number } {
  const all = pulsar.toas
    .map(({ bat, pulsarTime, errorUs }, toa) => ({
      toa,
      mjd: toDays(bat),
      time: pulsarTime,
      errorSeconds: errorUs * 1e-6,
    }))
    .filter(({ toa }) => !pulsar.toas[toa].excluded)
    .sort((a, b) => secondsBetween(b.time, a.time) || a.errorSeconds - b.errorSeconds);
  const pulses = all.filter(
    (pulse, i) => i === 0 || secondsBetween(all[i - 1].time, pulse.time) > 0,
  );
  return { pulses, repeats: all.length - pulses.length };
}

/** glitch_hmm's thinning: drops each ToA that is nearer than this to the last one kept. */
export function thinned(pulses: readonly Pulse[], minGapDays: number): Pulse[] {
  const kept = pulses.slice(0, 1);
  for (const pulse of pulses.slice(1)) {
    const seconds = secondsBetween(kept[kept.length - 1].time, pulse.time);
    if (seconds >= minGapDays * DAY_SECONDS) kept.push(pulse);
  }
  return kept;
}

export interface SecularGaps {
  gaps: Gap[];
  /** The whole turns of the secular model that each gap's `secularTurns` leaves out. */
  wholeTurns: number[];
}

export function secularGaps(spin: Spin, pulses: readonly Pulse[]): SecularGaps {
  const turns = pulses.map(({ time }) => spinTurns(spin, time));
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

/** The HMM for these pulses about this spin. Without a σ it takes the grid's default. */
export function modelOf(spin: Spin, pulses: readonly Pulse[], grid: Grid, sigma?: number): Model {
  const { gaps } = secularGaps(spin, pulses);
  const frequencyHz = spinFrequencyHz(spin, pulses[0].time);
  return { grid, sigma: sigma ?? defaultSigma(grid, gaps), frequencyHz, gaps };
}
