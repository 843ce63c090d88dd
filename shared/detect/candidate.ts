import { oneDecimal } from '../base/wording';
import type { ListedGlitch } from '../formats/catalogue';
import type { Doubt, Measurement } from '../solution/measurement';
import { DOUBT } from '../solution/priors';
import type { GlitchKind } from './set-up';
import type { Status, Veto } from './vetoes/veto';

export const VERDICTS = ['accept', 'reject', 'unsure'] as const;
export type Verdict = (typeof VERDICTS)[number];

/** How often a section with no glitch gives as high a ln K, in any of its gaps. */
export interface FalseAlarm {
  trials: number;
  exceeded: number;
  /** Null where none exceeds, since all that is known then is `high`. */
  probability: number | null;
  /** The 90% interval. */
  low: number;
  high: number;
}

/** One of the solution's glitches, or a proposal for one, with what the HMM and the vetoes say of it. */
export interface Candidate {
  section: number;
  kind: GlitchKind;
  /**
   * `coherent-scan` if the HMM's ln K did not pass, `hand` if it was forced or pinned, and `outlier` if
   * it passes only with a ToA that the solution takes for one. `lost-connection` is a step in f across
   * a span whose turns cannot be counted: it lies beside its section, and its `lnK` means nothing.
   */
  foundBy: 'hmm' | 'coherent-scan' | 'hand' | 'outlier' | 'lost-connection';
  /** The epoch of the solution's glitch that it is. Null for one that only the HMM proposes. */
  glitchMjd: number | null;
  /** Counted from 0. It is that of the strongest jump, unless the solution places the glitch elsewhere. */
  gap: number;
  /** The barycentric MJDs of the ToAs on either side of that gap. */
  before: number;
  after: number;
  /** In the round in which its strongest jump was found. */
  lnK: number;
  /** The gaps of all its jumps, in time order. With no jump, its own. */
  gaps: number[];
  /** The step in the f track across it. That is a rough size, not a measurement. */
  trackStepHz: number;
  /** The same as a fraction of the spin frequency. */
  trackStepFraction: number;
  /** Those that are turned on, once they have been run. */
  vetoes: Veto[];
  status: Status;
  /** Null until it is measured, and for one that does not stand. */
  measurement: Measurement | null;
  /** Only with a catalogue. Null for a new glitch, and for one that does not stand. */
  listed?: ListedGlitch | null;
  /** Only on request. */
  falseAlarm?: FalseAlarm;
  /** What the user has made of it, in a project. */
  verdict?: Verdict | null;
  tags?: string[];
  notes?: string;
}

/** Those of a candidate that stands. One that has no size can promise nothing. */
export function doubtsOf(
  candidate: Pick<Candidate, 'measurement' | 'status'> &
    Partial<Pick<Candidate, 'foundBy' | 'vetoes'>>,
): Doubt[] {
  const { measurement, status, foundBy, vetoes = [] } = candidate;
  if (!measurement) {
    const text = 'It has not been measured, so the timing solution does not vouch for it.';
    return status === 'vetoed' ? [] : [{ code: 'size', text }];
  }
  const doubts = [...measurement.doubts];
  const { lnK = null, threshold = 0 } = vetoes.find(({ name }) => name === 'timing-noise') ?? {};
  if (lnK !== null && lnK < threshold + DOUBT.marginNats) {
    const text = `Timing noise does nearly as well: ln B is only ${oneDecimal(lnK)}. A longer span would measure the noise better.`;
    doubts.push({ code: 'real', text });
  }
  if (foundBy === 'lost-connection') {
    const text =
      'Phase connection is lost across it, so this step may be the sum of several glitches. Only more ToAs from that span can tell.';
    doubts.push({ code: 'size', text });
  }
  return doubts;
}

/** With this many ToAs on each side, a section's edge makes no difference. */
const AMPLE_TOAS = 20;

interface Searched {
  candidates: Candidate[];
  mjds: number[];
  model: { grid: { fStep: number } };
}

/** All sections' candidates, in time order. Of one that two have, that away from an edge, on the finer grid. */
export function candidatesOf(results: readonly (Searched | null)[]): Candidate[] {
  const all = results.flatMap((result, section) =>
    (result?.candidates ?? []).map((own) => {
      const mjds = result?.mjds ?? [];
      const [first, last] = [Math.min(own.gap, ...own.gaps), Math.max(own.gap, ...own.gaps)];
      const rank = [
        Number(own.foundBy === 'hand'),
        Number(own.glitchMjd !== null),
        Math.min(own.gap + 1, mjds.length - 1 - own.gap, AMPLE_TOAS),
        -(result?.model.grid.fStep ?? 0),
      ];
      return { candidate: { ...own, section }, span: [mjds[first], mjds[last + 1]], rank };
    }),
  );
  const kept: typeof all = [];
  for (const next of all.sort(
    (a, b) => b.rank.map((value, k) => value - a.rank[k]).find(Boolean) ?? 0,
  )) {
    const { section, kind, glitchMjd } = next.candidate;
    const repeats = ({ candidate, span }: (typeof kept)[number]): boolean =>
      glitchMjd !== null && candidate.glitchMjd !== null
        ? glitchMjd === candidate.glitchMjd
        : candidate.section !== section &&
          candidate.kind === kind &&
          span[0] <= next.span[1] &&
          next.span[0] <= span[1];
    if (!kept.some(repeats)) kept.push(next);
  }
  return kept.map(({ candidate }) => candidate).sort((a, b) => a.before - b.before);
}
