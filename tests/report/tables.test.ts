import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatInterval, roundedInterval } from '#shared/figures/intervals';
import { csvOf } from '#shared/report/csv';
import { sizeRows } from '#shared/report/fit-text';
import { glitchTable } from '#shared/report/glitch-table';
import { htmlReport } from '#shared/report/html-report';
import { glitchLatex } from '#shared/report/latex';
import { latexText } from '#shared/report/latex-text';
import { madeUpCandidate } from '../support/candidates';

const vetoed = madeUpCandidate({
  status: 'vetoed',
  measurement: null,
  before: 51500,
  after: 51501,
});

describe('intervals', () => {
  test.each([
    [9.2412, 8.44, 10.04, '9.24 ± 0.80'],
    [17.52, 15.31, 20.66, '17.5 +3.1 −2.2'],
    [-4.6712, -4.6752, -4.6672, '−4.6712 ± 0.0040'],
    [123456, 122200, 124700, '123500 ± 1300'],
    [-0.001, -1.0, 0.998, '0.0 ± 1.0'],
    [1, 1, 3, '1.00 +2.00 −0.00'],
    [0, 0, 0, '0.0 ± 0.0'],
  ])('%d in [%d, %d] is %s', (value, low, high, text) => {
    expect(formatInterval({ value, low, high })).toBe(text);
  });

  test('rounding moves a value by a small part of its interval', () => {
    const sizes = fc.double({ min: 1e-6, max: 1e6, noNaN: true });
    const check = (value: number, half: number) => {
      const rounded = roundedInterval({ value, low: value - half, high: value + half });
      expect(Math.abs(Number(rounded.value) - value)).toBeLessThan(0.051 * half);
      expect(Math.abs(Number(rounded.plus) - half)).toBeLessThan(0.051 * half);
    };
    fc.assert(fc.property(sizes, sizes, check), { seed: 1 });
  });
});

describe('the glitch table', () => {
  test('CSV keeps numbers as numbers and formulas as text', () => {
    const rows = [
      [-1.5e-15, '=1+1'],
      [null, ' @x'],
      [Infinity, 'a,"b"\nc'],
      [0, '-2;3'],
    ];
    expect(csvOf({ columns: ['x', 'text'], rows })).toBe(
      `x,text\n-1.5e-15,'=1+1\n,' @x\n,"a,""b""\nc"\n0,"'-2;3"\n`,
    );
  });

  test('it gives fractional sizes beside those of the par file', () => {
    const { columns, rows } = glitchTable('J1', [madeUpCandidate({ tags: ['a', 'b'] }), vetoed]);
    const [first, second] = rows.map((row) =>
      Object.fromEntries(columns.map((name, i) => [name, row[i]])),
    );
    expect(new Set(columns).size).toBe(columns.length);
    expect(first).toMatchObject({
      gap: 60,
      bracketing_toas: 'passed',
      bracketing_toas_ln_k: 790.2,
      timing_noise: null,
      tags: 'a; b',
      epoch_mjd_high: 51425.4,
      q: 0.23,
      delta_fdot_at_epoch_hz_s: -5.4e-14,
      tau1_days: 17.5,
      tau2_days: null,
    });
    expect(first.delta_f_over_f * 1e9).toBeCloseTo(35);
    expect(first.par_delta_f_over_f * 1e9).toBeCloseTo(34);
    // ḟ is negative, so the ends of the interval change places.
    expect(
      ['_low', '', '_high'].map((end) => Math.round(1e6 * first[`delta_fdot_over_fdot${end}`])),
    ).toEqual([70, 90, 120]);
    expect(second).toMatchObject({ candidate: 2, status: 'vetoed', delta_f_hz: null });
  });

  test('LaTeX has only the columns in use, and comments out what does not stand', () => {
    const latex = glitchLatex('J0835-4510', [madeUpCandidate(), vetoed]);
    expect(latex).toContain('Glitches in J0835$-$4510.');
    expect(latex).toContain(
      '\n$51425.000^{+0.400}_{-0.000}$ & passed & 846.9 & $35.00 \\pm 0.20$ & $0.090^{+0.030}_{-0.020}$ & $0.230 \\pm 0.015$ & $8.00 \\pm 0.50$',
    );
    expect(latex).toContain('\n% 51500.00--51501.00');
    expect(glitchLatex('J1', [vetoed])).not.toContain('tau');
    expect(glitchLatex('J1', [{ ...vetoed, verdict: 'accept', notes: '5% & up' }], true)).toMatch(
      /\n51500.*accepted.* \\\\\n\\multicolumn.* 5\\% \\& up}/,
    );
  });

  test("a user's text stays text in LaTeX", () => {
    expect(latexText('\\input{a_b}\n^^5c $Δν$')).toBe(
      '\\textbackslash{}input\\{a\\_b\\} \\textasciicircum{}\\textasciicircum{}5c \\$$\\Delta$$\\nu$\\$',
    );
  });
});

test('several recoveries are numbered from the fastest, as in the glitch table', () => {
  const { measurement } = madeUpCandidate();
  const fast = {
    deltaF: { value: 2e-8, low: 1e-8, high: 3e-8 },
    tauDays: { value: 2, low: 1.5, high: 2.5 },
  };
  measurement.timing.recoveries.unshift(fast);
  expect(sizeRows(measurement).filter(([name]) => name.startsWith('τ'))).toEqual([
    ['τ, recovery 1', '2.00 ± 0.50 days', undefined],
    ['τ, recovery 2', '17.5 +3.1 −2.2 days', '17.5 +3.1 −2.2 days'],
  ]);
});

describe('the report', () => {
  const text = '<script>"&';
  const report = {
    pulsarName: text,
    toaCount: 120,
    version: '9.8.7',
    results: [null],
    candidates: [madeUpCandidate({ verdict: 'accept', tags: [text], notes: text }), vetoed],
    notices: [],
    marginal: [],
    solution: null,
    dmPoints: [],
    dm: null,
    settings: [[text, text]],
    reasons: [text],
    warnings: [text],
    notes: text,
  };

  test('tells of every candidate, with its figures, and needs nothing beside it', () => {
    const page = htmlReport(report);
    for (const part of [
      '9.8.7',
      '350.0 ± 2.0 nHz',
      'strongly correlated',
      '790.2',
      '<b>accept</b>',
      '✗ vetoed',
      '11.956 µHz',
    ]) {
      expect(page).toContain(part);
    }
    expect(page.match(/<svg/g)).toHaveLength(5);
    expect(page).not.toMatch(/NaN|undefined|\b(src|href)="(?!#|data:)/);
    const ids = page.match(/ id="[^"]+"/g);
    expect(new Set(ids).size).toBe(ids.length);
  });

  test("keeps a user's text as text", () => {
    const page = htmlReport(report);
    expect(page).not.toContain('<script');
    expect(page.split('&#60;script&#62;&#34;&#38;')).toHaveLength(10);
  });
});
