import type { OnProgress } from '../base/progress';
import type { Engine, Marginals } from '../hmm/engine';
import { FastEngine, type FastOptions } from '../hmm/fast/fast-engine';
import { greedySearch, type GreedySearch } from '../hmm/greedy';
import type { Model } from '../hmm/model';
import { PlainEngine } from '../hmm/plain/plain-engine';
import { pathOf, trackOf, type Track } from '../hmm/track';
import { turnsOn } from '../hmm/viterbi';
import { fitSpin } from '../timing/spin-fit';
import { chooseGrid, MAX_AUTOMATIC_JUMPS } from './auto-grid';
import { searchWarnings } from './checks';
import type { SectionPlan } from './plan';
import { modelOf, secularGaps } from './pulses';

export const ENGINES = ['fast', 'plain'] as const;
export type EngineName = (typeof ENGINES)[number];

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
  threshold: number;
  marginals: Marginals;
  track: Track;
  viterbi: Viterbi;
  /** Why each automatic choice was made. */
  reasons: string[];
  warnings: string[];
  /** When the first round began, on any grid, and when the tracks were done, in Unix seconds. */
  searchTime: [start: number, end: number];
}

export interface SearchOptions extends FastOptions {
  engine: EngineName;
  onProgress: OnProgress;
}

const unixSeconds = (): number => (performance.timeOrigin + performance.now()) / 1000;

function numberPulses({ spin, pulses }: SectionPlan, model: Model, path: Int32Array): Viterbi {
  const { gaps, wholeTurns } = secularGaps(spin, pulses);
  const pulseNumbers = [0];
  const residualTurns = [0];
  turnsOn(model, path).forEach((turns, n) => {
    const extra = Math.round(turns);
    pulseNumbers.push(pulseNumbers[n] + wholeTurns[n] + extra);
    residualTurns.push(residualTurns[n] + gaps[n].secularTurns - extra);
  });
  const points = pulses.map(({ time, errorSeconds }, i) => ({
    time,
    residualTurns: residualTurns[i],
    errorTurns: errorSeconds * model.frequencyHz,
  }));
  const residualSeconds = fitSpin(spin, points, 2).residualTurns.map((r) => r / model.frequencyHz);
  return { ...pathOf(model.grid, path), pulseNumbers, residualSeconds };
}

/** A grid is always chosen with the fast engine, so that both engines then solve the same model. */
async function engineFor(
  plan: SectionPlan,
  options: SearchOptions,
): Promise<{ engine: Engine; reason?: string }> {
  const { spin, pulses, setUp } = plan;
  const createFast = (model: Model): Promise<Engine> => FastEngine.create(model, options);
  const plain = options.engine === 'plain';
  if (setUp.grid) {
    const model = modelOf(spin, pulses, setUp.grid, setUp.sigma);
    return { engine: plain ? new PlainEngine(model) : await createFast(model) };
  }
  const { engine, reason } = await chooseGrid(plan, createFast, options.onProgress);
  return { engine: plain ? new PlainEngine(engine.model) : engine, reason };
}

/** Searches one section. The engine comes back too: it can give any gap's joint posterior at once. */
export async function searchSection(
  plan: SectionPlan,
  options: SearchOptions,
): Promise<{ result: SectionResult; engine: Engine }> {
  const { pulses, setUp } = plan;
  const { onProgress } = options;
  const started = unixSeconds();
  const { engine, reason } = await engineFor(plan, options);
  const { model } = engine;
  const { threshold } = setUp;
  const maxJumps = setUp.grid ? Infinity : MAX_AUTOMATIC_JUMPS;
  const { rounds, jumps, complete } = await greedySearch(engine, {
    threshold,
    maxJumps,
    onProgress,
  });
  const given = jumps.map(({ gap }) => gap);
  const during = (stage: string) => (fraction: number) => onProgress({ stage, fraction });
  const marginals = await engine.marginals(given, during('Posteriors'));
  const track = trackOf(model.grid, marginals);
  const searchTime: SectionResult['searchTime'] = [started, unixSeconds()];

  const path = engine.viterbi(given, during('Numbering pulses'));
  const mjds = pulses.map(({ mjd }) => mjd);
  const warnings = searchWarnings(model, marginals, path, mjds);
  if (!complete) {
    const cause = `The search stopped at ${maxJumps} jumps with more over the threshold`;
    warnings.push(`${cause}. Most are likely to be noise: raise σ, or search a shorter range.`);
  }
  const reasons = [...plan.reasons, ...(reason ? [reason] : [])];
  if (setUp.sigma === undefined) reasons.push('σ lets ḟ wander by one step in an average gap.');
  const result: SectionResult = {
    mjds,
    errorSeconds: pulses.map(({ errorSeconds }) => errorSeconds),
    model,
    threshold,
    rounds,
    jumps,
    marginals,
    track,
    viterbi: numberPulses(plan, model, path),
    reasons,
    warnings,
    searchTime,
  };
  return { result, engine };
}
