import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { glitchscopeJson } from '../support/cli';

/** A folder in which `simulate` has made a.par and a.tim with these flags, for a suite. */
export function simulatedFiles(flags: string) {
  const cwd = mkdtempSync(join(tmpdir(), 'glitchscope-simulated-'));
  beforeAll(() => void glitchscopeJson(['simulate', '--out', 'a', ...flags.split(' ')], { cwd }));
  afterAll(() => rmSync(cwd, { recursive: true, force: true }));
  const read = (name: string) => readFileSync(join(cwd, name), 'utf8');
  const keyOf = (line: string) => line.split(/\s+/)[0];
  return {
    cwd,
    read,
    /** The true value of a parameter. */
    valueOf: (key: string) =>
      read('a.par')
        .split('\n')
        .find((line) => keyOf(line) === key)
        .split(/\s+/)[1],
    /** Writes a.par under another name, with these lines in place of those with their keys. */
    withLines(name: string, lines: string[]) {
      const kept = read('a.par')
        .split('\n')
        .filter((line) => !lines.map(keyOf).includes(keyOf(line)));
      writeFileSync(join(cwd, name), [...kept, ...lines, ''].join('\n'));
    },
  };
}
