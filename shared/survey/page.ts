import { counted } from '../base/wording';
import { populationFigures, SEVERAL_GLITCHES } from '../figures/population-figures';
import { doubtText } from '../report/doubt-text';
import { figureMarkup } from '../report/figure-markup';
import { listMarkup, markup, pageText, Markup, type Content } from '../report/markup';
import { remarksOf, remarkText, type Remark } from '../report/notices';
import { svgOf } from '../report/svg';
import { CHANGE_TITLES } from './changes';
import { changeFigure } from './event-figure';
import { glitchHistoryOf } from './population';
import type { Change, Survey, SurveyRow } from './row';
import {
  columnsFor,
  isDoubted,
  isNotable,
  legendFor,
  OUTCOME,
  PAR_FILE,
  PULSAR,
  standingOf,
  surveyLines,
  surveySummary,
  type Column,
  type Line,
} from './table';
import { folderWarnings, gatheredWarnings, ownWarnings } from './warnings';

const WARNINGS_SHOWN = 3;
/** A fault of the clock can change every pulsar at once, and each plot costs 10 kB. */
const CHANGES_PLOTTED = 30;

const STYLE = `
body { max-width: 1200px; }
table { width: 100%; }
th, td { padding: 0.25rem 0.6rem; text-align: left; white-space: nowrap; }
th { position: sticky; top: 0; background: #f0f2f6; }
th button { padding: 0; border: 0; background: none; color: inherit; font: inherit; font-weight: 600; cursor: pointer; }
[aria-sort=ascending] button::after { content: ' ↑'; } [aria-sort=descending] button::after { content: ' ↓'; }
.number { text-align: right; }
.path, .quiet { color: #5b6577; }
td.path, .remarks td { white-space: normal; overflow-wrap: anywhere; }
tbody:hover { background: #f5f6f9; }
tbody { border-bottom: 1px solid #e4e8ef; }
.passed { font-weight: 600; }
.remarks td { padding-top: 0; font-size: 13px; }
.warnings { margin: 0; padding: 0.3rem 1rem 0.3rem 1.6rem; background: #fff6e0; font-size: 13px; overflow-wrap: anywhere; }
.doubts { margin: 0; padding: 0 0 0 0.6rem; border-left: 3px solid #d99a1c; list-style: none; }
.notices { margin: 0.2rem 0; padding-left: 1.8rem; }
.remarks summary { padding: 0; background: none; color: #5b6577; }
summary { padding: 0.2rem 0.6rem; background: #fff6e0; font-size: 13px; cursor: pointer; }
.remarks.optional { display: none; } #warn:checked ~ table .remarks.optional { display: table-row; }
#only:checked ~ table .plain { display: none; }
h2 { margin: 1.4rem 0 0.4rem; font-size: 18px; }
.change { display: flex; flex-wrap: wrap; gap: 0 1.5rem; padding: 0.4rem 0; border-top: 1px solid #e4e8ef; }
.change p { flex: 1 1 24rem; margin: 0.3rem 0; overflow-wrap: anywhere; }
.rejected, figcaption { color: #5b6577; }
figure { margin: 1rem 0; font-size: 13px; } svg { max-width: 100%; height: auto; }
label { display: inline-block; margin: 0.8rem 1.5rem 0.6rem 0.2rem; }
`;

/** Sorts by a click on a heading. Empty cells come last in either direction. */
const SCRIPT = `
const table = document.querySelector('table');
const headings = [...table.tHead.rows[0].cells];
const lines = [...table.tBodies];
headings.forEach((heading, column) => heading.addEventListener('click', () => {
  const sign = heading.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
  for (const other of headings) other.removeAttribute('aria-sort');
  heading.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
  const keyed = lines.map((line) => [JSON.parse(line.rows[0].cells[column].dataset.key), line]);
  keyed.sort(([a], [b]) => (a === null) - (b === null) || sign * ((a > b) - (a < b)));
  for (const [, line] of keyed) table.append(line);
}));
`;

function nameMarkup({ pulsar, project }: SurveyRow): Content {
  if (!project) return pulsar;
  const href = project.split('/').map(encodeURIComponent).join('/');
  return markup`<a href="${href}" download title="Open as a project">${pulsar}</a>`;
}

function classOf(column: Column, line?: Line): string {
  if (column === OUTCOME && line) return standingOf(line);
  return column === PAR_FILE && line ? 'path' : column.numeric ? 'number' : '';
}

/** A dozen in full would push the next pulsar off the screen. */
function foldedMarkup(remarks: Remark[]): Markup {
  const titles = [...new Set(remarks.map(({ title }) => title))].join(' · ');
  return markup`<details><summary>${titles}</summary>${listMarkup(remarks.map(remarkText), 'notices')}</details>`;
}

function lineMarkup(line: Line, columns: Column[]): Markup {
  const { row, candidate } = line;
  const cells = columns.map(
    (column) =>
      markup`<td class="${classOf(column, line)}" data-key="${JSON.stringify(column.keyOf(line))}">${column === PULSAR ? nameMarkup(row) : column.textOf(line)}</td>`,
  );
  const below = (kind: string, content: Content): Markup =>
    markup`<tr class="remarks ${kind}"><td></td><td colspan="${columns.length - 1}">${content}</td></tr>`;
  const isFirst = !candidate || candidate === row.candidates[0];
  const doubts = candidate && isDoubted(candidate) ? candidate.doubts.map(doubtText) : [];
  const notices = isFirst ? remarksOf(row) : [];
  const warnings = isFirst ? ownWarnings(row) : [];
  const remarks = [
    row.error !== null && below('failed', row.error),
    doubts.length > 0 && below('', listMarkup(doubts, 'doubts')),
    notices.length > 0 && below('', foldedMarkup(notices)),
    warnings.length > 0 && below('optional', listMarkup(warnings, 'warnings')),
  ];
  return markup`<tbody${!isNotable(line) && markup` class="plain"`}><tr>${cells}</tr>${remarks}</tbody>\n`;
}

function changeMarkup(change: Change, row: SurveyRow | undefined, isPlotted: boolean): Markup {
  const { pulsar, code, text, doubts = [] } = change;
  const figure = isPlotted && row && code !== 'lost-candidate' && changeFigure(change, row);
  const plot =
    figure &&
    markup`<div role="img" aria-label="${figure.caption}">${new Markup(svgOf(figure))}</div>`;
  const [tone, more] = doubts.length > 0 ? ['doubted', ', doubted'] : [code, ''];
  return markup`<div class="change"><p><b>${row?.project ? nameMarkup(row) : pulsar} · <span class="${tone}">${CHANGE_TITLES[code]}${more}</span></b><br>${text}</p>${plot}</div>\n`;
}

function changesMarkup({ changes = [], pulsars }: Survey): Content {
  const each = changes.map((change, i) =>
    changeMarkup(
      change,
      pulsars.find(({ par }) => par === change.par),
      i < CHANGES_PLOTTED,
    ),
  );
  return (
    each.length > 0 && markup`<h2>Changes since the last run</h2>\n${each}<h2>All pulsars</h2>\n`
  );
}

function populationMarkup(rows: readonly SurveyRow[]): Content {
  const histories = rows.filter(({ error }) => error === null).map(glitchHistoryOf);
  if (histories.flatMap(({ glitches }) => glitches).length < SEVERAL_GLITCHES) return null;
  return markup`<h2>The population</h2>\n${populationFigures(histories).map(figureMarkup)}`;
}

/** One page that holds the whole table and fetches nothing. */
export function surveyPage(survey: Survey, folderName: string, version: string): string {
  const { pulsars } = survey;
  const warnings = [...gatheredWarnings(pulsars), ...folderWarnings(survey)];
  const more = warnings.slice(WARNINGS_SHOWN);
  const columns = columnsFor(pulsars);
  const headings = columns.map(
    (column) => markup`<th class="${classOf(column)}"><button>${column.heading}</button></th>`,
  );
  const linked = pulsars.some(({ project }) => project);
  const body = markup`<h1>Glitch survey of ${folderName}</h1>
<p>${surveySummary(pulsars)}</p>
${changesMarkup(survey)}<p class="aside">By Glitchscope ${version}. ${legendFor(pulsars)} Click a heading to sort${linked && ', or a pulsar for its project. If the browser only shows that file, open it with the glitchscope command'}.</p>
${listMarkup(warnings.slice(0, WARNINGS_SHOWN), 'warnings')}
${more.length > 0 && markup`<details><summary>${counted(more.length, 'more warning')}</summary>${listMarkup(more, 'warnings')}</details>`}
<input type="checkbox" id="only"><label for="only">Hide quiet and vetoed</label>
<input type="checkbox" id="warn"><label for="warn">Show each pulsar's warnings</label>
<table>
<thead><tr>${headings}</tr></thead>
${surveyLines(pulsars).map((line) => lineMarkup(line, columns))}</table>
${populationMarkup(pulsars)}`;
  return pageText({ title: `${folderName}: glitch survey`, style: STYLE, body, script: SCRIPT });
}
