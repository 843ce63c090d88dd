import { expect, test } from 'vitest';
import { compared } from '#shared/survey/changes';
import { surveyTable } from '#shared/survey/fields';
import { surveyPage } from '#shared/survey/page';
import { emptyRow, type SurveyRow } from '#shared/survey/row';
import { HOSTILE_NAME } from '../support/surveys';

const candidate = (before: number, more = {}) => ({
  ...{ before, after: before + 10, kind: 'glitch', status: 'passed', doubts: [], vetoes: [] },
  ...{ lnK: 20, deltaF: { value: 1e-7, low: 9e-8, high: 1.1e-7 }, ...more },
});
const row = (more = {}) =>
  ({ ...emptyRow({ par: 'a.par', tim: 'a.tim' }, null), ...more }) as SurveyRow;
const having = (...candidates: object[]) => row({ candidates });
const off = (start: number, end: number) =>
  row({ notices: [{ code: 'newest-toas', start, end, text: 'Off.' }] });
const failed = row({ error: 'Bad.' });

/** The codes of each night after the first. Null is a night without the pulsar. */
function codesOver(...nights: (SurveyRow | null)[]) {
  let reported = null;
  const codes = nights.map((night) => {
    const news = compared(night ? [night] : [], reported);
    reported = news.reported;
    return news.changes.map(({ code }) => code).join(' ');
  });
  expect(codes[0]).toBe('');
  return codes.slice(1);
}

test.each([
  [
    'a new candidate, once',
    [row(), having(candidate(100)), having(candidate(100))],
    ['new-candidate', ''],
  ],
  ['no move to the next gap', [having(candidate(100)), having(candidate(110))], ['']],
  [
    'a move far away',
    [having(candidate(100)), having(candidate(200))],
    ['new-candidate lost-candidate'],
  ],
  [
    'a second beside the first',
    [having(candidate(100)), having(candidate(100), candidate(120))],
    ['new-candidate'],
  ],
  ['none that is vetoed', [row(), having(candidate(100, { status: 'vetoed' }))], ['']],
  [
    'one that is now vetoed',
    [having(candidate(100)), having(candidate(100, { status: 'vetoed' }))],
    ['lost-candidate'],
  ],
  [
    'no rejection by the user',
    [having(candidate(100)), having(candidate(100, { verdict: 'reject' }))],
    [''],
  ],
  ['no acceptance', [row(), having(candidate(100, { status: 'vetoed', verdict: 'accept' }))], ['']],
  [
    'newest ToAs, once for each event',
    [row(), off(1, 2), off(1, 3), off(4, 5)],
    ['newest-toas', '', 'newest-toas'],
  ],
  [
    'a failure, once, and no candidate anew after it',
    [having(candidate(100)), failed, failed, having(candidate(100)), failed],
    ['failed', '', '', 'failed'],
  ],
  [
    'files that are gone, likewise',
    [having(candidate(100)), null, null, having(candidate(100))],
    ['failed', '', ''],
  ],
  ['the candidates of a pulsar that is added', [null, having(candidate(100))], ['new-candidate']],
])('reports %s', (_, nights, codes) => {
  expect(codesOver(...nights)).toEqual(codes);
});

test('changes lead the page, as text, and a doubted or rejected candidate never looks sure', () => {
  const doubts = [{ code: 'real', text: 'Noise may do.' }];
  const candidates = [candidate(100, { doubts }), candidate(300, { verdict: 'reject' })];
  const pulsars = [row({ pulsar: HOSTILE_NAME, candidates })];
  const { changes } = compared(pulsars, []);
  expect(changes).toMatchObject([
    { doubts: ['real'], text: expect.stringMatching(/^A doubted glitch/) },
  ]);
  const page = surveyPage({ pulsars, unpaired: [], warnings: [], changes }, 'data', '1');
  expect(page).toMatch(/New candidate, doubted[^]*<table>/);
  expect(page).not.toMatch(/<img|class="passed"/);
  const { columns, rows } = surveyTable(pulsars, changes);
  const cells = ['result', 'changes'].map((name) => rows.map((one) => one[columns.indexOf(name)]));
  expect(cells).toEqual([
    ['doubted', 'rejected'],
    ['new-candidate', ''],
  ]);
});
