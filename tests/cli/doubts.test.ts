import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { glitchscope, glitchscopeJson, scratchFolder } from '../support/cli';
import { remarksIn, simulateDoubtful, simulateLost } from '../support/doubtful';

const read = (...path: string[]) => readFileSync(join(...path), 'utf8');
const timesIn = (text: string, part: string) => text.split(part).length - 1;
const MISCOUNT = 'turns may be miscounted';
const OFFSET = {
  code: 'offset',
  start: expect.closeTo(58024.4, 0),
  end: expect.closeTo(58025.4, 0),
};

test('a doubt goes with its candidate into the terminal and every file, once', () => {
  const cwd = simulateDoubtful(scratchFolder());
  const { stdout, stderr } = glitchscope('search noisy.par noisy.tim --out out'.split(' '), {
    cwd,
  });
  const { candidates, warnings } = JSON.parse(read(cwd, 'out/search.json'));
  expect(candidates).toMatchObject([{ status: 'passed', before: expect.closeTo(55555, 0) }]);
  expect(candidates[0].doubts).toContainEqual({
    code: 'size',
    text: expect.stringContaining(MISCOUNT),
  });
  expect(warnings).toContainEqual(expect.stringContaining(MISCOUNT));

  expect(stdout).toMatch(/1 candidate: 1 doubted\.[^]* doubted .*size\?\n/);
  expect(timesIn(stdout + stderr, MISCOUNT)).toBe(1);
  for (const name of ['report.html', 'glitches.csv', 'glitches.tex']) {
    expect(timesIn(read(cwd, 'out', name), MISCOUNT), name).toBe(1);
  }
  expect(timesIn(remarksIn(read(cwd, 'out/solution.par')), MISCOUNT)).toBe(1);
});

test("so does one that is the candidate's own, and not its fit's", () => {
  const cwd = simulateLost(scratchFolder());
  const { stdout } = glitchscope('search lost.par lost.tim --out out'.split(' '), { cwd });
  const survey = glitchscope('survey . --out surveyed'.split(' '), { cwd });
  const texts = [
    ...['search.json', 'report.html', 'glitches.csv', 'glitches.tex'].map((name) => `out/${name}`),
    ...['json', 'html', 'csv'].map((ending) => `surveyed/survey.${ending}`),
  ].map((path) => read(cwd, path));
  const par = read(cwd, 'out/solution.par');
  for (const text of [stdout, survey.stdout, remarksIn(par), ...texts]) {
    expect(text).toContain('may be the sum of several glitches');
  }
  expect(par).toMatch(/^# Glitchscope: .*\nGLEP_1 /m);
  expect(read(cwd, 'out/candidate1_corner.svg')).toContain('Is its size right?');
  expect(read(cwd, 'out/report.html')).not.toContain('Track fit');
});

test('a step of the clock is a notice with its dates, and no warning', () => {
  const cwd = simulateDoubtful(scratchFolder());
  const { stdout, stderr } = glitchscope('search clock.par clock.tim --out out'.split(' '), {
    cwd,
  });
  const result = JSON.parse(read(cwd, 'out/search.json'));
  expect(result).toMatchObject({
    warnings: [],
    candidates: [{ status: 'passed', doubts: [] }],
    notices: [OFFSET],
    marginal: [],
  });
  expect(stdout).toMatch(/1 candidate: 1 passed[^]*Offset, MJD 58024\.\d to 58025\.\d: /);
  expect(stderr).not.toContain('warning');
  expect(read(cwd, 'out/notices.csv')).toMatch(/^code,start_mjd,end_mjd,text\noffset,58024\./);
  expect(read(cwd, 'out/report.html')).toContain('<b>Offset.</b>');
  expect(remarksIn(read(cwd, 'out/solution.par'))).toMatch(
    /^Notice: Offset, MJD 58024\..*files\.$/,
  );
  expect(read(cwd, 'out/candidate1_corner.svg')).not.toContain('in doubt');
});

test('a survey gives both, and keeps the status that scripts read', () => {
  const cwd = simulateDoubtful(scratchFolder());
  const { stdout, stderr } = glitchscope(['survey', '.', '--out', 'out'], { cwd });
  const survey = JSON.parse(read(cwd, 'out/survey.json'));
  const [clock, noisy] = survey.pulsars;
  expect(clock).toMatchObject({ notices: [OFFSET], marginal: [], candidates: [{ doubts: [] }] });
  expect(noisy.candidates[0].doubts).toContainEqual(expect.objectContaining({ code: 'size' }));
  expect(glitchscopeJson(['survey', '.', '--out', 'out'], { cwd })).toEqual(survey);

  expect(stdout).toMatch(/passed .*clock\.par\n.*doubted .*size\?.*noisy\.par/);
  expect(stdout).toContain('clock.par: Offset, MJD 58024.');
  expect(stdout).toContain('2 candidates in 2 of them (1 with doubts).');
  expect(timesIn(stdout + stderr, MISCOUNT)).toBe(1);
  const page = read(cwd, 'out/survey.html');
  expect([MISCOUNT, 'class="passed"', 'Offset, MJD'].map((part) => timesIn(page, part))).toEqual([
    1, 1, 1,
  ]);
  const [headings, ...rows] = read(cwd, 'out/survey.csv').split('\n');
  expect(headings).toMatch(/,project,doubts,doubts_text,notices,notices_text,marginal_mjds,/);
  expect(rows[0]).toMatch(/,passed,.*\.glitchscope,,,offset,/);
  expect(rows[1]).toMatch(/,passed,.*\.glitchscope,[a-z ]*size,/);
});
