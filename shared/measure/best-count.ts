import type { Spin } from '../timing/spin';
import { aliasesOf, likelierAlias } from '../analysis/coherent/aliases';
import type { PhaseEvent } from '../analysis/coherent/events';
import type { LinearFit } from '../analysis/coherent/linear-fit';
import { seriesOf, type Series } from '../analysis/coherent/series';
import { continuityShifts, ladderFor, smoothed, tuned } from '../analysis/coherent/smooth';
import { renumbered, type NumberedPulse } from '../analysis/pulses';
import type { Alias } from './measurement';

/** Numbered pulses, with the events and the noise that fit them best. */
export interface Settled {
  pulses: NumberedPulse[];
  series: Series;
  own: PhaseEvent;
  others: PhaseEvent[];
  /** At the likeliest random walk. */
  fit: LinearFit;
}

export interface Count extends Settled {
  aliases: Alias[];
  /** The size that the search's own count gave, where an alias of it was likelier. */
  supersededHz: number | null;
}

/** Leaves no stray whole turns in any Δφ. The first event is the glitch in hand. */
function settled(spin: Spin, start: NumberedPulse[], guesses: PhaseEvent[]): Settled {
  const series = seriesOf({ spin }, start);
  const fit = ladderFor(series, guesses).best();
  const { noise } = fit;
  const events = tuned(series, guesses, noise);
  const shifts = continuityShifts(series, events, smoothed(series, events, noise).events);
  const pulses = renumbered(start, shifts);
  const [own, ...others] = events;
  return { pulses, series: seriesOf({ spin }, pulses), own, others, fit };
}

/** The pulses numbered for the likeliest size of one glitch. */
export function bestCount(
  spin: Spin,
  pulses: NumberedPulse[],
  rough: PhaseEvent,
  others: PhaseEvent[],
): Count {
  const first = settled(spin, pulses, [rough, ...others]);
  const aliases = aliasesOf(first.series, first.own, first.others);
  const rival = likelierAlias(aliases, first.own.deltaFHz);
  if (!rival) return { ...first, aliases, supersededHz: null };
  const next = settled(spin, renumbered(first.pulses, rival.shifts), [first.own, ...others]);
  return {
    ...next,
    aliases: aliasesOf(next.series, next.own, next.others),
    supersededHz: first.own.deltaFHz,
  };
}
