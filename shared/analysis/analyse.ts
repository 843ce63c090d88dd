import { inTurn } from '../base/async';
import { InputError, keepInputError } from '../base/input-error';
import { ignoreProgress } from '../base/progress';
import { candidatesOf, type Candidate } from '../detect/candidates';
import type { DmModel } from '../dm/model';
import type { Finding } from './finding';
import { measure, type MeasureRequest } from '../measure/measure';
import type { FitOptions, Measurement } from '../measure/measurement';
import { searchSection, summaryOf, type SectionResult } from '../detect/search';
import type { SectionPlan } from '../detect/sections/section-plan';
import type { Subject } from '../detect/vetoes/retrial';
import { vet } from '../detect/vetoes/vet';
import { statusOf, VETO_NAMES, type Status, type Veto, type VetoName } from '../detect/vetoes/veto';

/** The costly steps, which a host may run anywhere. Each is given all its work at once. */
export interface Steps {
  search(plans: SectionPlan[], scanOnly: boolean): Promise<SectionResult[]>;
  vet(requests: (Subject & { vetoes: VetoName[] })[]): Promise<Veto[][]>;
  /** An InputError for one that cannot be fitted. */
  measure(requests: MeasureRequest[]): Promise<(Measurement | InputError)[]>;
}

export const ON_THIS_THREAD: Steps = {
  search: (plans, scanOnly) =>
    inTurn(
      plans,
      async (plan) => (await searchSection(plan, { scanOnly, onProgress: ignoreProgress })).result,
    ),
  vet: (requests) => inTurn(requests, (request) => vet(request, request.vetoes)),
  measure: (requests) => inTurn(requests, (request) => measure(request).catch(keepInputError)),
};

/** What is to be done with one candidate. */
export interface Treatment {
  vetoes?: VetoName[];
  fit?: FitOptions;
  /** Whether it is a glitch to fit. By default all are that are not vetoed. */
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
  findings: Finding[];
  warnings: string[];
}

/** Searches the sections, then vetoes and measures what is found. */
export async function analyse(
  plans: SectionPlan[],
  options: AnalysisOptions = {},
  steps = ON_THIS_THREAD,
): Promise<Analysis> {
  const { scanOnly = false, dm, treat } = options;
  const results = await steps.search(plans, scanOnly);
  const warnings = results.flatMap((result, i) =>
    result.warnings.map((warning) =>
      results.length > 1 ? `Section ${i + 1}: ${warning}` : warning,
    ),
  );
  const candidates = candidatesOf(results);
  const treatments = treat?.(candidates) ?? [];
  const subjects = candidates.map((candidate) => ({
    candidate,
    plan: plans[candidate.section],
    result: summaryOf(results[candidate.section]),
  }));
  const vetoes = scanOnly
    ? []
    : await steps.vet(
        subjects.map((subject, i) => ({
          ...subject,
          dm,
          vetoes: treatments[i]?.vetoes ?? [...VETO_NAMES],
        })),
      );
  const findings = candidates.map((candidate, i): Finding => {
    const own = vetoes[i] ?? [];
    return { ...candidate, vetoes: own, status: statusOf(own), measurement: null };
  });

  const standing = [...findings.keys()].filter((i) => {
    const { status } = findings[i];
    return !scanOnly && (treatments[i]?.stands?.(status) ?? status !== 'vetoed');
  });
  const others = standing.map((i) => candidates[i]);
  const measured = await steps.measure(
    standing.map((i) => ({ ...subjects[i], others, options: treatments[i]?.fit ?? {} })),
  );
  measured.forEach((outcome, n) => {
    const finding = findings[standing[n]];
    const own = outcome instanceof InputError ? [`${outcome.message}.`] : outcome.warnings;
    warnings.push(
      ...own.map((warning) => `Candidate at MJD ${finding.before.toFixed(1)}: ${warning}`),
    );
    if (!(outcome instanceof InputError)) finding.measurement = outcome;
  });
  return { results, findings, warnings };
}
