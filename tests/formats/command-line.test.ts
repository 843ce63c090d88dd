// What only real files, pipes and devices can show.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LIMITS } from '#shared/formats/limits';
import { withFile } from '../../src-main/files/read';
import { glitchscope, glitchscopeJson, scratchFolder } from '../support/cli';
import { describeNeeding, onWindows } from '../support/needs';
import { CLI, ROOT } from '../support/paths';
import { PAR, TIM } from '../support/samples';

const FILES = ['-P', 'a.par', '-T', 'a.tim'];
const CLEAN = { 'a.par': PAR, 'a.tim': TIM };

function expectRefusal(
  { status, stderr }: { status: number | null; stderr: string },
  message: RegExp,
) {
  expect(stderr.trim().split('\n')).toEqual([expect.stringMatching(message)]);
  expect(status).toBe(2);
}

test('paths with spaces, accents, quotes and backslashes give the clean result', () => {
  const cwd = scratchFolder({
    ...CLEAN,
    'Nançay 1.par': Buffer.from(`\ufeff${PAR}`, 'utf16le'),
    'all toas.tim': Buffer.from('include "année 1\\b é.tim" # été\r\n', 'latin1'),
  });
  mkdirSync(join(cwd, 'année 1'));
  writeFileSync(join(cwd, 'année 1', 'b é.tim'), TIM);
  expect(glitchscopeJson(['toas', '-P', 'Nançay 1.par', '-T', 'all toas.tim'], { cwd })).toEqual(
    glitchscopeJson(['toas', ...FILES], { cwd }),
  );
});

test("unsorted and repeated ToAs give the clean file's search", () => {
  const cwd = scratchFolder();
  glitchscopeJson(['simulate', '--out', 'a', '--to', '58060', '--glitch', '58030.5,8e-8'], { cwd });
  const search = () => glitchscopeJson(['search', ...FILES, '--scan-only'], { cwd });
  const clean = search();
  const rows = readFileSync(join(cwd, 'a.tim'), 'utf8').split('\n');
  writeFileSync(join(cwd, 'a.tim'), [...rows.toReversed(), ...rows.slice(20, 40)].join('\n'));
  expect(clean.candidates).toHaveLength(1);
  const { before, after, lnK } = clean.candidates[0];
  expect(search().candidates).toMatchObject([{ before, after, lnK: expect.closeTo(lnK, 2) }]);
});

test('a long output is whole, and the same on disk as on standard output', () => {
  const cwd = scratchFolder();
  const printed = glitchscopeJson(['toas', '--example', '--fit', '--out', 'new/folder'], { cwd });
  expect(JSON.parse(readFileSync(join(cwd, 'new/folder/toas.json'), 'utf8'))).toEqual(printed);
  const rows = glitchscope(['toas', '--example']).stdout.match(/^\d{5}\.\d+/gm);
  expect(rows).toHaveLength(printed.toas.length);
  expect(printed.fit.degreesOfFreedom).toBe(printed.toas.length - 4);
});

test.each([
  [{ 'a.par': '' }, [], /a.par: the par file is empty/],
  [{ 'a.tim': '' }, [], /a.tim: the tim file holds no ToAs/],
  [{ 'a.tim': new Uint8Array([137, 80, 78, 71, 0, 0]) }, [], /a.tim: this is a binary file/],
  [{ 'a.par': TIM, 'a.tim': PAR }, [], /a.par, line 2: .*swapped/],
  [{ 'a.tim': `${TIM}INCLUDE .` }, [], /a.tim, line 5: cannot include ".": .*not a file/],
  [{ 'a.tim': TIM.replace('57010', '77010') }, [], /a.tim, line 3: .*outside the ephemeris/],
  [{}, ['--fit'], /a.tim: .*needs 5 ToAs or more/],
  [{}, ['--out', 'a.par'], /a.par: a file is in the way/],
  [{}, ['--par', '.'], /this is a folder/],
  [
    { 'cut.bsp': readFileSync(join(ROOT, 'resources/de405.bsp')).subarray(0, 1e6) },
    ['--ephemeris', 'cut.bsp'],
    /cut.bsp: the ephemeris is cut short/,
  ],
  [
    { 'hob2utc.clk': '# UTC(hob) UTC\n50000 1e-06\n60000 2e-06\n60001 3e-0' },
    ['--clock-dir', '.'],
    /hob2utc.clk, line 4: .*cut short/,
  ],
  [
    { 'observatories.dat': '1 2 x A a' },
    ['--clock-dir', '.'],
    /observatories.dat, line 1: Z is "x"/,
  ],
])('broken input %#', (files, args, message) => {
  const cwd = scratchFolder({ ...CLEAN, ...files });
  const result = glitchscope(['toas', ...FILES, '--json', ...args], { cwd });
  expectRefusal(result, message);
  expect(result.stdout).toBe('');
});

// NTFS would give the hole its room.
test.skipIf(onWindows)('a file that is too large is refused', () => {
  const cwd = scratchFolder(CLEAN);
  // Far more than could be read, and all of it a hole that takes no room on the disk.
  truncateSync(join(cwd, 'a.tim'), 20 * LIMITS.textBytes);
  expectRefusal(glitchscope(['toas', ...FILES], { cwd }), /a.tim: the file is over 500 MB/);
});

test.each([
  ['ENOSPC', 'the disk is full'],
  ['EROFS', 'the disk is read-only'],
  ['EACCES', 'permission is denied'],
])('%s is put in plain words', async (code, cause) => {
  const refuse = () => Promise.reject(Object.assign(new Error(code), { code }));
  await expect(withFile('out', refuse)).rejects.toThrow(`out: ${cause}`);
});

describeNeeding(existsSync('/dev/full') ? null : 'Linux', 'pipes and a full disk', () => {
  const inShell = (script: string) =>
    spawnSync('bash', ['-c', `set -o pipefail; ${script}`, process.execPath, CLI], {
      cwd: scratchFolder(CLEAN),
      env: { ...process.env, TEMPO2: '' },
      encoding: 'utf8',
    });

  test('files can come through pipes', () => {
    const { stdout } = inShell('"$0" "$1" toas -P <(cat a.par) -T <(cat a.tim) --json');
    expect(JSON.parse(stdout).toas).toHaveLength(3);
  });

  test('a reader that stops early is no error', () => {
    expect(inShell('"$0" "$1" toas --example --json | head -c 1')).toMatchObject({
      status: 0,
      stdout: '{',
      stderr: '',
    });
  });

  test.each(['--json', ''])('a full disk under standard output, with "%s"', (flag) => {
    const result = inShell(`"$0" "$1" toas --example ${flag} >/dev/full`);
    expectRefusal(result, /standard output: the disk is full/);
  });
});
