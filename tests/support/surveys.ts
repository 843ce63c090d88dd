import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { glitchscope, scratchFolder } from './cli';

export const GLITCH = { mjd: 58030.5, deltaF: 3e-7 };
export const HOSTILE_NAME = '=1+1<img/src=x>';
const BAD_TIM = 'FORMAT 1\nfoo 835 abc 1 hob\n';

export function writeTree(folder: string, files: Record<string, string>) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

/**
 * Simulates a/a (a glitch), b/b and c/c (quiet) once for a file of tests. Gives the means to make a
 * scratch folder with a copy of them in data/, beside d/d, whose tim file is bad.
 */
export function useSimulatedPulsars() {
  let made: string;
  beforeAll(() => {
    made = mkdtempSync(join(tmpdir(), 'glitchscope-'));
    for (const [seed, name] of ['a', 'b', 'c'].entries()) {
      const truth = seed === 0 ? ['--glitch', `${GLITCH.mjd},${GLITCH.deltaF}`] : ['--no-glitch'];
      const flags = [
        '--to',
        '58060',
        '--seed',
        `${seed + 1}`,
        '--site',
        name === 'c' ? 'pks' : 'hob',
      ];
      const { status } = glitchscope([
        'simulate',
        '--out',
        join(made, name, name),
        ...truth,
        ...flags,
      ]);
      expect(status).toBe(0);
    }
    writeTree(made, { 'd/d.tim': BAD_TIM });
    cpSync(join(made, 'a/a.par'), join(made, 'd/d.par'));
  });
  afterAll(() => rmSync(made, { recursive: true }));
  return () => {
    const cwd = scratchFolder();
    cpSync(made, join(cwd, 'data'), { recursive: true });
    return cwd;
  };
}
