import { inTurn } from '../base/async';
import { InputError, keepInputError } from '../base/input-error';
import { ignoreProgress } from '../base/progress';
import { listed } from '../base/wording';
import { candidatesOf, type Candidate } from '../detect/candidate';
import { searchSection, summaryOf, type SectionResult } from '../detect/search';
import type { SectionPlan } from '../detect/sections/section-plan';
import { settled } from '../detect/settle';
import type { Subject } from '../detect/vetoes/retrial';
import { vet } from '../detect/vetoes/vet';
import { statusOf, VETO_NAMES, type Status, type Veto, type VetoName } from '../detect/vetoes/veto';
import type { DmModel } from '../dm/model';
import { measure, type MeasureRequest } from '../measure/measure';
import type { FitOptions, Measurement } from '../solution/measurement';
import type { Solution } from '../solution/solution';
import { withListings } from './listed';
import type { Plan } from './plan';

/** The costly steps, which a host may run anywhere. Each is given all its work at once. */
export interface Steps {
  search(plans: SectionPlan[]): Promise<SectionResult[]>;
  vet(requests: (Subject & { vetoes: VetoName[] })[]): Promise<Veto[][]>;
  /** An InputError for one that cannot be fitted. */
  measure(requests: MeasureRequest[]): Promise<(Measurement | InputError)[]>;
}

export const ON_THIS_THREAD: Steps = {
  search: (plans) =>
    inTurn(
      plans,
      async (plan) => (await searchSection(plan, { onProgress: ignoreProgress })).result,
    ),
  vet: (requests) => inTurn(requests, (request) => vet(request, request.vetoes)),
  measure: (requests) => inTurn(requests, (request) => measure(request).catch(keepInputError)),
};

/** What is to be done with one candidate. */
export interface Treatment {
  vetoes?: VetoName[];
  fit?: FitOptions;
  /** Whether it is a glitch of the solution. By default all are that are not vetoed. */
  stands?: (status: Status) => boolean;
}

export interface AnalysisOptions {
  /** No vetoes and no fits. */
  scanOnly?: boolean;
  /** For the dispersion veto, which otherwise fits its own. */
  dm?: DmModel;
  treat?: (candidates: Candidate[]) => Treatment[];
}

export interface Analysis {
  results: SectionResult[];
  candidates: Candidate[];
  /** With the candidates that stand, and without the rest. Null if there is none, or with `scanOnly`. */
  solution: Solution | null;
  warnings: string[];
}

/** The dates in the gaps where the user has refused a jump. */
export const refusedMjds = (sections: readonly Pick<SectionPlan, 'setUp'>[]): number[] =>
  sections.flatMap(({ setUp }) => setUp.forbiddenMjds ?? []);

/** A glitch of the solution that no section shows is in the exported files all the same. */
export function unlistedWarnings(
  glitches: Plan['glitches'],
  candidates: readonly Candidate[],
  refused: readonly number[],
): string[] {
  const unlisted = glitches.filter(
    ({ glitchMjd, before, after }) =>
      candidates.every((candidate) => candidate.glitchMjd !== glitchMjd) &&
      refused.every((mjd) => mjd < before || mjd > after),
  );
  if (unlisted.length === 0) return [];
  const dates = listed(unlisted.map(({ before }) => before.toFixed(1)));
  return [
    `The timing solution has a glitch after MJD ${dates} that these sections and grids do not show. It is in the exported par file, and is no candidate.`,
  ];
}

/** Searches the sections, vetoes what is found, settles the solution, and reads each size from it. */
export async function analyse(
  plan: Plan,
  options: AnalysisOptions = {},
  steps = ON_THIS_THREAD,
): Promise<Analysis> {
  const { scanOnly = false, dm, treat } = options;
  const { sections, dmPoints, parGlitches } = plan;
  const results = await steps.search(sections);
  const warnings = results.flatMap((result, i) =>
    result.warnings.map((warning) =>
      results.length > 1 ? `Section ${i + 1}: ${warning}` : warning,
    ),
  );
  const found = candidatesOf(results);
  if (scanOnly) {
    return { results, candidates: withListings(found, plan.listed), solution: null, warnings };
  }

  const treatments = treat?.(found) ?? [];
  const vetoes = await steps.vet(
    found.map((candidate, i) => ({
      candidate,
      plan: sections[candidate.section],
      result: summaryOf(results[candidate.section]),
      solution: plan.solution,
      dmPoints,
      dm,
      vetoes: treatments[i]?.vetoes ?? [...VETO_NAMES],
    })),
  );
  const candidates = found.map((candidate, i): Candidate => ({
    ...candidate,
    vetoes: vetoes[i],
    status: statusOf(vetoes[i]),
  }));
  const ruled = candidates.map((candidate, i) => ({
    ...candidate,
    stands: treatments[i]?.stands?.(candidate.status) ?? candidate.status !== 'vetoed',
    fit: treatments[i]?.fit ?? {},
  }));
  const solution = plan.solution && settled(plan.solution, ruled, refusedMjds(sections));
  warnings.push(...unlistedWarnings(plan.glitches, candidates, refusedMjds(sections)));

  const standing = [...candidates.keys()].filter((i) => ruled[i].stands);
  const measured = await steps.measure(
    standing.map((i) => {
      const { mjds, threshold } = results[candidates[i].section];
      const rangeMjd: [number, number] = [mjds[0], mjds[mjds.length - 1]];
      return {
        solution,
        candidate: candidates[i],
        rangeMjd,
        threshold,
        parGlitches,
        options: ruled[i].fit,
      };
    }),
  );
  measured.forEach((outcome, n) => {
    const candidate = candidates[standing[n]];
    const own =
      outcome instanceof InputError
        ? [`${outcome.message}.`]
        : [...outcome.doubts.map(({ text }) => text), ...outcome.warnings];
    warnings.push(
      ...own.map((warning) => `Candidate at MJD ${candidate.before.toFixed(1)}: ${warning}`),
    );
    if (!(outcome instanceof InputError)) candidate.measurement = outcome;
  });
  return { results, candidates: withListings(candidates, plan.listed), solution, warnings };
}

/** The epochs at which the solution's glitches are to be written. */
export const measuredEpochs = (candidates: readonly Pick<Candidate, 'measurement'>[]): number[] =>
  candidates.flatMap(({ measurement }) => measurement?.epochMjd ?? []);
