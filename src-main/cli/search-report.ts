import { candidatesOf, type Candidate } from '#shared/analysis/candidates';
import type { EngineName, SectionResult } from '#shared/analysis/search';
import { counted } from '#shared/base/numbers';
import { formatFraction, formatHz, formatLnK, readable } from '#shared/figures/units';
import { fAt, fdotAt } from '#shared/hmm/model';
import { calendarDate } from '#shared/time/mjd';
import type { Pulsar } from '#shared/timing/pulsar';
import { table } from './terminal';

export interface SearchReport {
  pulsar: Pulsar;
  engine: EngineName;
  results: SectionResult[];
  warnings: string[];
  loadSeconds: number;
  totalSeconds: number;
}

/** The time during which any section was at its rounds and tracks. Sections may overlap. */
function searchSeconds(results: SectionResult[]): number {
  let [total, reached] = [0, -Infinity];
  for (const [start, end] of results.map((r) => r.searchTime).sort((a, b) => a[0] - b[0])) {
    total += Math.max(0, end - Math.max(start, reached));
    reached = Math.max(reached, end);
  }
  return total;
}

/** JSON has no infinity, and null means "not tested". */
const finite = (lnK: number | null): number | null => (lnK === -Infinity ? -Number.MAX_VALUE : lnK);

function sectionJson({
  mjds,
  model,
  rounds,
  track,
  viterbi,
  threshold,
  reasons,
}: SectionResult): object {
  return {
    start: mjds[0],
    end: mjds[mjds.length - 1],
    toas: mjds.length,
    sigma: model.sigma,
    threshold,
    grid: model.grid,
    reasons,
    rounds: rounds.map(({ given, lnEvidence, lnK }) => ({
      given: given.map((gap) => gap + 1),
      lnEvidence,
      lnK: lnK.map(finite),
    })),
    track: { mjd: mjds.slice(1), ...track },
    viterbi,
  };
}

function candidateJson(candidate: Candidate): object {
  return {
    section: candidate.section,
    gap: candidate.gap + 1,
    before: candidate.before,
    after: candidate.after,
    lnK: candidate.lnK,
    kind: 'glitch',
    status: 'untested',
    vetoes: [],
    deltaF: null,
    deltaFdot: null,
    recovery: null,
    aliases: [],
    gaps: candidate.gaps.map((gap) => gap + 1),
    trackStep: { deltaF: candidate.trackStepHz, fractional: candidate.trackStepFraction },
  };
}

export function searchJson(report: SearchReport): object {
  const { pulsar, results, loadSeconds, totalSeconds } = report;
  return {
    pulsar: pulsar.name,
    warnings: report.warnings,
    engine: report.engine,
    sections: results.map(sectionJson),
    candidates: candidatesOf(results).map(candidateJson),
    timing: { loadSeconds, searchSeconds: searchSeconds(results), totalSeconds },
  };
}

function describeSection({ mjds, model, rounds, reasons }: SectionResult, index: number): string {
  const { grid, sigma } = model;
  const e = (value: number): string =>
    Number(value.toPrecision(4)).toExponential().replace('0e+0', '0');
  const span = `MJD ${mjds[0].toFixed(2)} to ${mjds[mjds.length - 1].toFixed(2)}`;
  const peaks = rounds.map(({ lnK }) =>
    formatLnK(lnK.reduce<number>((a, b) => Math.max(a, b ?? a), -Infinity)),
  );
  return [
    `Section ${index + 1}: ${span}, ${counted(mjds.length, 'ToA')}`,
    `  f  ${e(grid.fMin)} to ${e(fAt(grid, grid.fCount - 1))} Hz, ${grid.fCount} values ${e(grid.fStep)} apart`,
    `  ḟ  ${e(grid.fdotMin)} to ${e(fdotAt(grid, grid.fdotCount - 1))} Hz/s, ${grid.fdotCount} values ${e(grid.fdotStep)} apart`,
    `  σ  ${e(sigma)} Hz s^-3/2`,
    `  Highest ln K in each round: ${peaks.join(', ')}`,
    ...reasons.map((reason) => `  ${reason}`),
  ].join('\n');
}

function describeCandidates(results: SectionResult[]): string {
  const candidates = candidatesOf(results);
  const threshold = `ln K over ${readable(results[0].threshold)}`;
  if (candidates.length === 0) return `No candidates: no gap has ${threshold}.`;
  const rows = candidates.map((candidate) => [
    String(candidate.section + 1),
    String(candidate.gap + 1),
    `${candidate.before.toFixed(2)} to ${candidate.after.toFixed(2)}`,
    calendarDate((candidate.before + candidate.after) / 2),
    formatLnK(candidate.lnK),
    formatHz(candidate.trackStepHz),
    formatFraction(candidate.trackStepFraction),
  ]);
  return [
    `${counted(candidates.length, 'candidate')} with ${threshold}:\n`,
    table(['section', 'gap', 'between MJDs<', 'about<', 'ln K', 'Δf', 'Δf/f'], rows),
    '\nCandidates are not vetoed, and Δf is only the step in the track.',
  ].join('\n');
}

export function describeSearch({ pulsar, results, totalSeconds }: SearchReport): string {
  const heading = `${pulsar.name}: ${counted(pulsar.toas.length, 'ToA')}, searched in ${readable(totalSeconds, 2)} s`;
  return [heading, ...results.map(describeSection), describeCandidates(results)].join('\n\n');
}
