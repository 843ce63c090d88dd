import { doubtsOf } from '../detect/candidate';
import type { SectionResult } from '../detect/search';
import { typedWarnings, withRemedy } from '../base/warning';
import { counted } from '../base/wording';
import type { Figure } from '../figures/figure';
import { fdotUnit, formatHz, inUnit, readable } from '../figures/units';
import { fAt, fdotAt, SIGMA_UNITS } from '../hmm/model';
import { stands } from '../project/reviews';
import { figureMarkup } from './figure-markup';
import { reportFigures } from './figures';
import { candidateMarkup, summaryMarkup } from './candidate-markup';
import { describeCompleteness } from './completeness-text';
import { withoutDoubts } from './doubt-text';
import { listMarkup, markup, pageText, tableMarkup, type Markup } from './markup';
import { remarkLists, type RemarkList } from './notices';
import type { Report } from './report';

const STYLE = `
body { max-width: 900px; overflow-wrap: anywhere; }
h2 { margin-top: 2.5rem; padding-top: 1rem; border-top: 1px solid #c9d0dc; font-size: 1.25rem; }
h3 { margin: 1.5rem 0 0.4rem; font-size: 1rem; }
h2, h3 { break-after: avoid; }
.table { overflow-x: auto; }
th, td { padding: 0.25rem 1.2rem 0.25rem 0; border-bottom: 1px solid #e4e8ef; text-align: left; vertical-align: baseline; white-space: nowrap; }
th { border-color: #5b6577; font-weight: 600; }
.prose { min-width: 16rem; white-space: normal; }
figure { margin: 1.5rem 0; break-inside: avoid; text-align: center; }
svg { max-width: 100%; height: auto; }
figcaption { color: #5b6577; font-size: 13px; }
.tag { padding: 0.1rem 0.5rem; border-radius: 1rem; background: #e4e8ef; }
.notes { padding-left: 0.8rem; border-left: 3px solid #c9d0dc; white-space: pre-wrap; }
.warnings { padding: 0.6rem 1rem 0.6rem 2rem; background: #fff6e0; }
.doubts { margin: 0; padding-left: 0.8rem; border-left: 3px solid #d99a1c; list-style: none; }
h3 + .aside { margin: 0 0 0.3rem; }
`;

function sectionMarkup(result: SectionResult | null, index: number, figures: Figure[]): Markup {
  const id = `section-${index + 1}`;
  if (!result) {
    return markup`<h2 id="${id}">Section ${index + 1}</h2><p>It has not been searched.</p>`;
  }
  const { mjds, model, threshold, reasons } = result;
  const { grid, walk = 'fdot' } = model;
  const fdot = (value: number): string => inUnit(value, fdotUnit(Math.abs(value)));
  const rows = [
    ['ToAs', counted(mjds.length, 'ToA')],
    [
      'f grid',
      `${grid.fCount} values from ${formatHz(grid.fMin)} to ${formatHz(fAt(grid, grid.fCount - 1))}, ${formatHz(grid.fStep)} apart`,
    ],
    [
      'ḟ grid',
      `${grid.fdotCount} values from ${fdot(grid.fdotMin)} to ${fdot(fdotAt(grid, grid.fdotCount - 1))}, ${fdot(grid.fdotStep)} apart`,
    ],
    [
      'Timing noise',
      `σ = ${model.sigma.toExponential(2)} ${SIGMA_UNITS[walk]}, in ${walk === 'f' ? 'f' : 'ḟ'}`,
    ],
    ['Threshold', `ln K over ${readable(threshold)}`],
  ];
  return markup`<section id="${id}">
<h2>Section ${index + 1}: MJD ${mjds[0].toFixed(2)} to ${mjds[mjds.length - 1].toFixed(2)}</h2>
${tableMarkup([], rows)}${listMarkup(reasons)}${figures.map(figureMarkup)}</section>\n`;
}

function remarksMarkup({ heading, about, remarks }: RemarkList): Markup {
  const rows = remarks.map(({ title, mjds, dates, text }) => [
    markup`${mjds}<div class="aside">${dates}</div>`,
    markup`<div class="prose"><b>${title}.</b> ${text}</div>`,
  ]);
  return markup`<h3>${heading}</h3><p class="aside">${about}</p>${tableMarkup([], rows)}`;
}

function outcome({ candidates, results }: Report): string {
  if (!results.some(Boolean)) return 'Nothing has been searched.';
  if (candidates.length === 0) return 'The search found no candidates.';
  const kept = candidates.filter(({ status, verdict }) => stands(status, verdict ?? null));
  const standing = kept.length;
  const doubted = kept.filter((candidate) => doubtsOf(candidate).length > 0).length;
  const doubts = doubted > 0 ? ` (${doubted} with doubts)` : '';
  const sizes = candidates.some(({ measurement }) => measurement)
    ? ' Sizes are from the timing fit, with 90% intervals.'
    : '';
  return `${counted(candidates.length, 'candidate')}, of which ${standing || 'none'} ${standing > 1 ? 'stand' : 'stands'}${doubts}.${sizes}`;
}

/** One page that holds everything, runs no script and fetches nothing. */
export function htmlReport(report: Report, figures = reportFigures(report)): string {
  const { pulsarName, toaCount, version, results, candidates, completeness, notes } = report;
  const typed = typedWarnings(withoutDoubts(report.warnings, candidates.flatMap(doubtsOf)));
  const [warnings, quiet] = [false, true].map((isNote) =>
    typed.filter(({ severity }) => (severity === 'note') === isNote).map(withRemedy),
  );
  const settings = [...report.settings, ['Glitchscope', version]].map(([name, value]) => [
    name,
    markup`<div class="prose">${value}</div>`,
  ]);
  const body = markup`<h1>${pulsarName}</h1>
<p class="aside">A glitch search of ${counted(toaCount, 'ToA')} in ${counted(results.length, 'section')}, by Glitchscope ${version}. Dates are barycentric. <a href="#settings">Settings</a></p>
${figures.spin && figureMarkup(figures.spin.figure)}
${notes && markup`<p class="notes">${notes}</p>`}
<p>${outcome(report)}</p>
${candidates.length > 0 && summaryMarkup(candidates)}
${warnings.length > 0 && markup`<h3>Warnings</h3>${listMarkup(warnings, 'warnings')}`}
${remarkLists(report).map(remarksMarkup)}
${candidates.map((candidate, i) => candidateMarkup(candidate, i, figures.candidates[i]))}
${completeness && markup`<h2>What could have been missed</h2><p>${describeCompleteness(completeness)}</p>${figures.population.map(figureMarkup)}`}
${figures.dm.length > 0 && markup`<h2>Dispersion</h2>${figures.dm.map(figureMarkup)}`}
${results.map((result, i) => sectionMarkup(result, i, figures.sections[i]))}
<h2 id="settings">Settings</h2>
${tableMarkup([], settings)}${listMarkup([...report.reasons, ...quiet])}
`;
  return pageText({ title: `${pulsarName}: glitch search`, style: STYLE, body });
}
