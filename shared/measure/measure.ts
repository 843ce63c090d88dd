import { InputError } from '../base/input-error';
import { sum } from '../base/numbers';
import { DAY_SECONDS, mjdFromDays, toDays } from '../time/mjd';
import type { Glitch } from '../timing/glitch';
import { spinFrequencyHz } from '../timing/spin';
import type { Candidate } from '../detect/candidates';
import { gapAt, isInside, type PhaseEvent } from '../analysis/coherent/events';
import type { Series } from '../analysis/coherent/series';
import { modelColumns } from '../analysis/coherent/smooth';
import { splitEvents, type Phases } from '../analysis/phases';
import { epochIn } from '../analysis/pulses';
import type { SearchSummary } from '../detect/search';
import type { SectionPlan } from '../detect/sections/section-plan';
import { bestCount } from './best-count';
import { continuousEpochs } from './epochs';
import type { FitOptions, Measurement } from './measurement';
import { timingFit } from './timing-fit';
import { trackFit } from './track-fit';
import { fitWarnings } from './warnings';

export interface MeasureRequest {
  plan: SectionPlan;
  result: SearchSummary;
  candidate: Candidate;
  /** The candidates that stand, in any section. Those within this one are fitted together with it. */
  others: Candidate[];
  options: FitOptions;
}

/** Δφ, Δf and Δḟ need this many ToAs after the glitch, and the spin as many before it. */
const SIDE_TOAS = 3;
const SPARE_TOAS = 2;
/** A par file's glitch this near the gap is the same one. */
const SAME_GLITCH_DAYS = 10;

function eventFor(phases: Phases, gap: number, { trackStepHz }: Candidate): PhaseEvent {
  const { own } = splitEvents(phases, gap);
  const epochDays = epochIn(phases.pulses, gap);
  return own?.kind === 'glitch'
    ? { ...own, epochDays }
    : { epochDays, kind: 'glitch', deltaFHz: trackStepHz, tausDays: [] };
}

/** The other standing glitches, the steps in the phase, and recoveries from before the section. */
function companionsOf({ result, candidate, others }: MeasureRequest, phases: Phases): PhaseEvent[] {
  const { mjds } = result;
  const days = phases.pulses.map(({ time }) => toDays(time));
  const gaps = [candidate.gap];
  const isClear = (gap: number): boolean =>
    gap >= 0 && gap < mjds.length - 1 && gaps.every((taken) => Math.abs(taken - gap) > 1);
  const glitches = others.flatMap((other) => {
    const gap = gapAt(mjds, (other.before + other.after) / 2);
    if (!isClear(gap)) return [];
    gaps.push(gap);
    return eventFor(phases, gap, other);
  });
  const rest = phases.events.filter(
    (event) =>
      !isInside(days, event) ||
      (event.kind === 'phase-step' && isClear(gapAt(days, event.epochDays))),
  );
  return [...glitches, ...rest];
}

function parFileGlitch(glitches: Glitch[], { before, after }: Candidate): Measurement['parFile'] {
  const same = glitches.filter(
    ({ epoch }) =>
      toDays(epoch) > before - SAME_GLITCH_DAYS && toDays(epoch) < after + SAME_GLITCH_DAYS,
  );
  if (same.length === 0) return null;
  // A second recovery is often written as a second glitch at the same epoch.
  return {
    mjd: toDays(same[0].epoch),
    deltaF: sum(
      same.flatMap(({ steps, recoveries }) => [
        steps[1],
        ...recoveries.map(({ deltaFHz }) => deltaFHz),
      ]),
    ),
    deltaFdotp: sum(same.map(({ steps }) => steps[2])),
  };
}

/** The mean offset in f over the last few gaps before an epoch. */
function offsetBeforeHz({ days, turns }: Series, gap: number): number {
  const first = Math.max(0, gap - SIDE_TOAS);
  return (turns[gap] - turns[first]) / ((days[gap] - days[first]) * DAY_SECONDS);
}

function tooFew(): InputError {
  const needs = `it needs ${SIDE_TOAS} on each side, and more in all than the fit has terms`;
  return new InputError(`too few ToAs to fit this glitch: ${needs}`);
}

export async function measure(request: MeasureRequest): Promise<Measurement> {
  const { plan, result, candidate, options } = request;
  const { phases } = result;
  if (!phases) throw tooFew();
  const rough = eventFor(phases, candidate.gap, candidate);
  const others = companionsOf(request, phases);
  const kept = phases.pulses.filter((_, i) => !phases.outliers.includes(i));
  const days = kept.map(({ time }) => toDays(time));
  const gap = gapAt(days, rough.epochDays);
  const spare = days.length - modelColumns(days, [rough, ...others]).length;
  if (Math.min(gap + 1, days.length - gap - 1) < SIDE_TOAS || spare < SPARE_TOAS) throw tooFew();

  const count = bestCount(phases.spin, kept, rough, others);
  const { pulses, series, own } = count;
  const timing = timingFit(count, plan.errorFactor, options);
  const epoch = mjdFromDays(own.epochDays);
  const recovery = timing.recovery !== null;
  const measured = {
    epochMjd: own.epochDays,
    frequencyHz: spinFrequencyHz(phases.spin, epoch) + offsetBeforeHz(series, gap),
    fdotHzPerSecond: spinFrequencyHz(phases.spin, epoch, 1),
    timing,
    track: await trackFit(plan, pulses, { ...own, deltaFHz: timing.deltaF.value }, others, {
      recovery,
      windowDays: options.windowDays,
    }),
    continuousEpochs: continuousEpochs(timing, own.epochDays, days[gap + 1] - own.epochDays),
    aliases: count.aliases.map(({ deltaF, lnLikelihoodRatio }) => ({
      deltaF: deltaF + timing.deltaF.value - own.deltaFHz,
      lnLikelihoodRatio,
    })),
    parFile: parFileGlitch(plan.parGlitches, candidate),
  };
  return { ...measured, warnings: fitWarnings(measured, count, candidate.kind, options) };
}
