import type { SectionResult } from './search';
import type { GlitchKind } from './set-up';

/** One event: a jump, with any others in the gaps next to it. */
export interface Candidate {
  section: number;
  kind: GlitchKind;
  /**
   * `coherent-scan` if the HMM's ln K did not pass, `hand` if it was forced, and `outlier` if it
   * passes only with a ToA that the set-up put aside.
   */
  foundBy: 'hmm' | 'coherent-scan' | 'hand' | 'outlier';
  /** Counted from 0. It is that of the strongest jump, unless the phases place the glitch elsewhere. */
  gap: number;
  /** The barycentric MJDs of the ToAs on either side of that gap. */
  before: number;
  after: number;
  /** In the round in which its strongest jump was found. */
  lnK: number;
  /** The gaps of all its jumps, in time order. With no jump, its own. */
  gaps: number[];
  /** The step in the f track across the event. It is a rough size, not a measurement. */
  trackStepHz: number;
  /** The same as a fraction of the spin frequency. */
  trackStepFraction: number;
}

/** With this many ToAs on each side, a section's edge makes no difference. */
const AMPLE_TOAS = 20;

/** The events in time order. Of one seen twice, the sighting away from an edge, on the finer grid. */
export function candidatesOf(
  results: readonly (Pick<SectionResult, 'candidates' | 'mjds' | 'model'> | null)[],
): Candidate[] {
  const sightings = results.flatMap((result, section) =>
    (result?.candidates ?? []).map((seen) => {
      const mjds = result?.mjds ?? [];
      const [first, last] = [Math.min(seen.gap, ...seen.gaps), Math.max(seen.gap, ...seen.gaps)];
      return {
        candidate: { ...seen, section },
        span: [mjds[first], mjds[last + 1]],
        cover: Math.min(seen.gap + 1, mjds.length - 1 - seen.gap, AMPLE_TOAS),
        stepHz: result?.model.grid.fStep ?? 0,
      };
    }),
  );
  const kept: typeof sightings = [];
  for (const sighting of sightings.sort((a, b) => b.cover - a.cover || a.stepHz - b.stepHz)) {
    const repeats = ({ candidate, span }: (typeof kept)[number]): boolean =>
      candidate.section !== sighting.candidate.section &&
      candidate.kind === sighting.candidate.kind &&
      span[0] <= sighting.span[1] &&
      sighting.span[0] <= span[1];
    if (!kept.some(repeats)) kept.push(sighting);
  }
  return kept.map(({ candidate }) => candidate).sort((a, b) => a.before - b.before);
}
