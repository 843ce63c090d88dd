import { wholeSpanOf, type WholeSpan } from '../analysis/whole-span';
import { withPins } from '../detect/pinned';
import { settled, type Ruled } from '../detect/settle';
import { measure, type MeasureRequest } from '../measure/measure';
import type { Measurement } from '../solution/measurement';
import { detections, quietPeaks, type Injections, type QuietTrials } from '../limits/injection';
import { searchSection, type SectionResult } from '../detect/search';
import type { SectionPlan } from '../detect/sections/section-plan';
import type { Subject } from '../detect/vetoes/retrial';
import { vet } from '../detect/vetoes/vet';
import type { Veto, VetoName } from '../detect/vetoes/veto';
import { spinDataOf, type SpinData } from '../figures/spin-data';
import { createEngine, type EngineName } from '../hmm/create-engine';
import type { Engine, LogValues } from '../hmm/engine';
import type { Model } from '../hmm/model';
import { Fit } from '../solution/fit';
import type { Pins } from '../solution/pins';
import type { Solution } from '../solution/solution';
import { searchPulsar, type SearchedPulsar, type SurveyOptions } from '../survey/search-pulsar';
import type { PulsarFiles } from '../timing/pulsar';
import type { Handlers, JobContext } from './handlers';
import type { RunOptions } from './pool';
import { PROJECT_HANDLERS, type ProjectJobs } from './project-jobs';

/** Every job, from its request to its result. Both are plain data. */
export interface Jobs extends ProjectJobs {
  /** `key` names the result for `joint`. `threads` is this job's share of the cores. */
  search: [{ key: string; plan: SectionPlan; engine: EngineName; threads: number }, SectionResult];
  joint: [{ key: string; model: Model; jumps: number[]; gap: number }, LogValues];
  vet: [Subject & { vetoes: VetoName[] }, Veto[]];
  settle: [{ solution: Solution; candidates: Ruled[]; refusedMjds: number[] }, Solution];
  /** With `pins`, the solution is first made to obey them. */
  wholeSpan: [{ solution: Solution; pins?: Pins }, WholeSpan & { data: SpinData }];
  measure: [MeasureRequest, Measurement];
  surveyPulsar: [{ files: PulsarFiles; options: SurveyOptions }, SearchedPulsar];
  inject: [Injections, boolean[]];
  quiet: [QuietTrials, number[]];
}

export type JobName = keyof Jobs;
export type JobRequest<N extends JobName> = Jobs[N][0];
export type JobResult<N extends JobName> = Jobs[N][1];

export interface JobMessage<Sources> {
  name: JobName;
  request: JobRequest<JobName>;
  sources: Sources;
}

export type RunJob = <N extends JobName>(
  name: N,
  request: JobRequest<N>,
  options?: RunOptions,
) => Promise<JobResult<N>>;

const KEPT_ENGINES = 3;
/** The last few engines, whose checkpoints answer `joint` at once. Losing one only costs time. */
const engines = new Map<string, Engine>();

function keep(key: string, engine: Engine): void {
  engines.delete(key);
  engines.set(key, engine);
  for (const old of [...engines.keys()].slice(0, -KEPT_ENGINES)) engines.delete(old);
}

const HANDLERS: Handlers<Jobs> = {
  ...PROJECT_HANDLERS,

  async search({ key, plan, engine: name, threads }, context) {
    const helpers = context.helpers(threads - 1);
    const options = { engine: name, helpers, onProgress: context.onProgress };
    const { result, engine } = await searchSection(plan, options);
    if (name === 'fast') keep(key, engine);
    return result;
  },

  async joint({ key, model, jumps, gap }) {
    const engine = engines.get(key) ?? (await createEngine(model));
    keep(key, engine);
    return engine.joint(jumps, gap);
  },

  vet: (request) => vet(request, request.vetoes),
  settle: async ({ solution, candidates, refusedMjds }) =>
    settled(solution, candidates, refusedMjds),
  async wholeSpan({ solution, pins }) {
    const fit = pins ? withPins(solution, pins) : new Fit(solution);
    return { ...wholeSpanOf(fit), data: spinDataOf(fit.solution) };
  },
  measure,
  surveyPulsar: async ({ files, options }, { referenceData, onProgress }) =>
    searchPulsar(files, options, await referenceData(), onProgress),
  inject: detections,
  quiet: quietPeaks,
};

export function runJob<N extends JobName>(
  name: N,
  request: JobRequest<N>,
  context: JobContext,
): Promise<JobResult<N>> {
  return HANDLERS[name](request, context);
}
