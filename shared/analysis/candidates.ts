import { DAY_SECONDS } from '../time/mjd';
import type { SectionResult } from './search';
import type { GlitchKind } from './set-up';

/** One event: a jump, with any others in the gaps next to it. */
export interface Candidate {
  section: number;
  kind: GlitchKind;
  /** The gap of its strongest jump, counted from 0. */
  gap: number;
  /** The barycentric MJDs of the ToAs on either side of that gap. */
  before: number;
  after: number;
  /** In the round in which that jump was found. */
  lnK: number;
  /** All of its gaps, in time order. */
  gaps: number[];
  /** The step in the f track across the event. It is a rough size, not a measurement. */
  trackStepHz: number;
  /** The same as a fraction of the spin frequency. */
  trackStepFraction: number;
}

function trackStepHz({ track, mjds }: SectionResult, gaps: number[]): number {
  const [before, after] = [gaps[0] - 1, gaps[gaps.length - 1] + 1];
  // Both sides are carried along their own ḟ to the middle of the event.
  const middleMjd = (mjds[before + 1] + mjds[after]) / 2;
  const at = (gap: number): number =>
    track.fMean[gap] + track.fdotMode[gap] * (middleMjd - mjds[gap + 1]) * DAY_SECONDS;
  return at(after) - at(before);
}

/** A glitch in mid-gap leaves a phase step, which a second jump next door often takes up. */
function eventsOf(result: SectionResult, section: number): Candidate[] {
  const runs: SectionResult['jumps'][] = [];
  for (const jump of result.jumps.toSorted((a, b) => a.gap - b.gap)) {
    const run = runs.at(-1);
    if (run?.at(-1)?.gap === jump.gap - 1) run.push(jump);
    else runs.push([jump]);
  }
  return runs.map((run) => {
    const { gap, lnK } = run.reduce((best, jump) => (jump.lnK > best.lnK ? jump : best));
    const gaps = run.map((jump) => jump.gap);
    const step = trackStepHz(result, gaps);
    const [before, after] = [result.mjds[gap], result.mjds[gap + 1]];
    const size = { trackStepHz: step, trackStepFraction: step / result.model.frequencyHz };
    return { section, kind: 'glitch', gap, before, after, lnK, gaps, ...size };
  });
}

/** The events in time order. Of one seen in overlapping sections, the strongest sighting is kept. */
export function candidatesOf(results: readonly (SectionResult | null)[]): Candidate[] {
  const kept: Candidate[] = [];
  const events = results.flatMap((result, section) => (result ? eventsOf(result, section) : []));
  for (const event of events.sort((a, b) => b.lnK - a.lnK)) {
    const repeats = (other: Candidate): boolean =>
      other.section !== event.section && other.before <= event.after && event.before <= other.after;
    if (!kept.some(repeats)) kept.push(event);
  }
  return kept.sort((a, b) => a.before - b.before);
}
