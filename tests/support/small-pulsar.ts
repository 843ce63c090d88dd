import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { glitchscopeJson } from './cli';

export const SMALL_GLITCH = { mjd: 58040.5, deltaF: 5e-8 };

/** A folder with a.par and a.tim: 40 observations in two bands, which take a second to search. */
export function smallPulsar() {
  const cwd = mkdtempSync(join(tmpdir(), 'glitchscope-small-'));
  beforeAll(() => {
    const observing = ['--to', '58080', '--cadence', '2', '--freq', '635,1400'];
    const glitch = `${SMALL_GLITCH.mjd},${SMALL_GLITCH.deltaF}`;
    glitchscopeJson(['simulate', '--out', 'a', ...observing, '--glitch', glitch], { cwd });
  });
  afterAll(() => rmSync(cwd, { recursive: true, force: true }));
  return { cwd, file: (name: string) => ({ name, text: readFileSync(join(cwd, name), 'utf8') }) };
}
