import { InputError } from '#shared/base/input-error';
import { counted } from '#shared/base/wording';
import type { Candidate } from '#shared/detect/candidate';
import type { ExportEnding } from '#shared/protocol/channels';
import { csvOf } from '#shared/report/csv';
import { glitchTable } from '#shared/report/glitch-table';
import { glitchLatex } from '#shared/report/latex';
import type { Report } from '#shared/report/report';
import type { Session } from './session.svelte';
import type { Workbench } from './workbench';

interface Export {
  label: string;
  about: string;
  run(workbench: Workbench, session: Session): Promise<void>;
}

function candidatesOf({ analysis }: Session): Candidate[] {
  return analysis.inquiries.map(({ candidate, choices: { verdict, tags, notes } }) => ({
    ...candidate,
    verdict,
    tags,
    notes,
  }));
}

function settingsOf({ document, analysis }: Session): Report['settings'] {
  const { source, preparation } = document.project;
  const { masked, opened, isAutomatic } = analysis;
  const reasons = [...new Set([...masked.values()].map(({ reason }) => reason))].filter(Boolean);
  const names = (files: { name: string }[]): string =>
    files.map(({ name }) => name).join(', ') || 'none';
  return [
    ['Par file', source.par.name],
    ['Tim files', names(source.tims)],
    ['Clock files', names(source.clocks)],
    ['Ephemeris', opened.ephemeris ?? 'none needed'],
    [
      'Masked',
      `${counted(masked.size, 'ToA')}${reasons.length > 0 ? ` (${reasons.join('; ')})` : ''}`,
    ],
    [
      'Averaging',
      preparation.averageHours === undefined ? 'automatic' : `${preparation.averageHours} hours`,
    ],
    ['Left out after a glitch', `${preparation.skipAfterGlitchDays ?? 0} days`],
    ['DM model', preparation.dm ? JSON.stringify(preparation.dm) : "the par file's"],
    ['Sections', isAutomatic ? 'automatic' : 'set by hand'],
  ];
}

function reportOf(session: Session, version: string): Report {
  const { analysis, document, warnings } = session;
  const { opened, plan, sections, inquiries } = analysis;
  return {
    pulsarName: opened.name,
    toaCount: opened.table.mjd.length,
    version,
    results: sections.map(({ result }) => result),
    candidates: candidatesOf(session),
    dmPoints: plan?.dmPoints ?? [],
    dm: document.project.preparation.dm ?? null,
    settings: settingsOf(session),
    reasons: plan?.reasons ?? [],
    warnings: [
      ...warnings,
      ...sections.flatMap(({ result }, i) =>
        (result?.warnings ?? []).map((text) => `Section ${i + 1}: ${text}`),
      ),
      ...inquiries.flatMap(({ before, fit }) =>
        fit.problem ? `Candidate at MJD ${before.toFixed(1)}: ${fit.problem}.` : [],
      ),
    ],
    notes: document.project.notes,
  };
}

function timingFiles(
  { projects }: Workbench,
  { analysis }: Session,
): Promise<{ par: string; tim: string }> {
  const candidates = analysis.inquiries.map(({ candidate: { measurement } }) => ({ measurement }));
  return projects.waitFor(
    'timingFiles',
    { ...analysis.request, candidates },
    'Fitting the whole span',
  );
}

function exportOf(
  [label, about]: [string, string],
  name: string,
  ending: ExportEnding,
  make: (workbench: Workbench, session: Session) => string | Promise<string>,
): Export {
  return {
    label,
    about,
    run(workbench, session) {
      if (!session.analysis.isComplete) {
        throw new InputError(
          'a search, veto or fit is not done yet, so the export would be incomplete',
        );
      }
      return workbench.export(name, ending, () => make(workbench, session));
    },
  };
}

/** What can be written of a whole project. */
export const EXPORTS = {
  report: exportOf(
    ['HTML report', 'Figures, verdicts, notes and settings'],
    'report',
    'html',
    ({ projects, preferences }, session) =>
      projects.waitFor(
        'report',
        reportOf(session, preferences.launch.version),
        'Drawing the report',
      ),
  ),
  csv: exportOf(['CSV table', 'Every candidate, in full'], 'glitches', 'csv', (_, session) =>
    csvOf(glitchTable(session.analysis.opened.name, candidatesOf(session))),
  ),
  latex: exportOf(['LaTeX table', 'For a paper'], 'glitches', 'tex', (_, session) =>
    glitchLatex(session.analysis.opened.name, candidatesOf(session)),
  ),
  par: exportOf(
    ['Par file', 'With the glitches that stand'],
    'solution',
    'par',
    async (...both) => (await timingFiles(...both)).par,
  ),
  tim: exportOf(
    ['Tim file', 'With pulse numbers to match'],
    'solution',
    'tim',
    async (...both) => (await timingFiles(...both)).tim,
  ),
};
