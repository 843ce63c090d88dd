import { lastAtOrBelow } from '../base/numbers';
import type { OnProgress } from '../base/progress';
import { createEngine, type EngineOptions } from '../hmm/create-engine';
import type { Engine, Marginals } from '../hmm/engine';
import { greedySearch, type GreedySearch } from '../hmm/greedy';
import type { Model, RandomWalk } from '../hmm/model';
import { pathOf, trackOf, type Track } from '../hmm/track';
import { turnsOn } from '../hmm/viterbi';
import { seriesOf, turnedBy } from '../solution/observation';
import { toDays } from '../time/mjd';
import { fitSpin } from '../timing/spin-fit';
import type { Candidate } from './candidate';
import { searchWarnings, touchesOf, type Touch } from './search-warnings';
import { sectionCandidates } from './section-candidates';
import { chooseModel } from './sections/choose-model';
import { secularGaps } from './sections/hmm-model';
import type { SectionPlan } from './sections/section-plan';

export interface Viterbi {
  f: number[];
  fdot: number[];
  /** For each ToA, the whole turns since the first. */
  pulseNumbers: number[];
  /** For each ToA, with those pulse numbers and with F0 and F1 fitted. */
  residualSeconds: number[];
}

export interface SectionResult extends Omit<GreedySearch, 'complete'> {
  /** The barycentric dates and errors of the ToAs used. Gap n lies between ToAs n and n + 1. */
  mjds: number[];
  errorSeconds: number[];
  model: Model;
  /** With an automatic grid, the noise that the phases show. Otherwise the model's own. */
  noise: RandomWalk;
  threshold: number;
  marginals: Marginals;
  track: Track;
  viterbi: Viterbi;
  /** The epochs of the glitches that are part of the secular model, and so in no panel. */
  followedMjds: number[];
  /** In time order. `candidatesOf` merges those of several sections. */
  candidates: Candidate[];
  /** Why each automatic choice was made. */
  reasons: string[];
  warnings: string[];
  /** When the first round began, on any grid, and when the tracks were done, in Unix seconds. */
  searchTime: [start: number, end: number];
}

/** What the vetoes and fits need of a result, which is small enough to send anywhere. */
export type SearchSummary = Omit<SectionResult, 'marginals'>;

export interface SearchOptions extends EngineOptions {
  onProgress: OnProgress;
}

/** An automatic grid that needs this many jumps beyond those expected is explaining noise with them. */
const SPARE_JUMPS = 8;
const WIDENING = 2;
const MAX_WIDENINGS = 2;

const unixSeconds = (): number => (performance.timeOrigin + performance.now()) / 1000;

function numberPulses(plan: SectionPlan, model: Model, path: Int32Array): Viterbi {
  const { spin, observations } = plan;
  const { wholeTurns } = secularGaps(plan, observations);
  const pulseNumbers = [0];
  turnsOn(model, path).forEach((turns, n) =>
    pulseNumbers.push(pulseNumbers[n] + wholeTurns[n] + Math.round(turns)),
  );
  const numbered = observations.map((one, i) =>
    turnedBy(one, observations[0].pulseNumber + pulseNumbers[i] - one.pulseNumber),
  );
  // A glitch that the grid follows would swamp those that it is there to find.
  const { turns, errorTurns } = seriesOf({ spin, glitches: plan.followed }, numbered);
  const points = observations.map(({ time }, i) => ({
    time,
    residualTurns: turns[0] - turns[i],
    errorTurns: errorTurns[i],
  }));
  const residualSeconds = fitSpin(spin, points, 2).residualTurns.map((r) => r / model.frequencyHz);
  return { ...pathOf(model.grid, path), pulseNumbers, residualSeconds };
}

/** The gaps that hold these dates, but for the first and the last, which cannot hold a jump. */
function gapsHolding(mjds: number[], dates: number[] = []): number[] {
  const gaps = dates.map((mjd) => lastAtOrBelow(mjds, mjd));
  return [...new Set(gaps)].filter((gap) => gap > 0 && gap < mjds.length - 2);
}

interface Attempt extends GreedySearch {
  engine: Engine;
  noise: RandomWalk;
  marginals: Marginals;
  touches: Touch[];
  reasons: string[];
}

/** Searches, and widens an automatic grid for as long as the posterior touches its edge. */
async function searchWidening(
  plan: SectionPlan,
  mjds: number[],
  options: SearchOptions,
): Promise<Attempt> {
  const { setUp, expected } = plan;
  const { onProgress } = options;
  const forced = gapsHolding(mjds, setUp.forcedMjds);
  const greedy = {
    threshold: setUp.threshold,
    maxJumps: setUp.grid ? Infinity : forced.length + 2 * expected.length + SPARE_JUMPS,
    forced,
    forbidden: gapsHolding(mjds, setUp.forbiddenMjds),
    onProgress,
  };
  const room = { f: 1, fdot: 1 };
  for (let widenings = 0; ; widenings++) {
    onProgress({ stage: 'Choosing the grid', fraction: 0 });
    const { model, noise, reasons } = await chooseModel(plan, room);
    const engine = await createEngine(model, options);
    const search = await greedySearch(engine, greedy);
    const given = search.jumps.map(({ gap }) => gap);
    const marginals = await engine.marginals(given, (fraction) =>
      onProgress({ stage: 'Posteriors', fraction }),
    );
    const touches = touchesOf(model, marginals, given);
    if (setUp.grid || touches.length === 0 || widenings === MAX_WIDENINGS) {
      if (widenings > 0) reasons.push('The grid was widened, as the posterior touched its edge.');
      return { ...search, engine, noise, marginals, touches, reasons };
    }
    for (const axis of new Set(touches.map((touch) => touch.axis))) room[axis] *= WIDENING;
  }
}

/** Searches one section. The engine comes back too: it can give any gap's joint posterior at once. */
export async function searchSection(
  plan: SectionPlan,
  options: SearchOptions,
): Promise<{ result: SectionResult; engine: Engine }> {
  const { observations, setUp } = plan;
  const started = unixSeconds();
  const mjds = observations.map(({ mjd }) => mjd);
  const { engine, noise, rounds, jumps, complete, marginals, touches, reasons } =
    await searchWidening(plan, mjds, options);
  const { model } = engine;
  const track = trackOf(model.grid, marginals);
  const searchTime: SectionResult['searchTime'] = [started, unixSeconds()];

  const path = engine.viterbi(
    jumps.map(({ gap }) => gap),
    (fraction) => options.onProgress({ stage: 'Numbering pulses', fraction }),
  );
  const viterbi = numberPulses(plan, model, path);
  const warnings = searchWarnings(model, touches, path, mjds);
  if (!complete) {
    const cause = `The search stopped at ${jumps.length} jumps with more over the threshold`;
    warnings.push(`${cause}. Most are likely to be noise: raise σ, or search a shorter range.`);
  }
  const searched = { model, rounds, jumps, track, forced: rounds[0].given };
  const result: SectionResult = {
    mjds,
    errorSeconds: observations.map(({ errorSeconds }) => errorSeconds),
    model,
    noise,
    threshold: setUp.threshold,
    rounds,
    jumps,
    marginals,
    track,
    viterbi,
    followedMjds: (plan.followed ?? []).map(({ epoch }) => toDays(epoch)),
    candidates: await sectionCandidates(plan, searched),
    reasons: [...plan.reasons, ...reasons],
    warnings,
    searchTime,
  };
  return { result, engine };
}

export function summaryOf(result: SectionResult): SearchSummary {
  const summary: Partial<SectionResult> = { ...result };
  delete summary.marginals;
  return summary as SearchSummary;
}
