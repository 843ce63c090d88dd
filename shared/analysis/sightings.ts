import { extent } from '../base/numbers';
import type { GreedySearch } from '../hmm/greedy';
import type { Model } from '../hmm/model';
import type { Track } from '../hmm/track';
import { DAY_SECONDS } from '../time/mjd';
import type { Candidate } from '../detect/candidates';
import { gapAt, isInside, type PhaseEvent } from './coherent/events';
import { COHERENT_THRESHOLD } from './coherent/explain';
import { NEAR_GAPS, phaseSeries, supportFor, type Phases } from './phases';
import { epochIn } from './pulses';
import { rescan } from '../detect/rescan';
import type { SectionPlan } from '../detect/sections/section-plan';

// Turns one section's jumps, and the coherent model's events, into candidates.

export type Sighting = Omit<Candidate, 'section'>;
type Bare = Pick<Sighting, 'kind' | 'foundBy' | 'gap' | 'gaps' | 'lnK'>;

export interface Searched extends Pick<GreedySearch, 'rounds' | 'jumps'> {
  model: Model;
  track: Track;
  forced: number[];
}

/** About the par file's spin the HMM's gap stands unless the phases are this much against it. */
const MISPLACED_NATS = 5;

/** A glitch in mid-gap leaves a phase step, which a second jump next door often takes up. */
function jumpRuns({ jumps, model, forced }: Searched): Bare[] {
  const runs: Searched['jumps'][] = [];
  for (const jump of jumps.toSorted((a, b) => a.gap - b.gap)) {
    const run = runs.at(-1);
    if (run?.at(-1)?.gap === jump.gap - 1) run.push(jump);
    else runs.push([jump]);
  }
  return runs.map((run) => {
    const byHand = run.find(({ gap }) => forced.includes(gap));
    const { gap, lnK } = byHand ?? run.reduce((best, jump) => (jump.lnK > best.lnK ? jump : best));
    const kind = model.mirrored ? 'anti-glitch' : 'glitch';
    return { kind, foundBy: byHand ? 'hand' : 'hmm', gap, lnK, gaps: run.map((jump) => jump.gap) };
  });
}

/** Pairs each event with the nearest run of jumps, and gives the two one gap. */
function reconcile(
  plan: SectionPlan,
  searched: Searched,
  runs: Bare[],
  phases: Phases,
): { bare: Bare[]; phases: Phases } {
  const { days } = phaseSeries(phases);
  const { lnK } = searched.rounds[searched.rounds.length - 1];
  const forbidden = (plan.setUp.forbiddenMjds ?? []).map((mjd) =>
    gapAt(
      plan.pulses.map((pulse) => pulse.mjd),
      mjd,
    ),
  );
  const unpaired = new Set(runs);
  const bare: Bare[] = [];
  const events = phases.events.map((event): PhaseEvent => {
    if (!isInside(days, event)) return event;
    const gap = gapAt(days, event.epochDays);
    const kind = event.deltaFHz < 0 ? 'anti-glitch' : 'glitch';
    const distance = (run: Bare): number =>
      Math.min(...run.gaps.map((other) => Math.abs(other - gap)));
    const [run] = [...unpaired]
      .filter((one) =>
        event.kind === 'glitch'
          ? one.kind === kind && distance(one) <= NEAR_GAPS
          : distance(one) <= 1,
      )
      .sort((a, b) => distance(a) - distance(b));
    if (!run) {
      const value = lnK[gap];
      const wanted =
        plan.events && event.kind === 'glitch' && value !== null && !forbidden.includes(gap);
      // A threshold raised above the coherent scan's own holds for that too.
      const { threshold } = plan.setUp;
      const passes = (): boolean =>
        threshold <= COHERENT_THRESHOLD || supportFor(phases, gap, kind).lnB > threshold;
      if (wanted && passes()) {
        bare.push({ kind, foundBy: 'coherent-scan', gap, gaps: [gap], lnK: value });
      }
      return event;
    }
    unpaired.delete(run);
    const fitsAsWell = (): boolean => {
      const { byGap } = supportFor(phases, gap, run.kind);
      return byGap[run.gap] > byGap[gap] - MISPLACED_NATS;
    };
    const atEdge = gap < 1 || gap > days.length - 3;
    const stays =
      run.gap === gap || run.foundBy === 'hand' || atEdge || (!plan.events && fitsAsWell());
    bare.push(stays ? run : { ...run, gap });
    return stays ? { ...event, epochDays: epochIn(phases.pulses, run.gap) } : event;
  });
  return { bare: [...bare, ...unpaired], phases: { ...phases, events } };
}

/** The candidates that the ToAs which were put aside would have given. */
async function fromOutliers(
  plan: SectionPlan,
  { model, jumps }: Searched,
  found: Bare[],
): Promise<Bare[]> {
  const { pulses, outliers, setUp } = plan;
  if (outliers.length === 0) return [];
  const all = [...pulses, ...outliers].sort((a, b) => a.mjd - b.mjd);
  const { lnK } = await rescan(
    plan,
    model,
    all,
    jumps.map(({ gap }) => gap),
  );
  const taken = found.flatMap(({ gap, gaps }) => [gap, ...gaps]);
  return outliers.flatMap((outlier): Bare[] => {
    const at = all.indexOf(outlier);
    const [, peak] = extent(
      lnK.slice(Math.max(0, at - 2), at + 2).map((value) => value ?? -Infinity),
    );
    const gap = gapAt(
      pulses.map(({ mjd }) => mjd),
      outlier.mjd,
    );
    if (gap < 1 || gap > pulses.length - 3 || peak <= setUp.threshold) return [];
    if (taken.some((other) => Math.abs(other - gap) <= 1)) return [];
    taken.push(gap);
    return [
      {
        kind: model.mirrored ? 'anti-glitch' : 'glitch',
        foundBy: 'outlier',
        gap,
        gaps: [gap],
        lnK: peak,
      },
    ];
  });
}

function trackStepHz(track: Track, mjds: number[], gaps: number[]): number {
  const [before, after] = [gaps[0] - 1, gaps[gaps.length - 1] + 1];
  // Both sides are carried along their own ḟ to the middle of the event.
  const middleMjd = (mjds[before + 1] + mjds[after]) / 2;
  const at = (gap: number): number =>
    track.fMean[gap] + track.fdotMode[gap] * (middleMjd - mjds[gap + 1]) * DAY_SECONDS;
  return at(after) - at(before);
}

/** The phases come back too, since an event may have moved to its candidate's gap. */
export async function sightingsOf(
  plan: SectionPlan,
  searched: Searched,
  explained: Phases | null,
): Promise<{ candidates: Sighting[]; phases: Phases | null }> {
  const runs = jumpRuns(searched);
  const { bare, phases } = explained
    ? reconcile(plan, searched, runs, explained)
    : { bare: runs, phases: null };
  const mjds = plan.pulses.map(({ mjd }) => mjd);
  const candidates = [...bare, ...(await fromOutliers(plan, searched, bare))].map((one) => {
    const step = trackStepHz(searched.track, mjds, one.gaps);
    const size = { trackStepHz: step, trackStepFraction: step / searched.model.frequencyHz };
    return { ...one, before: mjds[one.gap], after: mjds[one.gap + 1], ...size };
  });
  return { candidates: candidates.sort((a, b) => a.gap - b.gap), phases };
}
