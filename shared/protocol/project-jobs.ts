// The jobs that start from a project's source. The pulsar stays in the worker, where it is kept for
// the next job: a million ToAs as objects would take seconds to cross to the window.

import { chooseDm, fitDm, type DmFit, type DmForm } from '../dm/fit';
import type { DmPoint } from '../dm/model';
import { planSections, toasFor, type Plan } from '../analysis/plan';
import type { SectionPlan } from '../detect/sections/section-plan';
import type { SetUp } from '../detect/set-up';
import type { DateRange } from '../formats/sections';
import type { TextFile } from '../formats/text';
import { hashOf, sourceHash } from '../project/hash';
import type { Source } from '../project/schema';
import { forPlanning } from '../project/sections';
import { gatherClocks, loadSource } from '../project/source';
import { toaTable, type ToaTable } from '../project/toa-table';
import type { Parameters } from '../report/json';
import type { Report } from '../report/report';
import { parametersJson } from '../report/solution-json';
import { exported, solutionTim, type Exported } from '../solution/files';
import type { ParRemarks } from '../solution/par-text';
import { choosable } from '../solution/parts';
import { sessionsFor, type Preparation } from '../solution/sessions';
import type { Solution } from '../solution/solution';
import { toDays } from '../time/mjd';
import type { TimeScale } from '../time/scales';
import type { TimingModel } from '../timing/model';
import type { Pulsar } from '../timing/pulsar';
import type { Handlers, JobContext } from './handlers';

/** Sends these jobs to the worker that has the pulsar, if that one is free. */
export const SOURCE_KEY = 'source';

interface FromSource {
  key: string;
  source: Source;
}

interface FromSolution extends FromSource {
  preparation: Preparation;
  setUps: SetUp[];
  solution: Solution;
  epochMjds: number[];
}

/** What the window needs to know of a pulsar. */
export interface Opened
  extends
    Pick<Pulsar, 'name' | 'ephemeris' | 'warnings' | 'neededFiles'>,
    Pick<TimingModel, 'redNoise'> {
  timeScale: TimeScale;
  frequencyHz: number;
  parGlitchMjds: number[];
  table: ToaTable;
  /** The clock files that were gathered, if that was asked for. */
  clocks: TextFile[] | null;
}

export interface PlannedSection {
  plan: SectionPlan;
  /** A hash of it, but for the choices that only a search reads. */
  key: string;
  /** The dates that give just this section when they are asked for. */
  range: DateRange;
}

export interface Planned extends Omit<
  Plan,
  'sections' | 'sessions' | 'residualSeconds' | 'sessionOf'
> {
  sections: PlannedSection[];
  /** NaN for a ToA that has none. */
  residualSeconds: Float64Array;
  sessionOf: Int32Array;
  /** A hash of the solution. */
  solutionKey: string;
}

/** `canChoose` says whether it is for the user to free or fix. */
export type ParameterRow = Parameters[string] & { name: string; canChoose: boolean };

export interface ProjectJobs {
  /** With `gather` it uses the machine's clock folder, and otherwise the source's own files. */
  openSource: [FromSource & { gather: boolean }, Opened];
  planSource: [FromSource & { preparation: Preparation; setUps: SetUp[] }, Planned];
  /** Null if there are no points. */
  fitDm: [
    { points: DmPoint[]; form: DmForm | 'best'; size?: number | number[] },
    (DmFit & { reason?: string }) | null,
  ];
  timingFiles: [
    FromSolution & { remarks: ParRemarks },
    { par: string; tim: string; warnings: string[] },
  ];
  /** Those of the par file that would be exported. */
  parameters: [FromSolution, ParameterRow[]];
  report: [Report, string];
}

let kept: { hash: string; pulsar: Pulsar } | null = null;

async function pulsarOf(
  source: Source,
  context: JobContext,
  gather = false,
): Promise<{ pulsar: Pulsar; clocks: TextFile[] | null }> {
  const data = await context.referenceData();
  const hashWith = (clocks: TextFile[]): string =>
    sourceHash({ ...source, clocks }) +
    data.ephemeris.name +
    hashOf(data.catalogue ?? null) +
    Object.keys(data.downloadedEphemerides ?? {}).join();
  if (!gather && kept?.hash === hashWith(source.clocks)) {
    return { pulsar: kept.pulsar, clocks: null };
  }
  kept = null;
  context.onProgress({ stage: 'Barycentring the ToAs', fraction: 0 });
  const { pulsar, clocks } = gather
    ? await gatherClocks(source, data)
    : { pulsar: await loadSource(source, data), clocks: null };
  kept = { hash: hashWith(clocks ?? source.clocks), pulsar };
  return { pulsar, clocks };
}

/** A set-up may have no dates, or fall into parts where phase connection is lost within it. */
function ownRange({ setUp, observations }: SectionPlan, all: SectionPlan[]): DateRange {
  const { fromMjd, toMjd } = setUp;
  const [first, last] = [observations[0].mjd, observations[observations.length - 1].mjd];
  const isOtherPart = (other: SectionPlan): boolean =>
    other.setUp.fromMjd === fromMjd &&
    other.setUp.toMjd === toMjd &&
    other.observations.every(({ mjd }) => mjd < first || mjd > last);
  const own = { fromMjd: Math.floor(10 * first) / 10, toMjd: Math.ceil(10 * last) / 10 };
  return all.some(isOtherPart)
    ? own
    : { fromMjd: fromMjd ?? own.fromMjd, toMjd: toMjd ?? own.toMjd };
}

function exportOf(
  pulsar: Pulsar,
  { preparation, setUps, solution, epochMjds }: FromSolution,
  remarks?: ParRemarks,
): Exported {
  const { inRange } = toasFor(pulsar, setUps, preparation);
  const sessions = sessionsFor(pulsar, inRange, preparation.averageHours);
  return exported(pulsar, sessions, solution, epochMjds, remarks);
}

export const PROJECT_HANDLERS: Handlers<ProjectJobs> = {
  async openSource({ source, gather }, context) {
    const { pulsar, clocks } = await pulsarOf(source, context, gather);
    const { name, ephemeris, warnings, neededFiles } = pulsar;
    const {
      redNoise,
      spin,
      glitches,
      conventions: { timeScale },
    } = pulsar.model;
    const parGlitchMjds = [...new Set(glitches.map(({ epoch }) => toDays(epoch)))];
    const facts = { name, timeScale, ephemeris, warnings, frequencyHz: spin.series[0][0] };
    return { ...facts, neededFiles, redNoise, parGlitchMjds, table: toaTable(pulsar), clocks };
  },

  async planSource({ source, preparation, setUps }, context) {
    const { pulsar } = await pulsarOf(source, context);
    const plan: Omit<Plan, 'sessions'> & Partial<Plan> = planSections(
      pulsar,
      setUps,
      preparation,
      context,
    );
    delete plan.sessions;
    return {
      ...plan,
      sections: plan.sections.map((section) => ({
        plan: section,
        key: hashOf({ ...section, reasons: [], setUp: forPlanning(section.setUp) }),
        range: ownRange(section, plan.sections),
      })),
      residualSeconds: Float64Array.from(plan.residualSeconds, (seconds) => seconds ?? NaN),
      sessionOf: Int32Array.from(plan.sessionOf),
      solutionKey: hashOf(plan.solution),
    };
  },

  fitDm: async ({ points, form, size }) =>
    form === 'best' ? chooseDm(points) : fitDm(points, form, size),

  async timingFiles(request, context) {
    const { pulsar } = await pulsarOf(request.source, context);
    const files = exportOf(pulsar, request, request.remarks);
    return { par: files.par.text, tim: solutionTim(pulsar, files), warnings: files.warnings };
  },

  async parameters(request, context) {
    const { pulsar } = await pulsarOf(request.source, context);
    const canChoose = choosable(pulsar, request.solution);
    return Object.entries(parametersJson(pulsar, exportOf(pulsar, request).par)).map(
      ([name, parameter]) => ({ ...parameter, name, canChoose: canChoose(name) }),
    );
  },

  async report(report, { onProgress }) {
    onProgress({ stage: 'Drawing the report', fraction: 0 });
    // It brings in ECharts, which no other job should have to wait for.
    const { htmlReport } = await import('../report/html-report');
    return htmlReport(report);
  },
};
