import { expect, test } from 'vitest';
import { csvOf } from '#shared/report/csv';
import { howFound } from '#shared/report/fit-text';
import { glitchTable } from '#shared/report/glitch-table';
import { htmlReport } from '#shared/report/html-report';
import { glitchLatex } from '#shared/report/latex';
import { marginalTable, noticedIn, remarksOf, remarkText } from '#shared/report/notices';
import { parRemarks } from '#shared/report/par-remarks';
import { candidateJson } from '#shared/report/search-json';
import { surveyTable } from '#shared/survey/fields';
import { surveyPage } from '#shared/survey/page';
import { emptyRow } from '#shared/survey/row';
import { madeUpCandidate } from '../support/candidates';

const TEXT = '=<i> 5% & \\up';
const ESCAPED = '=&#60;i&#62; 5% &#38; \\up';

const sure = madeUpCandidate();
const doubting = (...codes: string[]) =>
  madeUpCandidate({
    measurement: { ...sure.measurement, doubts: codes.map((code) => ({ code, text: TEXT })) },
  });
const vetoed = madeUpCandidate({ status: 'vetoed', measurement: null });
const noticed = noticedIn({
  notices: [
    { code: 'newest-toas', start: 51485, end: 51485, text: 'Late.' },
    { code: 'offset', start: 51366, end: 51400, text: TEXT },
  ],
  marginal: [{ before: 51390, after: 51391, lnB: 2.31, deltaFHz: 3.1e-9, deltaFSdHz: 1.2e-9 }],
});

const recordsOf = ({ columns, rows }) =>
  rows.map((row) => Object.fromEntries(columns.map((name, i) => [name, row[i]])));
const reportOf = (candidates) =>
  htmlReport({
    ...{ pulsarName: 'J1', toaCount: 120, version: '1', results: [null], dmPoints: [], dm: null },
    ...{ solution: null, settings: [], reasons: [], warnings: [], candidates, ...noticed },
  });
const rowOf = (candidates) => ({
  ...emptyRow({ par: 'a.par', tim: 'a.tim' }, null),
  candidates: candidates.map((candidate) => candidateJson(candidate)),
  ...noticed,
});

test('the CSV has the doubts, the gravest first, and a vetoed candidate has none', () => {
  const table = glitchTable('J1', [sure, doubting('size', 'real', 'size'), vetoed]);
  expect(table.columns.slice(-6, -3)).toEqual(['doubts', 'doubts_text', 'catalogue']);
  expect(recordsOf(table).map(({ status, doubts }) => [status, doubts])).toEqual([
    ['passed', ''],
    ['passed', 'real size'],
    ['vetoed', ''],
  ]);
  expect(csvOf(table)).toContain(`,real size,'${TEXT} | `);
});

test('LaTeX marks a doubted row by a letter for each doubt, even if it was accepted', () => {
  const latex = glitchLatex('J1', [
    sure,
    doubting('gap'),
    { ...doubting('size', 'gap'), verdict: 'accept' },
    { ...sure, verdict: 'unsure' },
    { ...doubting('real'), verdict: 'reject' },
  ]);
  const statuses = [...latex.matchAll(/^\$51425[^&]*& (\S+) /gm)].map(([, status]) => status);
  expect(statuses).toEqual([
    'passed',
    ...['b', 'b,c', 'd'].map((letters) => `\\textit{doubted}$^\\mathrm{${letters}}$`),
  ]);
  expect(latex).not.toContain('may not be a glitch');
  expect(latex).toContain('\n% Is it in this gap? =$<$i$>$ 5\\% \\& \\textbackslash{}up\n');
});

test('notices and marginal events are in time order, with their dates', () => {
  expect(remarksOf(noticed).map(remarkText)).toEqual([
    `Offset, MJD 51366.0 to 51400.0: ${TEXT}`,
    'Newest ToAs, MJD 51485.0: Late.',
    'Marginal event, MJD 51390.0 to 51391.0: Δf = 3.1 ± 1.2 nHz (1σ), with ln B = 2.3 against timing noise.',
  ]);
  expect(marginalTable(noticed).rows).toEqual([[51390, 51391, 2.31, 3.1e-9, 1.2e-9]]);
});

test('the pages keep doubts and notices as text, and list marginal events', () => {
  const candidates = [doubting('gap')];
  const survey = { pulsars: [rowOf(candidates)], unpaired: [], warnings: [] };
  for (const page of [reportOf(candidates), surveyPage(survey, 'data', '1')]) {
    expect(page).not.toContain('<i>');
    expect(page.split(ESCAPED)).toHaveLength(3);
    expect(page).toContain('class="doubted"');
    expect(page).toContain('3.1 ± 1.2 nHz');
  }
});

test('a step across a loss of phase connection has no ln K, gap or track', () => {
  const measurement = { ...sure.measurement, track: null, continuousEpochs: null };
  const lost = madeUpCandidate({
    foundBy: 'lost-connection',
    lnK: 0,
    gap: 0,
    gaps: [],
    measurement,
  });
  expect(recordsOf(glitchTable('J1', [lost]))).toMatchObject([
    { found_by: 'lost-connection', ln_k: null },
  ]);
  expect(recordsOf(surveyTable([rowOf([lost])]))).toMatchObject([{ ln_k: null }]);
  expect(glitchLatex('J1', [lost])).toContain('$ & -- & $35.00');
  const page = reportOf([lost]);
  expect(page).toMatch(/ln K – · <a [^>]+>beside section 1</);
  expect(page).not.toMatch(/quiet gap|No epoch in the gap|NaN|undefined/);
});

test('the par file is told of the candidates that stand, with a weak ln B among their doubts', () => {
  const weak = madeUpCandidate({
    vetoes: [{ ...sure.vetoes[0], name: 'timing-noise', lnK: 3.1, threshold: 3 }],
  });
  const rejected = { ...doubting('real'), verdict: 'reject' };
  expect(parRemarks([sure, vetoed, rejected, weak], noticed)).toEqual({
    opening: [expect.stringContaining(TEXT), 'Notice: Newest ToAs, MJD 51485.0: Late.'],
    candidates: [
      { mjd: 51425, texts: [] },
      { mjd: 51425, texts: [expect.stringMatching(/Is it real\? .*ln B is only 3\.1/)] },
    ],
  });
});

test('a candidate that is not in the gap of its jump says so', () => {
  expect(howFound(sure)).toBeNull();
  expect(howFound({ ...sure, gaps: [55, 60] })).toContain('is 1 gap later');
  expect(howFound({ ...sure, gaps: [57] })).toContain('is 2 gaps earlier');
});
