import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { projectText } from '#shared/project/file';
import { newProject } from '#shared/project/project';
import type { Project } from '#shared/project/schema';
import { glitchscope, glitchscopeJson } from '../support/cli';
import { SMALL_GLITCH, smallPulsar } from '../support/small-pulsar';

const { cwd, file } = smallPulsar();
const FILES = ['-P', 'a.par', '-T', 'a.tim'];
const search = (...flags: string[]) => glitchscopeJson(['search', ...FILES, ...flags], { cwd });
const run = (...args: string[]) => glitchscope(['search', ...args], { cwd });
const vetoNames = ({ vetoes }) => vetoes.map(({ name }) => name);

function written(name: string, text: string) {
  writeFileSync(join(cwd, name), text);
  return name;
}

function project(changes: Partial<Project>) {
  const files = { par: file('a.par'), tim: { ...file('a.tim'), includes: [] } };
  return written('a.glitchscope', projectText({ ...newProject(files), ...changes }));
}

const number = expect.any(Number);
const interval = expect.toSatisfy(({ low, value, high }) => low < value && value < high);

test('the JSON has the promised fields, and the true glitch', () => {
  const json = search();
  expect(json).toMatchObject({
    pulsar: 'Vela-simulated',
    warnings: [],
    sections: [{ start: number, end: number, toas: 40, sigma: number }],
    candidates: [
      {
        section: 0,
        kind: 'glitch',
        status: 'passed',
        recovery: null,
        aliases: [],
        deltaF: interval,
        deltaFdot: interval,
        fractionalDeltaF: interval,
        vetoes: ['bracketing-toas', 'dispersion', 'timing-noise'].map((name) => ({
          name,
          result: 'passed',
          lnK: number,
        })),
      },
    ],
    timing: { loadSeconds: number, searchSeconds: number },
  });
  const [{ grid, rounds, track, threshold, start }] = json.sections;
  const [{ gap, before, after, lnK, deltaF, timingFit }] = json.candidates;
  expect(Object.keys(grid).sort().join()).toBe('fCount,fMin,fStep,fdotCount,fdotMin,fdotStep');
  for (const name of ['mjd', 'fMode', 'fdotMode', 'fMean', 'fSd']) {
    expect(track[name]).toHaveLength(39);
  }
  expect(rounds[0]).toMatchObject({ given: [], lnEvidence: number });
  expect([rounds[0].lnK[0], rounds[0].lnK[38]]).toEqual([null, null]);
  expect(rounds[0].lnK[rounds[1].given[0] - 1]).toBe(lnK);
  expect(Math.max(...rounds.at(-1).lnK)).toBeLessThan(threshold);
  expect([start, ...track.mjd].slice(gap - 1, gap + 1)).toEqual([before, after]);
  expect(before).toBeLessThan(SMALL_GLITCH.mjd);
  expect(after).toBeGreaterThan(SMALL_GLITCH.mjd);
  expect(Math.abs(deltaF.value - SMALL_GLITCH.deltaF)).toBeLessThan(deltaF.high - deltaF.low);
  expect(timingFit).toMatchObject({ redNoise: { beta: interval }, deltaFddotp: null });
  expect(timingFit.samples).toBeUndefined();
});

test('--scan-only neither vetoes nor fits, and says what it leaves idle', () => {
  expect(search('--scan-only').candidates).toMatchObject([
    { status: 'untested', vetoes: [], deltaF: null, deltaFdot: null, recovery: null },
  ]);
  const { stdout, stderr } = run(...FILES, '--scan-only', '--recovery', 'yes');
  expect(stdout).toMatch(/1 candidate: 1 untested[^]*~\S+ nHz/);
  expect(stderr).toMatch(/^warning: Nothing is fitted with --scan-only/);
});

test('--skip-veto turns off those that it names', () => {
  const [some] = search('--skip-veto', 'dispersion', '--skip-veto', 'timing-noise').candidates;
  expect(vetoNames(some)).toEqual(['bracketing-toas']);
  expect(search('--skip-veto', 'all').candidates).toMatchObject([
    { status: 'untested', vetoes: [], deltaF: interval },
  ]);
});

test('the flags for fits reach the fit', () => {
  const flags = '--recovery yes --no-red-noise --second-derivative --samples --window 1';
  const { candidates, sections } = search(...flags.split(' '), '--short-window', '16');
  expect(candidates).toMatchObject([
    {
      recovery: { deltaF: interval, tauDays: interval },
      timingFit: { redNoise: null, deltaFddotp: interval },
      trackFit: null,
    },
  ]);
  expect(candidates[0].timingFit.samples.tauDays.length).toBeGreaterThan(100);
  expect(sections[0].shortWindow.windowDays).toBe(16);
});

test('--dm-model fits the true DM, and only --apply-dm changes the search', () => {
  const [plain, vetoOnly, applied] = [[], ['--dm-model', 'linear'], ['--apply-dm']].map((flags) =>
    search('--scan-only', ...flags),
  );
  expect(plain.dm.measured).toHaveLength(40);
  expect(plain.dm.model).toBeNull();
  expect(vetoOnly.dm.model.series).toHaveLength(2);
  expect(vetoOnly.sections).toEqual(plain.sections);
  const trueDm = Number(/^DM\s+(\S+)/m.exec(file('a.par').text)[1]);
  expect(applied.dm.model.series).toEqual([expect.closeTo(trueDm, 2)]);
  expect(applied.reasons.at(-1)).toMatch(/DM as a constant .* is taken off the ToAs/);
  expect(applied.sections[0].rounds).not.toEqual(plain.sections[0].rounds);
});

test('the set-up flags reach the section', () => {
  const flags = '--scan-only --noise f --sigma 2e-12 --threshold 7 --anti-glitch --to 58038';
  expect(search(...flags.split(' '))).toMatchObject({
    sections: [{ noise: 'f', sigma: 2e-12, threshold: 7, kind: 'anti-glitch', toas: 19 }],
    candidates: [],
  });
  const [{ start, track }] = search('--scan-only', '--thin', '3').sections;
  const gaps = track.mjd.map((mjd, i) => mjd - (track.mjd[i - 1] ?? start));
  expect(Math.min(...gaps)).toBeGreaterThan(3);
});

test('--average joins the ToAs of one band, and 0 keeps them all', () => {
  const observing = '--no-glitch --to 58040 --cadence 2 --freq 1400,1420'.split(' ');
  glitchscopeJson(['simulate', '--out', 'b', ...observing], { cwd });
  const averaged = (hours: string) =>
    glitchscopeJson(['search', 'b.par', 'b.tim', '--scan-only', '--average', hours], { cwd });
  expect(averaged('3')).toMatchObject({
    reasons: [expect.stringContaining('within 3 hours are averaged: 40 become 20')],
    sections: [{ toas: 20 }],
  });
  expect(averaged('0')).toMatchObject({ reasons: [], sections: [{ toas: 40 }] });
});

test('--sections gives a section for each range, which --from and --to can only trim', () => {
  const two = written('two.txt', '58000 58026\n58026 58080\n');
  expect(search('--scan-only', '--sections', two)).toMatchObject({
    sections: [{ toas: 13 }, { toas: 27 }],
    candidates: [{ section: 1 }],
  });
  const one = written('one.txt', '58020 58080\n');
  const trimmed = search('--scan-only', '--sections', one, '--from', '58000', '--to', '58060');
  expect(trimmed.sections).toMatchObject([{ toas: 20 }]);
});

test.each([
  [['--sections', 'far.txt'], /a.tim: with --sections, no section has enough/],
  [['--sections', 'far.txt', '--from', '58000'], /--from and --to leave none of the sections/],
  [['--thin', '100'], /a.tim: with --thin, no section has enough/],
  [['--dm-model', 'polynomial:50'], /more terms than 40 DM measurements/],
])('%j is bad input', (flags, message) => {
  written('far.txt', '50000 50100\n');
  const { status, stdout, stderr } = run(...FILES, ...flags);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr.trim().split('\n')).toEqual([expect.stringMatching(message)]);
});

describe('a project', () => {
  const dates = { before: 58039, after: 58041 };

  test('keeps its masks, its choice of vetoes and its verdict', () => {
    const path = project({
      maskRules: [{ quantity: 'mjd', to: 58010, reason: 'interference' }],
      vetoes: ['timing-noise'],
      reviews: [{ ...dates, verdict: 'reject', tags: ['clock'], notes: 'new maser' }],
    });
    const { sections, candidates } = glitchscopeJson(['search', path], { cwd });
    expect(sections).toMatchObject([{ toas: 35 }]);
    expect(candidates).toMatchObject([
      { status: 'passed', verdict: 'reject', tags: ['clock'], notes: 'new maser', deltaF: null },
    ]);
    expect(vetoNames(candidates[0])).toEqual(['timing-noise']);
    expect(run(path, '--verbose').stdout).toMatch(
      /masks 10 ToAs[^]*Verdict: rejected[^]*Notes: new maser/,
    );
  });

  test('has a vetoed candidate fitted if it is accepted, and flags go over its choices', () => {
    // A jump forced where there is no glitch.
    const mjd = SMALL_GLITCH.mjd - 20;
    const review = { before: mjd - 1, after: mjd + 1, verdict: 'accept', fit: { recovery: true } };
    const path = project({ setUps: [{ forcedMjds: [mjd] }], reviews: [review] });
    const flags = ['--recovery', 'no'];
    expect(glitchscopeJson(['search', path, ...flags], { cwd }).candidates).toMatchObject([
      { status: 'vetoed', verdict: 'accept', deltaF: interval, recovery: null },
      { status: 'passed', verdict: null },
    ]);
  });

  test('with no sections, or with one band left for a DM model, is bad input', () => {
    expect(run(project({ setUps: [] }))).toMatchObject({
      status: 2,
      stderr: 'error: the project has no sections\n',
    });
    const oneBand = project({ maskRules: [{ quantity: 'freqMhz', to: 1000, reason: '' }] });
    expect(run(oneBand, '--apply-dm')).toMatchObject({
      status: 2,
      stderr: 'error: a.tim: DM cannot be fitted with ToAs in only one band\n',
    });
  });
});
