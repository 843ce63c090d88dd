import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '#shared/base/random';
import { glitchscopeJson } from './cli';
import { filesFor, step } from './population';
import { displaced, whiteMember } from './solved';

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

/** Writes `lost`, whose glitch is among 20 ToAs of random phase, from MJD 55035 on. */
export function simulateLost(cwd: string) {
  const random = seededRandom(3);
  const member = displaced(whiteMember(3, 90), (i) =>
    i >= 35 && i < 55 ? random.uniform(0, 1) : 0,
  );
  const { par, tim } = filesFor(member, [step(55045, 3e-6)]);
  writeFileSync(join(cwd, 'lost.par'), par);
  writeFileSync(join(cwd, 'lost.tim'), tim);
  return cwd;
}

/** The comments of a par file that Glitchscope has marked as its own, run together. */
export const remarksIn = (par: string) =>
  [...par.matchAll(/^# Glitchscope: +(.*)/gm)].map(([, text]) => text).join(' ');
