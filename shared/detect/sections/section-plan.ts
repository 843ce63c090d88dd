import { median, sum } from '../../base/numbers';
import { counted } from '../../base/wording';
import { DEFAULT_THRESHOLD } from '../../hmm/greedy';
import { mjdFromDays, toDays } from '../../time/mjd';
import type { Glitch } from '../../timing/glitch';
import type { Spin } from '../../timing/spin';
import { fitSpin } from '../../timing/spin-fit';
import { isInside, stepTerm, withoutRecoveries, type PhaseEvent } from '../../analysis/coherent/events';
import { seriesOf } from '../../analysis/coherent/series';
import { ladderFor, smoothed } from '../../analysis/coherent/smooth';
import type { DmPoint } from '../../dm/model';
import type { Connected } from '../../connect/connect';
import { thinned, type NumberedPulse, type Secular } from '../../analysis/pulses';
import type { SetUp } from '../set-up';

/** A stretch of data that is searched on its own, about a spin, any recoveries and any steps in the phase. */
export interface SectionPlan extends Secular {
  pulses: NumberedPulse[];
  /** What the set-up found here. Null about the par file's spin, where the HMM numbers the pulses. */
  events: PhaseEvent[] | null;
  /** Left out of `pulses`. */
  outliers: NumberedPulse[];
  /** By how much a typical error in `pulses` is larger than the files' own. */
  errorFactor: number;
  dmPoints: DmPoint[];
  /** The par file's own, to set beside what is measured. */
  parGlitches: Glitch[];
  /** Overrides of what the search would choose, and what was chosen for the user so far. */
  setUp: SetUp & { threshold: number };
  reasons: string[];
}

/** A plan without what it takes from the pulsar as a whole. */
export type OwnPlan = Omit<SectionPlan, 'dmPoints' | 'parGlitches'>;

export const withThreshold = (setUp: SetUp): SectionPlan['setUp'] => ({
  ...setUp,
  threshold: setUp.threshold ?? DEFAULT_THRESHOLD,
});

/** A recovery has died away after five τ. One that is carried back to its epoch must be younger. */
const RECOVERY_LIFETIMES = { earlier: 5, inside: 3 };
/** Errors are left as they are unless they need to grow by more than this. */
const NOTABLE_FACTOR = 1.15;
/** Each event needs this many ToAs on both sides to be fitted. */
const SIDE_TOAS = 2;

/** The events that these dates can tell anything of, with the recoveries that still matter. */
function eventsWithin(days: number[], events: readonly PhaseEvent[]): PhaseEvent[] {
  return events.flatMap((event) => {
    const after = days.filter((day) => day > event.epochDays);
    const inside = isInside(days, event);
    const leastDays =
      (after[0] - event.epochDays) / RECOVERY_LIFETIMES[inside ? 'inside' : 'earlier'];
    const lasting = event.tausDays.filter((tauDays) => tauDays > leastDays);
    const tausDays = after.length > 4 * SIDE_TOAS ? lasting : [];
    return inside || tausDays.length > 0 ? { ...event, tausDays } : [];
  });
}

/** The spin that is left when the events are taken out, and the parts of them that no jump can make. */
function refitted(spin: Spin, pulses: NumberedPulse[], events: PhaseEvent[]): Required<Secular> {
  const series = seriesOf({ spin }, pulses);
  const smooth = smoothed(series, events, ladderFor(series, events).best().noise);
  // Where a step in ḟ would carry f further than the step in f does, the spin takes some of it up.
  const drifts = events.flatMap(({ epochDays }, n) => {
    const [, stepHz = 0, fdotStep = 0] = smooth.events[n].steps;
    const driftHz = fdotStep * stepTerm(epochDays, 1)(series.days[series.days.length - 1]);
    return Math.abs(driftHz) > Math.abs(stepHz) ? { fdotStep, term: stepTerm(epochDays, 2) } : [];
  });
  const points = pulses.map(({ time }, i) => {
    const driftTurns = sum(drifts.map(({ fdotStep, term }) => fdotStep * term(series.days[i])));
    return {
      time,
      residualTurns: smooth.eventTurns[i] - driftTurns - smooth.turns[i],
      errorTurns: 1,
    };
  });
  const glitches = events.flatMap((event, n): Glitch[] => {
    const epoch = mjdFromDays(event.epochDays);
    if (event.kind === 'phase-step') {
      return [{ epoch, steps: smooth.events[n].steps, recoveries: [] }];
    }
    const recoveries = event.tausDays.map((tauDays, k) => ({
      tauDays,
      deltaFHz: smooth.events[n].decaysHz[k],
    }));
    // f stays continuous at the epoch, so that the HMM still sees the whole step.
    const stepHz = isInside(series.days, event) ? -sum(smooth.events[n].decaysHz) : 0;
    return recoveries.length > 0 ? [{ epoch, steps: [0, stepHz], recoveries }] : [];
  });
  return { spin: fitSpin(spin, points).spin, glitches };
}

function scaledErrorSeconds({ effective, efac, equadSeconds }: Connected, setUp: SetUp): number {
  if (setUp.efac !== undefined) return setUp.efac * effective.errorSeconds;
  const needed = efac * Math.hypot(effective.errorSeconds, equadSeconds);
  return equadSeconds === 0 && efac < NOTABLE_FACTOR ? effective.errorSeconds : needed;
}

function reasonsFor({
  outliers,
  errorFactor,
  glitches = [],
  setUp,
}: Omit<OwnPlan, 'reasons'>): string[] {
  const dates = outliers
    .slice(0, 4)
    .map(({ mjd }) => mjd.toFixed(2))
    .join(', ');
  const recoveries = glitches.flatMap((glitch) =>
    glitch.recoveries.map(({ tauDays }) => tauDays.toPrecision(2)),
  );
  return [
    'F0, F1 and F2 are refitted to this section, and the grid is an offset from them.',
    setUp.efac === undefined &&
      Math.abs(Math.log(errorFactor)) > Math.log(NOTABLE_FACTOR) &&
      `Errors are scaled by about ${errorFactor.toPrecision(2)}, to match the scatter.`,
    outliers.length > 0 &&
      `${counted(outliers.length, 'displaced ToA')} set aside: MJD ${dates}${outliers.length > 4 ? ' and more' : ''}.`,
    recoveries.length > 0 &&
      `A recovery with τ = ${recoveries.map(Number).join(' and ')} d is part of the secular model.`,
  ].filter((reason) => reason !== false);
}

/** The ToAs that a section of these observations would search. */
export function usablePulses(observations: readonly Connected[], setUp: SetUp): NumberedPulse[] {
  const pulses = observations
    .filter(({ outlier }) => !outlier)
    .map((observation) => ({
      ...observation.effective,
      errorSeconds: scaledErrorSeconds(observation, setUp),
    }));
  return thinned(pulses, setUp.minToaGapDays ?? 0);
}

export function fittedSection(
  parSpin: Spin,
  observations: readonly Connected[],
  runEvents: readonly PhaseEvent[],
  setUp: SetUp,
): OwnPlan {
  const pulses = usablePulses(observations, setUp);
  const days = pulses.map(({ time }) => toDays(time));
  const events = eventsWithin(days, runEvents);
  const modelled = setUp.recoveries === false ? withoutRecoveries(days, events) : events;
  const section = {
    ...refitted(parSpin, pulses, modelled),
    pulses,
    events,
    outliers: observations.filter(({ outlier }) => outlier).map(({ effective }) => effective),
    errorFactor: median(
      observations.map((one) => scaledErrorSeconds(one, setUp) / one.effective.errorSeconds),
    ),
    setUp: withThreshold(setUp),
  };
  return { ...section, reasons: reasonsFor(section) };
}
