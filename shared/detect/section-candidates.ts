// One section's candidates: the solution's glitches, each with the HMM's jumps that are evidence for it,
// and then the jumps that are left over, which are proposals.
import { extent, lastAtOrBelow } from '../base/numbers';
import type { GreedySearch } from '../hmm/greedy';
import type { Model } from '../hmm/model';
import type { Track } from '../hmm/track';
import { COHERENT_THRESHOLD } from '../solution/priors';
import { DAY_SECONDS, toDays } from '../time/mjd';
import type { Candidate } from './candidate';
import { rescan } from './rescan';
import { NEAR_GAPS } from './rivals';
import type { Expected } from './sections/runs';
import type { SectionPlan } from './sections/section-plan';

type Bare = Pick<Candidate, 'kind' | 'foundBy' | 'glitchMjd' | 'gap' | 'gaps' | 'lnK'>;

export interface Searched extends Pick<GreedySearch, 'rounds' | 'jumps'> {
  model: Model;
  track: Track;
  forced: number[];
}

/** A glitch in mid-gap leaves a step in the phase, which a second jump next door often takes up. */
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
    return {
      kind,
      foundBy: byHand ? 'hand' : 'hmm',
      glitchMjd: null,
      gap,
      lnK,
      gaps: run.map((jump) => jump.gap),
    };
  });
}

type Placed = Expected & Pick<Candidate, 'gap' | 'kind'>;

/** Each glitch's run of jumps, if it has one. The nearest pairs are made first, so none takes its neighbour's. */
function paired(glitches: readonly Placed[], runs: readonly Bare[]): Map<Placed, Bare> {
  const pairs = glitches.flatMap((glitch) =>
    runs
      .map((run) => ({
        glitch,
        run,
        apart: Math.min(...run.gaps.map((gap) => Math.abs(gap - glitch.gap))),
      }))
      .filter(({ run, apart }) => apart <= (run.kind === glitch.kind ? NEAR_GAPS : 1)),
  );
  const runOf = new Map<Placed, Bare>();
  for (const { glitch, run } of pairs.sort((a, b) => a.apart - b.apart)) {
    if (!runOf.has(glitch) && ![...runOf.values()].includes(run)) runOf.set(glitch, run);
  }
  return runOf;
}

function fromSolution(plan: SectionPlan, searched: Searched, mjds: number[]): Bare[] {
  const { setUp, isFitted } = plan;
  const days = plan.observations.map(({ time }) => toDays(time));
  const glitches = plan.expected.map((one): Placed => ({
    ...one,
    gap: lastAtOrBelow(days, one.glitchMjd),
    kind: one.deltaFHz < 0 ? 'anti-glitch' : 'glitch',
  }));
  const runs = jumpRuns(searched);
  const runOf = paired(glitches, runs);
  const forbidden = (setUp.forbiddenMjds ?? []).map((mjd) => lastAtOrBelow(mjds, mjd));
  const own = glitches.flatMap((glitch): Bare | [] => {
    const { gap, kind, glitchMjd, isPinned } = glitch;
    const run = runOf.get(glitch);
    const isOpen = gap > 0 && gap < mjds.length - 2 && !forbidden.includes(gap);
    if (run) {
      const fitsAsWell = glitch.alsoFits.some(
        ([before, after]) => before < mjds[run.gap + 1] && after > mjds[run.gap],
      );
      const stays = run.foundBy === 'hand' || !isOpen || (!isFitted && fitsAsWell);
      const foundBy = isPinned ? 'hand' : run.foundBy;
      return { ...run, foundBy, glitchMjd, ...(!stays && { gap }), ...(isFitted && { kind }) };
    }
    // A threshold raised above the coherent scan's own holds for that too.
    const passes = setUp.threshold <= COHERENT_THRESHOLD || glitch.lnB > setUp.threshold;
    if (!isOpen || !(isPinned || (isFitted && passes))) return [];
    const lnK = searched.rounds.findLast((round) => round.lnK[gap] !== null)?.lnK[gap] ?? -Infinity;
    return { kind, foundBy: isPinned ? 'hand' : 'coherent-scan', glitchMjd, gap, gaps: [gap], lnK };
  });
  return [...own, ...runs.filter((run) => ![...runOf.values()].includes(run))];
}

/** The candidates that the outliers would have given. */
async function fromOutliers(
  plan: SectionPlan,
  { model, jumps }: Searched,
  mjds: number[],
  found: Bare[],
): Promise<Bare[]> {
  const { observations, outliers, setUp } = plan;
  if (outliers.length === 0) return [];
  const all = [...observations, ...outliers].sort((a, b) => a.mjd - b.mjd);
  const near = outliers.map((outlier) => [-2, -1, 0, 1].map((by) => all.indexOf(outlier) + by));
  const { lnK } = await rescan(
    plan,
    model,
    all,
    jumps.map(({ gap }) => gap),
    (gap) => near.some((gaps) => gaps.includes(gap)),
  );
  const taken = found.flatMap(({ gap, gaps }) => [gap, ...gaps]);
  const kind = model.mirrored ? 'anti-glitch' : 'glitch';
  return outliers.flatMap((outlier, n): Bare | [] => {
    const [, peak] = extent(near[n].map((gap) => lnK[gap] ?? -Infinity));
    const gap = lastAtOrBelow(mjds, outlier.mjd);
    if (gap < 1 || gap > mjds.length - 3 || peak <= setUp.threshold) return [];
    if (taken.some((other) => Math.abs(other - gap) <= 1)) return [];
    taken.push(gap);
    return { kind, foundBy: 'outlier', glitchMjd: null, gap, gaps: [gap], lnK: peak };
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

/** The HMM cannot count turns across a break, so it has nothing to say of a step there. */
function fromBreak({ stepAcross }: SectionPlan, { model }: Searched): Candidate[] {
  if (!stepAcross) return [];
  const { deltaFHz, ...placing } = stepAcross;
  return [
    {
      ...placing,
      section: 0,
      kind: deltaFHz < 0 ? 'anti-glitch' : 'glitch',
      foundBy: 'lost-connection',
      gap: 0,
      gaps: [0],
      lnK: 0,
      trackStepHz: deltaFHz,
      trackStepFraction: deltaFHz / model.frequencyHz,
      vetoes: [],
      status: 'untested',
      measurement: null,
    },
  ];
}

export async function sectionCandidates(
  plan: SectionPlan,
  searched: Searched,
): Promise<Candidate[]> {
  const mjds = plan.observations.map(({ mjd }) => mjd);
  const found = fromSolution(plan, searched, mjds);
  const candidates = [...found, ...(await fromOutliers(plan, searched, mjds, found))].map(
    (one): Candidate => {
      const step = trackStepHz(searched.track, mjds, one.gaps);
      return {
        ...one,
        section: 0,
        before: mjds[one.gap],
        after: mjds[one.gap + 1],
        trackStepHz: step,
        trackStepFraction: step / searched.model.frequencyHz,
        vetoes: [],
        status: 'untested',
        measurement: null,
      };
    },
  );
  return [...fromBreak(plan, searched), ...candidates.sort((a, b) => a.gap - b.gap)];
}
