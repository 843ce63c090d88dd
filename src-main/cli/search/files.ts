import type { SectionResult } from '#shared/detect/search';
import type { PanelName } from '#shared/figures/search-figure';
import { csvOf } from '#shared/report/csv';
import { reportFigures, sectionFigure, type DrawnFigure } from '#shared/report/figures';
import { glitchTable } from '#shared/report/glitch-table';
import { hmmFiles } from '#shared/report/hmm-files';
import { htmlReport } from '#shared/report/html-report';
import { glitchLatex } from '#shared/report/latex';
import { marginalTable, noticeTable } from '#shared/report/notices';
import type { Report } from '#shared/report/report';
import { svgOf } from '#shared/report/svg';

type NamedText = [name: string, text: string];

/** Single panels, named as glitch_hmm names its own figures. */
const PANEL_FILES: [string, PanelName][] = [
  ['bfs.svg', 'lnK'],
  ['f_posterior.svg', 'f'],
  ['fdot_posterior.svg', 'fdot'],
];

function* figureFiles(prefix: string, figures: DrawnFigure[]): Generator<NamedText> {
  for (const { name, svg, table } of figures) {
    yield [`${prefix}${name}.svg`, svg];
    yield [`${prefix}${name}.csv`, csvOf(table())];
  }
}

function* glitchHmmFiles(prefix: string, result: SectionResult): Generator<NamedText> {
  for (const [name, text] of Object.entries(hmmFiles(result))) yield [prefix + name, text];
  for (const [name, panel] of PANEL_FILES) {
    yield [prefix + name, svgOf(sectionFigure(result, [panel]))];
  }
}

/** What `search --out` writes, a file at a time, since the posteriors' tables are large. */
export function* searchFiles(
  report: Report,
  solved: { par: string; tim: string } | null,
): Generator<NamedText> {
  const { pulsarName, results, candidates } = report;
  yield ['glitches.csv', csvOf(glitchTable(pulsarName, candidates))];
  yield ['glitches.tex', glitchLatex(pulsarName, candidates)];
  yield ['notices.csv', csvOf(noticeTable(report))];
  yield ['marginal.csv', csvOf(marginalTable(report))];
  if (solved) {
    yield ['solution.par', solved.par];
    yield ['solution.tim', solved.tim];
  }
  const figures = reportFigures(report);
  yield ['report.html', htmlReport(report, figures)];
  yield* figureFiles('', figures.dm);
  for (const [i, drawn] of figures.candidates.entries()) {
    yield* figureFiles(`candidate${i + 1}_`, drawn);
  }
  for (const [i, result] of results.entries()) {
    const prefix = results.length > 1 ? `section${i + 1}_` : '';
    yield* figureFiles(prefix, figures.sections[i]);
    if (result) yield* glitchHmmFiles(prefix, result);
  }
}
