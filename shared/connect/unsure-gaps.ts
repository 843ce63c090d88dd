import { gapAt, isInside, type PhaseEvent } from '../analysis/coherent/events';
import type { Explanation } from '../analysis/coherent/explain';
import { LinearFit } from '../analysis/coherent/linear-fit';
import { ladderFor, modelColumns } from '../analysis/coherent/smooth';
import { stepLikelihoods } from '../analysis/coherent/steps';
import { DISTINCT_TOAS } from './pieces';

/** The connection is lost where noise leaves the turns in a gap this unsure. */
const UNSURE_TURNS = 0.3;
/** That noise is the strongest whose evidence is within this of the best. */
const ALLOWED_NATS = 1;

/** The gaps across which the noise alone would leave the count of turns in doubt. */
export function unsureGaps({ fit: best, events, outliers }: Explanation): number[] {
  const { series } = best;
  // Noise too weak to show in weeks of ToAs can still lose the count over years.
  const [fit = best] = ladderFor(series, events)
    .around((one) => one.lnEvidence())
    .map((rung) => rung.fit)
    .filter(
      (one) => one.noise.walk === 'fdot' && one.lnEvidence() > best.lnEvidence() - ALLOWED_NATS,
    )
    .sort((a, b) => b.noise.sigma - a.noise.sigma);
  const { noise } = fit;
  const { days } = series;
  const unsure = (among: PhaseEvent[]): ((gap: number) => boolean) => {
    const steps = stepLikelihoods(new LinearFit(series, modelColumns(days, among), noise));
    return (gap) => !(steps[gap + 1].p00 > (fit.efac() / UNSURE_TURNS) ** 2);
  };
  const inside = events.filter((event) => isInside(days, event));
  const eventGaps = inside.map(({ epochDays }) => gapAt(days, epochDays));
  const atEvents = eventGaps.filter((gap, n) =>
    unsure(events.filter((other) => other !== inside[n]))(gap),
  );
  // A few ToAs that an event or an end cuts off are fitted exactly, and say nothing of their turns.
  const clear = (gap: number): boolean =>
    !outliers.has(gap) &&
    !outliers.has(gap + 1) &&
    [-1, days.length - 1, ...eventGaps].every((other) => Math.abs(gap - other) > DISTINCT_TOAS);
  const elsewhere = days
    .slice(1)
    .map((_, gap) => gap)
    .filter(clear)
    .filter(unsure(events));
  return [...atEvents, ...elsewhere];
}
