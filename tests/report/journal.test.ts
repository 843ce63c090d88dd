import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { planSections } from '#shared/analysis/plan';
import { tabulate } from '#shared/base/numbers';
import { cornerFigure } from '#shared/figures/corner-figure';
import { fitResidualsFigure } from '#shared/figures/fit-figures';
import { vetoFigure } from '#shared/figures/veto-figure';
import { journalSvg } from '#shared/report/journal';
import { glitchLatex } from '#shared/report/latex';
import { pdfOf } from '#shared/report/pdf';
import { solutionLatex } from '#shared/report/solution-latex';
import { markedSpin } from '#shared/report/spin-marks';
import { exported } from '#shared/solution/files';
import { madeUpCandidate } from '../support/candidates';
import { scratchFolder } from '../support/cli';
import { describeNeeding } from '../support/needs';
import { loadMember, step } from '../support/population';
import { whiteMember } from '../support/solved';
import { onPath } from '../support/windows';

const pulsar = await loadMember(whiteMember(1, 80), [step(55040.5, 1e-6)]);
const { solution, sessions } = planSections(pulsar, [{}]);
const spin = markedSpin(solution, [], { notices: [] });
const sure = madeUpCandidate();
const { measurement } = sure;

const missingPoppler = onPath('pdffonts') ? null : "Poppler's pdffonts (poppler-utils)";
const missingTex = onPath('pdflatex') ? missingPoppler : "TeX's pdflatex (texlive-latex-base)";
const poppler = (tool: string, cwd: string, ...args: string[]) =>
  execFileSync(tool, args, { cwd, encoding: 'utf8' });

test('an SVG for a journal has its width in millimetres, its own font, and no titles', () => {
  const figure = fitResidualsFigure(measurement);
  expect(journalSvg(figure, 1)).toMatch(/^<svg width="84mm" [^>]*viewBox="0 0 340 /);
  const svg = journalSvg(figure);
  expect(svg).toMatch(/^<svg width="178mm" [^]*@font-face [^}]*data:font\/woff2;base64,d09G/);
  expect(svg).toContain('>Whitened (µs)<');
  expect(svg).not.toContain('With the red noise taken out');
});

describeNeeding(missingPoppler, 'a PDF', () => {
  test.each([
    [1, 238.11],
    [2, 504.567],
  ] as const)('of %d columns is %d points wide, with its font in it', async (columns, points) => {
    const cwd = scratchFolder({ 'a.pdf': await pdfOf(spin.figure, columns) });
    expect(poppler('pdfinfo', cwd, 'a.pdf')).toMatch(
      new RegExp(`Pages: +1\n[^]*size: +${points} x`),
    );
    const fonts = poppler('pdffonts', cwd, 'a.pdf').trim().split('\n').slice(2);
    expect(fonts).toEqual([expect.stringMatching(/Inter-Regular .* yes yes yes/)]);
    const text = poppler('pdftotext', cwd, 'a.pdf', '-');
    for (const part of ['f − trend (µHz)', 'ḟ', '10⁻¹', '55040?', 'doubted']) {
      expect(text).toContain(part);
    }
    expect(text).not.toContain('Post-fit residuals');
  });

  test('keeps labels that have a halo, and any text as text', async () => {
    const { mjds } = measurement.timing.residuals;
    const rounds = [{ given: [], lnEvidence: 0, lnK: tabulate(119, () => -3) }];
    const cwd = scratchFolder({
      'a.pdf': await pdfOf(vetoFigure({ mjds, rounds, threshold: 1 }, sure)),
      'b.pdf': await pdfOf(cornerFigure(measurement.timing, ') Tj <b> & \\')),
    });
    expect(poppler('pdftotext', cwd, 'b.pdf', '-')).toContain(') Tj <b> & \\');
    // The label's own box, which a halo on top would leave white.
    const word = /xMin="(\d+)[^>]*yMin="(\d+)[^>]*>846\.9</.exec(
      poppler('pdftotext', cwd, '-bbox', 'a.pdf', '-'),
    );
    const crop = ['-x', `${4 * Number(word[1])}`, '-y', `${4 * Number(word[2])}`];
    const args = ['-r', '288', '-gray', ...crop, '-W', '70', '-H', '30', 'a.pdf'];
    const pixels = execFileSync('pdftoppm', args, { cwd }).subarray(-70 * 30);
    expect(pixels.filter((grey) => grey < 60).length).toBeGreaterThan(100);
  });
});

/** The printed text of a table, on a page of two columns as wide as a journal's. */
function compiled(table: string) {
  const cwd = scratchFolder({
    'table.tex': table,
    'paper.tex': String.raw`\documentclass[twocolumn]{article}
\textwidth=504pt \columnsep=24pt \textheight=680pt \oddsidemargin=-20pt \topmargin=-50pt
\begin{document}\input{table}Text.\end{document}`,
  });
  const args = ['-no-shell-escape', '-interaction=nonstopmode', '-halt-on-error', 'paper.tex'];
  // Any font that TeX has to make is kept in the scratch folder.
  const env = { ...process.env, TEXMFVAR: 'fonts' };
  const { status, stdout } = spawnSync('pdflatex', args, { cwd, env, encoding: 'utf8' });
  expect(status, stdout).toBe(0);
  expect(readFileSync(join(cwd, 'paper.log'), 'latin1')).not.toMatch(/Overfull|Float too large/);
  return poppler('pdftotext', cwd, '-layout', 'paper.pdf', '-');
}

describeNeeding(missingTex, 'the LaTeX tables', () => {
  const doubted = madeUpCandidate({
    measurement: { ...measurement, doubts: [{ code: 'size', text: 'A rival.\n\\undefined' }] },
    verdict: 'accept',
    tags: ['a_b'],
    notes: 'Ask Gökçe: 5% & \\undefined{#1} ^^5c ~ Δν ≈ 3° 脈 ą\n\n}',
  });

  test('that of glitches fits its pages, marks doubts and keeps notes private', () => {
    const text = compiled(glitchLatex('J0835-4510', [...tabulate(59, () => sure), doubted]));
    expect(text.match(/846\.9/g)).toHaveLength(60);
    expect(text.match(/passed/g)).toHaveLength(59);
    expect(text).toMatch(/continued[^]*doubted ?c[^]*Its size may be wrong/);
    expect(text).not.toMatch(/Ask|accepted|rival/);
  });

  test("asked for, a user's notes are printed as they were typed", () => {
    const text = compiled(glitchLatex('J1 \\undefined', [doubted], true));
    expect(text).toMatch(/5% & \\undefined\{#1\} .*\(U\+8108\) \(U\+105\) \}/);
  });

  test('that of the solution fits a column, with what was fitted apart from what was held', () => {
    const { par } = exported(pulsar, sessions, solution, []);
    const more = 'PMRA -49.680000000000000001\nJUMP -be a_b% 3.962e-4 1 5.87e-5\nEPHEM DE405\n';
    const text = compiled(
      solutionLatex('J1', { ...par, text: par.text + more }, spin.data, spin.marks),
    );
    expect(text).toMatch(/Observations +80\n[^]*Glitches +1 \(1 in doubt\)/);
    expect(text).toMatch(
      /Fitted[^]*Spin frequency.* 11\.\d+\(\d\d\)[^]*3\.96\(59\) × 10−4[^]*Held[^]*−49\.68\n[^]*DE405/,
    );
  });
});
