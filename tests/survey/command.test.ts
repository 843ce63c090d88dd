import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { glitchscope, glitchscopeJson } from '../support/cli';
import { CLI, ROOT } from '../support/paths';
import { GLITCH, useSimulatedPulsars, writeTree } from '../support/surveys';

const withPulsars = useSimulatedPulsars();
const read = (...path: string[]) => readFileSync(join(...path), 'utf8');

/** Loaded into the workers: notes each pulsar that one is given, and fails on those it is told to. */
const SPY = `
const { parentPort } = require('node:worker_threads');
parentPort?.on('message', ({ request }) => {
  const name = request.files.par.name[0];
  require('node:fs').appendFileSync('searched', name);
  if (name === process.env.CRASH) process.exit(9);
  while (name === process.env.HANG);
});`;

function spyingEnv(cwd: string, faults = {}) {
  writeTree(cwd, { 'spy.cjs': SPY, searched: '' });
  return { NODE_OPTIONS: '--require ./spy.cjs', ...faults };
}

/** Runs a survey under --out, and gives the sound pulsars that it searched afresh. */
function searchedAfresh(cwd: string, ...flags: string[]) {
  glitchscopeJson(['survey', 'data', '--out', 'out', ...flags], { cwd, env: spyingEnv(cwd) });
  return [...read(cwd, 'searched').replace('d', '')].sort().join('');
}

describe('glitchscope survey', () => {
  test('gives what search gives, on any number of cores, and writes nothing', () => {
    const cwd = writeTree(withPulsars(), { 'data/lone.par': '' });
    const before = readdirSync(cwd, { recursive: true });
    const survey = glitchscopeJson(['survey', 'data', '--jobs', '2'], { cwd });
    expect(readdirSync(cwd, { recursive: true })).toEqual(before);
    expect(survey.unpaired).toEqual(['lone.par']);
    expect(survey.pulsars).toMatchObject([
      { par: 'a/a.par', error: null, candidates: [{ status: 'passed' }] },
      { par: 'b/b.par', error: null, candidates: [] },
      { par: 'c/c.par', error: null, candidates: [] },
      { par: 'd/d.par', error: expect.stringMatching(/^d\/d.tim, line 2: /), candidates: [] },
    ]);
    const { candidates } = survey.pulsars[0];
    expect(candidates[0].deltaF.value / GLITCH.deltaF).toBeCloseTo(1, 1);
    const alone = glitchscopeJson(['search', '-P', 'data/a/a.par', '-T', 'data/a/a.tim'], { cwd });
    expect(candidates).toEqual(alone.candidates);
    expect(glitchscopeJson(['survey', join(cwd, 'data'), '--jobs', '1'])).toEqual(survey);
  });

  test('gives what limits gives', () => {
    const cwd = withPulsars();
    const flags = ['--trials', '16', '--seed', '3'];
    const [{ limits }] = glitchscopeJson(['survey', 'data/b', ...flags], { cwd }).pulsars;
    const files = ['-P', 'data/b/b.par', '-T', 'data/b/b.tim'];
    const { sections, medianFractional } = glitchscopeJson(['limits', ...files, ...flags], { cwd });
    expect(medianFractional).toBeGreaterThan(0);
    expect(limits).toMatchObject({ sections, medianFractional });
  });

  test('goes on after a worker crashes or runs for too long', () => {
    const cwd = withPulsars();
    const run = (faults: object, ...flags: string[]) =>
      glitchscopeJson(['survey', 'data', '--jobs', '1', '--out', 'out', ...flags], {
        cwd,
        env: spyingEnv(cwd, faults),
      }).pulsars.map(({ error }: { error: string | null }) => error);
    const bad = expect.stringContaining('line 2');
    expect(run({ CRASH: 'b' })).toEqual([null, expect.stringContaining('exit code 9'), null, bad]);
    const late = 'b/b.tim: its search was stopped at the time limit of 0.5 s';
    expect(run({ HANG: 'b' }, '--timeout', '0.5').slice(0, 3)).toEqual([null, late, null]);
    expect(run({})).toEqual([null, null, null, bad]);
  });

  test.each([
    [['nowhere'], 'nowhere: no such file or folder'],
    [['data/a/a.par'], 'this is not a folder'],
    [['empty'], 'empty: there are no .par and .tim files'],
    [['data', '--clock-dir', 'nowhere'], 'nowhere: no such file or folder'],
    [['data', '--out', 'data/a/a.par'], 'a file is in the way'],
    [['data', '--shard', '0/2'], 'I from 1 to N'],
    [['data', '--merge'], '--merge needs --out'],
  ])('refuses %j', (args, message) => {
    const cwd = writeTree(withPulsars(), { 'empty/notes.txt': '' });
    const { status, stdout, stderr } = glitchscope(['survey', ...args], { cwd });
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toContain(message);
  });
});

describe('under --out', () => {
  test('writes the table, and projects that give the same candidates', () => {
    const cwd = withPulsars();
    const { stdout } = glitchscope(['survey', 'data', '--out', 'out'], { cwd });
    expect(stdout).toMatch(/passed +58030\.5\d[^]*d failed: [^]*4 pulsars: 1 candidate/);
    const [first] = JSON.parse(read(cwd, 'out/survey.json')).pulsars;
    const [columns, ...rows] = read(cwd, 'out/survey.csv')
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    const column = (name: string) => rows.map((row) => row[columns.indexOf(name)]);
    expect(column('status')).toEqual(['passed', 'quiet', 'quiet', 'failed']);
    expect(Number(column('delta_f_hz')[0])).toBe(first.candidates[0].deltaF.value);
    expect(read(cwd, 'out/survey.html')).toContain(`href="${first.project}"`);
    const { candidates } = glitchscopeJson(['search', join('out', first.project)], { cwd });
    expect(candidates).toMatchObject(first.candidates);
  });

  test('searches again only what has changed', () => {
    const cwd = withPulsars();
    const clock = (site: string) => `# UTC(${site}) UTC\n57000 0\n59000 0\n`;
    writeTree(cwd, {
      'data/b/part.tim': read(cwd, 'data/b/b.tim'),
      'data/b/b.tim': 'FORMAT 1\nINCLUDE part.tim\n',
      'clock/pks.clk': clock('PKS'),
      'clock/gbt.clk': clock('GBT'),
    });
    const again = (...flags: string[]) => searchedAfresh(cwd, '--clock-dir', 'clock', ...flags);
    expect(again()).toBe('abc');
    const table = read(cwd, 'out/survey.json');
    appendFileSync(join(cwd, 'clock/gbt.clk'), '59100 0\n');
    appendFileSync(join(cwd, 'data/b/part.tim'), '# Nothing that is read\n');
    expect(again('--jobs', '1')).toBe('');
    expect(read(cwd, 'out/survey.json')).toBe(table);

    appendFileSync(join(cwd, 'data/b/part.tim'), ' late 635 58061.5 50 hob\n');
    appendFileSync(join(cwd, 'clock/pks.clk'), '59100 0\n');
    expect(again()).toBe('bc');
    expect(again('--threshold', '5')).toBe('abc');
    const ephemeris = readFileSync(join(ROOT, 'resources/de405.bsp'));
    writeFileSync(join(cwd, 'other.bsp'), Buffer.concat([ephemeris, Buffer.alloc(1024)]));
    expect(again('--threshold', '5', '--ephemeris', 'other.bsp')).toBe('abc');
  });

  test('takes up a run that was killed', async () => {
    const cwd = withPulsars();
    const env = { ...process.env, TEMPO2: '', ...spyingEnv(cwd, { HANG: 'b' }) };
    const args = [CLI, 'survey', 'data', '--out', 'out', '--jobs', '2'];
    const child = spawn(process.execPath, args, { cwd, env, stdio: 'ignore' });
    onTestFinished(() => void child.kill('SIGKILL'));
    const state = join(cwd, 'out/state');
    const kept = () => readdirSync(state).filter((name) => name.endsWith('.json')).length;
    await expect.poll(kept, { timeout: 120_000 }).toBe(2);
    child.kill('SIGKILL');
    await once(child, 'exit');
    expect(existsSync(join(cwd, 'out/survey.json'))).toBe(false);
    expect(searchedAfresh(cwd)).toBe('b');
  });
});
