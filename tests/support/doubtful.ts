import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { glitchscopeJson } from './cli';

const NOISY =
  '--f0 30 --f1 -3.8e-10 --from 55000 --to 56120 --cadence 14 --error-us 60 --sigma 4e-17';

/**
 * Simulates two pulsars in a folder. `noisy` has a glitch in noise that may hide a turn. `clock` has a
 * clear glitch, and before it a step of 1 ms in the clock after MJD 58024.
 */
export function simulateDoubtful(cwd: string) {
  const simulate = (flags: string) => glitchscopeJson(['simulate', ...flags.split(' ')], { cwd });
  simulate(`--out noisy ${NOISY} --glitch 55560,4e-6 --seed 2`);
  simulate('--out clock --to 58080 --glitch 58055.5,3e-7');
  const path = join(cwd, 'clock.tim');
  writeFileSync(path, readFileSync(path, 'utf8').replace(/^.* 58025\./m, 'TIME 0.001\n$&'));
  return cwd;
}
