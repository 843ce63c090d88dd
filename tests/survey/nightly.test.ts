import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { glitchscope, glitchscopeJson, scratchFolder } from '../support/cli';
import { countAfter, mjdOf, withoutNewest } from '../support/nights';
import { PAR, simulatedTim } from '../support/simulated';
import { writeTree } from '../support/surveys';

const GLITCH_MJD = 58040.6;
const SURVEY = ['survey', 'data', '--out', 'out', '--jobs', '1'];
const PROJECT = 'out/projects/a.glitchscope';

let tim: string;
beforeAll(async () => void (tim = await simulatedTim({ spansMjd: [[58000, 58056]] })));

/** The folder as it is when so many ToAs follow the glitch. */
const observed = (cwd: string, since: number) =>
  writeTree(cwd, {
    'data/a.par': PAR,
    'data/a.tim': withoutNewest(tim, countAfter(tim, GLITCH_MJD) - since),
  });
const read = (cwd: string, path: string) => readFileSync(join(cwd, path), 'utf8');
const survey = (cwd: string, ...flags: string[]) => glitchscopeJson([...SURVEY, ...flags], { cwd });

function said(cwd: string, ...flags: string[]) {
  const { status, stdout, stderr } = glitchscope([...SURVEY, '--changes-only', ...flags], { cwd });
  expect(status).toBe(0);
  return stdout + stderr;
}

function edit(cwd: string, change: (project) => void) {
  const project = JSON.parse(read(cwd, PROJECT));
  change(project);
  writeFileSync(join(cwd, PROJECT), JSON.stringify(project));
}

describe('night after night', () => {
  test('each change is told once, and a quiet night prints nothing', () => {
    const cwd = writeTree(observed(scratchFolder(), -1), { 'data/lone.par': '' });
    expect(said(cwd)).toBe('');
    expect(said(observed(cwd, 0), '--json')).toBe('');
    expect(JSON.parse(read(cwd, 'out/survey.json')).pulsars[0].extendedFrom).toBeGreaterThan(0);
    expect(said(observed(cwd, 1))).toMatch(/^Vela-simulated, newest ToAs: The newest ToA.*\n$/);
    expect(read(cwd, 'out/survey.html')).toMatch(
      /Newest ToAs[^]*<svg[^]*<table>[^]*quiet till now/,
    );
    expect(said(cwd)).toBe('');

    // A shard does not use a change up.
    expect(said(observed(cwd, 3), '--shard', '1/1')).toBe('');
    const { stdout } = glitchscope([...SURVEY, '--merge'], { cwd });
    expect(stdout).toMatch(/^Changes since the last run\n.*new candidate: A doubted glitch/);
    const [change] = JSON.parse(read(cwd, 'out/survey.json')).changes;
    expect(change.before).toBeLessThan(GLITCH_MJD);
    expect(change.observeBy).toBeGreaterThan(GLITCH_MJD + 3);
    expect(change.deltaF / 1e-7).toBeCloseTo(1, 0.5);
    expect(survey(observed(cwd, 4)).changes).toEqual([]);
  });

  test('--changes-only needs --out', () => {
    const cwd = observed(scratchFolder(), 0);
    const { status, stderr } = glitchscope(['survey', 'data', '--changes-only'], { cwd });
    expect([status, stderr]).toEqual([2, expect.stringContaining('needs --out')]);
  });

  test('what the first release left is read: its table for changes, and its state for edits', () => {
    const cwd = observed(scratchFolder(), 0);
    const [{ notices, marginal, ...row }] = survey(cwd).pulsars;
    expect([notices, marginal]).toEqual([[], []]);
    const state = `out/state/${readdirSync(join(cwd, 'out/state'))[0]}`;
    const { clocks, projectDigest } = JSON.parse(read(cwd, state));
    writeTree(cwd, {
      [state]: JSON.stringify({ stamp: 'of another build', clocks, projectDigest, row }),
      'out/survey.json': JSON.stringify({ pulsars: [row], unpaired: [], warnings: [] }),
    });
    rmSync(join(cwd, 'out/reported.json'));
    writeTree(observed(cwd, 6), { 'data/a.par': `${PAR}# Refitted\n` });
    expect(survey(cwd).changes).toMatchObject([{ code: 'new-candidate' }]);
    expect(read(cwd, PROJECT)).toContain('# Refitted');
  });
});

describe('an edited project', () => {
  test('takes the new ToAs, keeps its choices, and gives the row that search gives', () => {
    const cwd = observed(scratchFolder(), 12);
    const [{ before, after }] = survey(cwd).pulsars[0].candidates;
    const siteMjd = tim
      .split('\n')
      .map(mjdOf)
      .find((mjd) => mjd > GLITCH_MJD);
    const choices = {
      notes: 'Mine',
      masks: [{ siteMjd, freqMhz: 1400, reason: 'RFI' }],
      pins: { glitches: [{ mjd: 58020.5 }] },
      reviews: [{ before, after, verdict: 'reject' }],
    };
    const setUps = [{ fromMjd: 58010, toMjd: 58054, uncut: true, spin: 'fitted' }];
    edit(cwd, (project) => Object.assign(project, choices, { setUps }));
    const { pulsars, changes } = survey(observed(cwd, 15));

    const project = JSON.parse(read(cwd, PROJECT));
    expect(project).toMatchObject(choices);
    expect(project.source.tims[0].text).toBe(read(cwd, 'data/a.tim'));
    const [{ start, end, toas }] = pulsars[0].sections;
    // One a day, but for the one that is masked.
    expect([start, end, toas].map(Math.floor)).toEqual([58010, 58055, 45]);
    expect(pulsars[0].candidates).toEqual(glitchscopeJson(['search', PROJECT], { cwd }).candidates);
    expect(pulsars[0].candidates).toMatchObject([{ foundBy: 'hand' }, { verdict: 'reject' }]);
    expect(changes.map(({ code }) => code)).not.toContain('lost-candidate');

    // It is still the user's after the survey has written to it, and an edit alone is taken up.
    expect(glitchscope(SURVEY, { cwd }).stderr).toContain('Skipped 1 unchanged');
    edit(cwd, (own) => (own.pins = {}));
    expect(survey(cwd).pulsars[0].candidates).toHaveLength(1);
    expect(JSON.parse(read(cwd, PROJECT)).notes).toBe('Mine');
  });

  test('loses neither a par file nor ToAs of its own, and is left alone if damaged', () => {
    const cwd = observed(scratchFolder(), -9);
    survey(cwd);
    edit(cwd, (project) => (project.notes = 'Mine'));
    writeTree(observed(cwd, -8), { 'data/a.par': `${PAR}# Theirs\n` });
    expect(survey(cwd).pulsars[0].warnings.join()).not.toContain('projects/');
    expect(read(cwd, PROJECT)).toContain('# Theirs');

    edit(cwd, ({ source }) => {
      source.par.text += '# My fit\n';
      source.tims[0].text += '# My ToA\n';
    });
    const mine = read(cwd, PROJECT);
    const warnings = survey(observed(cwd, -7)).pulsars[0].warnings.join('\n');
    expect(warnings).toContain('has a par file of its own');
    expect(read(cwd, PROJECT)).toContain('# My fit');
    expect(read(cwd, `out/${/kept as it was in (.*)\./.exec(warnings)[1]}`)).toBe(mine);

    writeFileSync(join(cwd, PROJECT), mine.slice(0, 99));
    expect(said(observed(cwd, -6))).toMatch(/failed: projects\/a.glitchscope.*cut short/);
    expect(read(cwd, PROJECT)).toBe(mine.slice(0, 99));
  });
});

test('the population is written for the survey, and for a pulsar while it has several glitches', async () => {
  const glitches = [58015.5, 58030.5, 58050.5].map((mjd) => ({
    mjd,
    deltaFp: 1e-7,
    deltaFdotp: 0,
    deltaFd: 0,
    tauDays: null,
  }));
  const text = await simulatedTim({ spansMjd: [[58000, 58060]], glitches });
  const cwd = writeTree(scratchFolder(), { 'data/a.par': PAR, 'data/a.tim': text });
  survey(cwd);
  const waits = read(cwd, 'out/population/pulsars/a-waiting-times.csv').trim().split('\n');
  expect(waits.slice(1).map((line) => Math.round(Number(line.split(',')[4])))).toEqual([15, 20]);
  expect(read(cwd, 'out/population/survey-cumulative.svg')).toContain('3 glitches');
  survey(cwd, '--to', '58025');
  expect(existsSync(join(cwd, 'out/population/pulsars/a-sizes.svg'))).toBe(false);
});
