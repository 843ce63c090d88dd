import type { SectionResult } from '#shared/detect/search';
import type { Figure } from '#shared/figures/figure';
import type { PanelName } from '#shared/figures/search-figure';
import type { TextFile } from '#shared/formats/text';
import { csvOf } from '#shared/report/csv';
import { reportFigures, sectionFigure } from '#shared/report/figures';
import { glitchTable } from '#shared/report/glitch-table';
import { hmmFiles } from '#shared/report/hmm-files';
import { htmlReport } from '#shared/report/html-report';
import { journalSvg } from '#shared/report/journal';
import { glitchLatex } from '#shared/report/latex';
import { marginalTable, noticeTable } from '#shared/report/notices';
import { pdfOf } from '#shared/report/pdf';
import type { Report } from '#shared/report/report';
import { solutionLatex } from '#shared/report/solution-latex';
import type { JournalFlags } from './options';

type NamedFile = [name: string, content: string | Promise<Uint8Array>];

/** Single panels, named as glitch_hmm names its own figures. */
const PANEL_FILES: [string, PanelName][] = [
  ['bfs', 'lnK'],
  ['f_posterior', 'f'],
  ['fdot_posterior', 'fdot'],
];

function* pictureFiles(stem: string, figure: Figure, flags: JournalFlags): Generator<NamedFile> {
  yield [`${stem}.svg`, journalSvg(figure, flags.columns)];
  if (flags.pdf) yield [`${stem}.pdf`, pdfOf(figure, flags.columns)];
}

function* figureFiles(
  prefix: string,
  figures: Figure[],
  flags: JournalFlags,
): Generator<NamedFile> {
  for (const figure of figures) {
    yield* pictureFiles(prefix + figure.name, figure, flags);
    yield [`${prefix}${figure.name}.csv`, csvOf(figure.table())];
  }
}

function* glitchHmmFiles(
  prefix: string,
  result: SectionResult,
  flags: JournalFlags,
): Generator<NamedFile> {
  for (const [name, text] of Object.entries(hmmFiles(result))) yield [prefix + name, text];
  for (const [stem, panel] of PANEL_FILES) {
    yield* pictureFiles(prefix + stem, sectionFigure(result, [panel]), flags);
  }
}

/** What `search --out` writes, a file at a time, since the posteriors' tables are large. */
export function* searchFiles(
  report: Report,
  solved: { par: TextFile; tim: string } | null,
  flags: JournalFlags,
): Generator<NamedFile> {
  const { pulsarName, results, candidates } = report;
  yield ['glitches.csv', csvOf(glitchTable(pulsarName, candidates))];
  yield ['glitches.tex', glitchLatex(pulsarName, candidates, flags.notes)];
  yield ['notices.csv', csvOf(noticeTable(report))];
  yield ['marginal.csv', csvOf(marginalTable(report))];
  const figures = reportFigures(report);
  const { spin } = figures;
  if (solved && spin) {
    yield ['solution.par', solved.par.text];
    yield ['solution.tim', solved.tim];
    yield ['solution.tex', solutionLatex(pulsarName, solved.par, spin.data, spin.marks)];
    yield* figureFiles('', [spin.figure], { ...flags, pdf: true });
  }
  yield ['report.html', htmlReport(report, figures)];
  yield* figureFiles('', [...figures.population, ...figures.dm], flags);
  for (const [i, own] of figures.candidates.entries()) {
    yield* figureFiles(`candidate${i + 1}_`, own, flags);
  }
  for (const [i, result] of results.entries()) {
    const prefix = results.length > 1 ? `section${i + 1}_` : '';
    yield* figureFiles(prefix, figures.sections[i], flags);
    if (result) yield* glitchHmmFiles(prefix, result, flags);
  }
}
