import { measuredEpochs } from '#shared/analysis/analyse';
import { InputError } from '#shared/base/input-error';
import { counted } from '#shared/base/wording';
import type { ExportEnding } from '#shared/protocol/channels';
import type { JobResult, RunJob } from '#shared/protocol/jobs';
import { csvOf } from '#shared/report/csv';
import { glitchTable } from '#shared/report/glitch-table';
import { glitchLatex } from '#shared/report/latex';
import { parRemarks } from '#shared/report/par-remarks';
import type { Report } from '#shared/report/report';
import { solutionLatex } from '#shared/report/solution-latex';
import { markedSpin, type MarkedSpin } from '#shared/report/spin-marks';
import type { Solution } from '#shared/solution/solution';
import { FIGURE_FORMATS } from './figure-files';
import { journal } from './journal.svelte';
import type { Preferences } from './preferences.svelte';
import type { Projects } from './projects.svelte';
import type { Session } from './session.svelte';

type Content = string | Uint8Array<ArrayBuffer>;

/** What an export needs of the workbench. */
interface Exporter {
  projects: Projects;
  preferences: Preferences;
  export(name: string, ending: ExportEnding, make: () => Promise<Content>): Promise<void>;
}

/** What a file is made from, for a preview or for the disk. */
interface Making {
  session: Session;
  version: string;
  run: RunJob;
}

interface Recipe {
  label: string;
  about: string;
  name: string;
  ending: ExportEnding | 'pdf';
  /** The file's own text, unless it has `bytes`: then the same picture as SVG. */
  preview(making: Making): Promise<string> | string;
  bytes?(making: Making): Promise<Content>;
}

export interface Export extends Recipe {
  run(workbench: Exporter, session: Session): Promise<void>;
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
    candidates: analysis.outcomes,
    solution: analysis.settling.current?.solution ?? null,
    ...analysis.noticed,
    completeness: plan?.completeness ?? null,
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

function solutionOf({ analysis }: Session): Solution {
  const solution = analysis.settling.current?.solution;
  if (solution) return solution;
  throw new InputError('no ToAs are phase-connected, so there is no timing solution to write');
}

const spinOf = (session: Session): MarkedSpin =>
  markedSpin(solutionOf(session), session.analysis.outcomes, session.analysis.noticed);

async function timingFiles({ session, run }: Making): Promise<JobResult<'timingFiles'>> {
  const { request, settling, noticed } = session.analysis;
  const [solution, settledKey = ''] = [solutionOf(session), settling.current?.key];
  const candidates = session.analysis.outcomes;
  const epochMjds = measuredEpochs(candidates);
  const remarks = parRemarks(candidates, noticed);
  const files = await run('timingFiles', { ...request, solution, epochMjds, remarks });
  session.exported = { settledKey, warnings: files.warnings };
  return files;
}

function exportOf(recipe: Recipe): Export {
  const { name, ending, preview, bytes = preview } = recipe;
  return {
    ...recipe,
    run(workbench, session) {
      if (!session.analysis.isComplete) {
        throw new InputError(
          'a search, veto or fit is not done yet, so the export would be incomplete',
        );
      }
      const { projects, preferences } = workbench;
      const stage = ending === 'html' ? 'Drawing the report' : 'Writing the timing solution';
      const making: Making = {
        session,
        version: preferences.launch.version,
        run: (job, request) => projects.waitFor(job, request, stage),
      };
      return workbench.export(name, ending as ExportEnding, async () => bytes(making));
    },
  };
}

/** What can be written of a whole project. */
export const EXPORTS = {
  report: exportOf({
    label: 'HTML report',
    about: 'Figures, verdicts, notes and settings',
    name: 'report',
    ending: 'html',
    preview: ({ session, version, run }) => run('report', reportOf(session, version)),
  }),
  figure: exportOf({
    label: 'PDF figure',
    about: 'Residuals, f and ḟ',
    name: 'spin',
    ending: 'pdf',
    preview: ({ session }) => FIGURE_FORMATS.svg(spinOf(session).figure, journal.columns),
    bytes: ({ session }) => FIGURE_FORMATS.pdf(spinOf(session).figure, journal.columns),
  }),
  latex: exportOf({
    label: 'LaTeX table',
    about: 'The glitches, with doubts marked',
    name: 'glitches',
    ending: 'tex',
    preview: ({ session }) =>
      glitchLatex(session.analysis.opened.name, session.analysis.outcomes, journal.withNotes),
  }),
  solution: exportOf({
    label: 'LaTeX solution',
    about: 'The timing parameters',
    name: 'solution',
    ending: 'tex',
    async preview(making) {
      const { data, marks } = spinOf(making.session);
      const par = { name: 'solution.par', text: (await timingFiles(making)).par };
      return solutionLatex(making.session.analysis.opened.name, par, data, marks);
    },
  }),
  csv: exportOf({
    label: 'CSV table',
    about: 'Every candidate, in full',
    name: 'glitches',
    ending: 'csv',
    preview: ({ session }) =>
      csvOf(glitchTable(session.analysis.opened.name, session.analysis.outcomes)),
  }),
  par: exportOf({
    label: 'Par file',
    about: 'With the glitches that stand',
    name: 'solution',
    ending: 'par',
    preview: async (making) => (await timingFiles(making)).par,
  }),
  tim: exportOf({
    label: 'Tim file',
    about: 'With pulse numbers to match',
    name: 'solution',
    ending: 'tim',
    preview: async (making) => (await timingFiles(making)).tim,
  }),
};
