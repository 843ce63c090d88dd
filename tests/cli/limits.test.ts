import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { sum } from '#shared/base/numbers';
import { casePath } from '../support/cases';
import { glitchscope, glitchscopeJson, scratchFolder } from '../support/cli';
import { describeWithShared, onWindows } from '../support/needs';
import { CLI } from '../support/paths';

const own = (file: string) => casePath('vela-quiet', file);
const FILES = ['--par', own('case.par'), '--tim', own('case.tim')];
const LIMITS = ['limits', ...FILES, '--ini', own('case.ini')];
const read = (...path: string[]) => readFileSync(join(...path), 'utf8');
const trialsIn = (curve: { trials: number }[]) => sum(curve.map(({ trials }) => trials));

/** A folder to work in, and the command for three sections. */
function threeSections() {
  const cwd = scratchFolder({ 'sections.txt': '57100 57230\n57150 57270\n57180 57300\n' });
  return { cwd, args: [...LIMITS, '--sections', 'sections.txt', '--trials', '40'] };
}

describeWithShared('glitchscope limits', () => {
  test('gives the same answer on one core and two, another for another seed, and writes nothing', () => {
    const { cwd, args } = threeSections();
    const run = (...more: string[]) => glitchscopeJson([...args, '--red-noise', ...more], { cwd });
    const one = run('--jobs', '1');
    expect(run('--jobs', '2')).toEqual(one);
    expect(run('--seed', '2').sections).not.toEqual(one.sections);
    expect(readdirSync(cwd)).toEqual(['sections.txt']);
    const fractions: number[] = [];
    for (const { curve, deltaF90, fractional } of one.sections) {
      expect(trialsIn(curve)).toBe(40);
      expect(deltaF90.value / fractional).toBeCloseTo(11.19, 1);
      expect(deltaF90.low < deltaF90.value && deltaF90.value < deltaF90.high).toBe(true);
      fractions.push(fractional);
    }
    expect(one).toMatchObject({
      pulsar: 'J0835-4510',
      redNoise: 'fitted',
      medianFractional: fractions.sort((a, b) => a - b)[1],
    });
  });

  // Windows cannot send a signal that a process can catch.
  test.skipIf(onWindows)('stops at Ctrl-C, and goes on from there to the same answer', async () => {
    const out = scratchFolder();
    const args = [...LIMITS, '--trials', '1200', '--jobs', '1'];
    const child = spawn(process.execPath, [CLI, ...args, '--out', out]);
    onTestFinished(() => void child.kill());
    const folder = join(out, 'checkpoints');
    const kept = () => readdirSync(folder).filter((name) => name.endsWith('.json'));
    await vi.waitFor(() => expect(kept()).toHaveLength(1), { timeout: 60_000, interval: 10 });
    const path = join(folder, kept()[0]);
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([130, null]);
    expect(readdirSync(folder)).toHaveLength(1);
    expect(existsSync(join(out, 'limits.json'))).toBe(false);
    expect(trialsIn(JSON.parse(read(path)))).toBeLessThan(1200);

    const whole = glitchscopeJson(args);
    expect(glitchscopeJson([...args, '--out', out])).toEqual(whole);
    // What a checkpoint holds is taken as it is, and not run again.
    const marked = [{ deltaF: 3e-8, trials: 1200, detected: 1080 }];
    writeFileSync(path, JSON.stringify(marked));
    expect(glitchscopeJson([...args, '--out', out]).sections[0].curve).toEqual(marked);
  });

  test('merges shards to the files that one machine writes, and names one that is missing', () => {
    const { cwd, args } = threeSections();
    const run = (out: string, ...more: string[]) =>
      glitchscope([...args, '--cadences', '7,10', '--out', out, ...more], { cwd });
    expect(run('whole').stdout).toMatch(
      /Section 3 at other cadences[^]*median Δf90\/f of 3 sections/,
    );
    expect(run('parts', '--shard', '1/2').stdout).toMatch(/^ +1 {2}57.*\n +3 {2}57/m);
    expect(run('parts', '--merge')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('shard 2/2 is missing'),
    });
    run('parts', '--shard', '2/2');
    expect(run('parts', '--merge').status).toBe(0);
    const names = readdirSync(join(cwd, 'whole')).filter((name) => name.includes('.'));
    expect(names).toEqual(
      expect.arrayContaining([
        'limits.json',
        'limits.csv',
        'cadence.svg',
        'section3_detection-curve.svg',
      ]),
    );
    for (const name of names) {
      expect(read(cwd, 'parts', name), name).toBe(read(cwd, 'whole', name));
      expect(read(cwd, 'whole', name), name).not.toMatch(/NaN|undefined/);
    }
  });

  test("follows an ini file's [ul], and writes its results file", () => {
    const ul =
      '\n[ul]\nglitch_min = -8.5\nglitch_max = -7.5\nsigmoid_points = 5\nnum_realisations = 20\nresults = ul/found.txt\n';
    const cwd = scratchFolder({ 'a.ini': read(own('case.ini')) + ul });
    const [{ curve, deltaF90 }] = glitchscopeJson(['limits', ...FILES, '-I', 'a.ini'], {
      cwd,
    }).sections;
    const sizes = [-8.5, -8.25, -8, -7.75, -7.5].map((power) => expect.closeTo(10 ** power, 18));
    expect(curve).toMatchObject(sizes.map((deltaF) => ({ deltaF, trials: 20 })));
    const lines = read(cwd, 'ul/found.txt').trim().split('\n');
    expect(lines.map((line) => line.split(' ').map(Number))).toEqual([
      ...sizes.map((deltaF, i) => [deltaF, curve[i].detected / 20]),
      [deltaF90.value],
    ]);
  });

  test('gives a lower limit at a lower confidence, and a higher one if steps decay', () => {
    const limit = (...more: string[]) =>
      glitchscopeJson([...LIMITS, '--trials', '160', ...more]).sections[0].deltaF90;
    const usual = limit();
    expect(limit('--confidence', '50%').high).toBeLessThan(usual.low);
    expect(limit('--recovery-fraction', '0.8', '--recovery-tau', '2').low).toBeGreaterThan(
      usual.high,
    );
  });

  test.each([
    ['--trials 0', /whole number from 8/],
    ['--confidence 1.5', /from 0.5 to 0.99/],
    ['--red-log-a -10', /give both --red-log-a and --red-beta/],
    ['--red-noise-from par', /no TNRedAmp/],
    ['--cadences 100', /100 d gives the section 3 ToAs/],
    ['--cadence-section 2', /from 1 to 1/],
  ])('refuses %s', (flags, cause) => {
    const { status, stderr } = glitchscope([...LIMITS, ...flags.split(' ')]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(cause)]);
  });
});

describeWithShared('glitchscope search --false-alarms', () => {
  test('finds that noise often gives a ln K that only a low threshold lets through', () => {
    const args = ['search', ...LIMITS.slice(1), '--scan-only', '--threshold', '-3.2'];
    expect(glitchscopeJson(args).candidates[0].falseAlarm).toBeUndefined();
    const [{ falseAlarm }] = glitchscopeJson([...args, '--false-alarms', '100']).candidates;
    expect(falseAlarm).toMatchObject({ trials: 100, probability: falseAlarm.exceeded / 100 });
    expect(falseAlarm.probability).toBeGreaterThan(0.2);
  });
});
