import { measuredEpochs } from '#shared/analysis/analyse';
import { InputError } from '#shared/base/input-error';
import { counted } from '#shared/base/wording';
import type { Candidate } from '#shared/detect/candidate';
import type { ExportEnding } from '#shared/protocol/channels';
import { csvOf } from '#shared/report/csv';
import { glitchTable } from '#shared/report/glitch-table';
import { glitchLatex } from '#shared/report/latex';
import { noticedIn } from '#shared/report/notices';
import { parRemarks } from '#shared/report/par-remarks';
import type { Report } from '#shared/report/report';
import type { Preferences } from './preferences.svelte';
import type { Projects } from './projects.svelte';
import type { Session } from './session.svelte';

/** What an export needs of the workbench. */
interface Exporter {
  projects: Projects;
  preferences: Preferences;
  export(name: string, ending: ExportEnding, make: () => Promise<string> | string): Promise<void>;
}

interface Export {
  label: string;
  about: string;
  run(workbench: Exporter, session: Session): Promise<void>;
}

function candidatesOf({ analysis }: Session): Candidate[] {
  return analysis.candidates.map(({ outcome }) => outcome);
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
  const { opened, plan, sections, candidates } = analysis;
  return {
    pulsarName: opened.name,
    toaCount: opened.table.mjd.length,
    version,
    results: sections.map(({ result }) => result),
    candidates: candidatesOf(session),
    ...noticedIn(plan),
    dmPoints: plan?.dmPoints ?? [],
    dm: document.project.preparation.dm ?? null,
    settings: settingsOf(session),
    reasons: plan?.reasons ?? [],
    warnings: [
      ...warnings,
      ...sections.flatMap(({ result }, i) =>
        (result?.warnings ?? []).map((text) => `Section ${i + 1}: ${text}`),
      ),
      ...candidates.flatMap(({ before, fit }) =>
        fit.problem ? `Candidate at MJD ${before.toFixed(1)}: ${fit.problem}.` : [],
      ),
    ],
    notes: document.project.notes,
  };
}

async function timingFiles(
  { projects }: Exporter,
  session: Session,
): Promise<{ par: string; tim: string }> {
  const { request, settling, plan } = session.analysis;
  const settled = settling.current;
  if (!settled?.solution) {
    throw new InputError('no ToAs are phase-connected, so there is no timing solution to write');
  }
  const candidates = candidatesOf(session);
  const epochMjds = measuredEpochs(candidates);
  const remarks = parRemarks(candidates, noticedIn(plan));
  const files = await projects.waitFor(
    'timingFiles',
    { ...request, solution: settled.solution, epochMjds, remarks },
    'Writing the timing solution',
  );
  session.exported = { settledKey: settled.key, warnings: files.warnings };
  return files;
}

function exportOf(
  [label, about]: [string, string],
  name: string,
  ending: ExportEnding,
  make: (workbench: Exporter, session: Session) => string | Promise<string>,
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
