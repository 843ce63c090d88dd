import { extent } from '../../base/numbers';
import { oneDecimal } from '../../base/wording';
import type { DmModel, DmPoint } from '../../dm/model';
import { DEFAULT_THRESHOLD } from '../../hmm/greedy';
import type { Observation } from '../../solution/observation';
import type { Solution } from '../../solution/solution';
import type { Candidate } from '../candidate';
import { gapAmong, rescan } from '../rescan';
import type { SearchSummary } from '../search';
import type { SectionPlan } from '../sections/section-plan';
import { supportFor } from '../support';
import { CURVE_GAPS, type Curve, type Veto } from './veto';

export interface Subject {
  plan: SectionPlan;
  result: SearchSummary;
  candidate: Candidate;
  /** Null if no ToAs are phase-connected. */
  solution: Solution | null;
  dmPoints: DmPoint[];
  /** For the dispersion veto. Left out, it fits its own. */
  dm?: DmModel;
}

/** A veto's own part of its report. */
export type Ruling = Pick<Veto, 'result' | 'detail'> & Partial<Veto>;

export const untested = (detail: string): Ruling => ({ result: 'untested', detail });

export interface Retrial extends Pick<Veto, 'lnK' | 'coherentLnB'> {
  curve: Curve;
  survives: boolean;
  /** A sentence on what was left of the candidate. */
  outcome: string;
}

/** ln K about some gaps of these observations, with the section's jumps in place but for the candidate's. */
async function curveWithout(
  { plan, result, candidate }: Subject,
  observations: readonly Observation[],
  [first, last]: [number, number],
): Promise<Curve> {
  const { model, jumps, rounds, mjds } = result;
  const given = jumps.map(({ gap }) => gap).filter((gap) => !candidate.gaps.includes(gap));
  const mirrored = candidate.kind === 'anti-glitch';
  // An outlier is already left out of the section, so the search's last round is its retrial.
  const isSearched =
    given.length === jumps.length &&
    mirrored === Boolean(model.mirrored) &&
    observations === plan.observations;
  if (isSearched) return { mjds: mjds.slice(1), lnK: rounds[rounds.length - 1].lnK };
  // Each pass then stops beside the candidate, which halves the work.
  const isNear = (gap: number): boolean => gap >= first - CURVE_GAPS && gap <= last + CURVE_GAPS;
  return rescan(plan, { ...model, mirrored }, observations, given, isNear);
}

/** Looks for a candidate again in changed data, with the section's other jumps in place. */
export async function retrial(
  subject: Subject,
  observations: readonly Observation[],
  solution: Solution | null,
): Promise<Retrial> {
  const { candidate, plan, result } = subject;
  const { gap, gaps } = candidate;
  const [first, last] = extent([gap, ...gaps].map((own) => gapAmong(observations, plan, own)));
  const curve = await curveWithout(subject, observations, [first, last]);
  if (curve.lnK.slice(first, last + 1).every((value) => value === null)) {
    return {
      lnK: null,
      curve,
      survives: false,
      outcome: 'its gap is then at the end of the data, where none is tested',
    };
  }
  const [, lnK] = extent(
    curve.lnK.slice(Math.max(0, first - 1), last + 2).map((value) => value ?? -Infinity),
  );
  const shown = `ln K is ${oneDecimal(lnK)}`;
  if (lnK > result.threshold) return { lnK, curve, survives: true, outcome: shown };
  // The HMM takes each gap's error as its own, and so misses steps that the phases show plainly.
  const lnB = (solution && supportFor(solution, candidate)?.lnB) ?? -Infinity;
  if (lnB > DEFAULT_THRESHOLD) {
    const outcome = `${shown}, but the coherent scan still gives ln B = ${oneDecimal(lnB)}`;
    return { lnK, coherentLnB: lnB, curve, survives: true, outcome };
  }
  return { lnK, curve, survives: false, outcome: `${shown}, below the threshold` };
}

export function rulingOn({ survives, outcome, ...evidence }: Retrial, change: string): Ruling {
  const result = evidence.lnK === null ? 'untested' : survives ? 'passed' : 'vetoed';
  return { result, ...evidence, detail: `${change}, ${outcome}.` };
}
