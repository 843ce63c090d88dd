// What one more ToA on every pulsar costs, against the first run. NIGHT_SETS may name another folder
// laid out as UTMOST's is, and NIGHT_CLOCKS its clock files.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Survey } from '#shared/survey/row';
import { withoutNewest } from '../tests/support/nights';
import { CLOCK_DIR, SHARED } from '../tests/support/paths';
import { report, runCli, verdict } from './measure';

const PULSARS = 343;
const MOST_SHARE = 1 / 5;
const { NIGHT_SETS = join(SHARED, 'data/utmost'), NIGHT_CLOCKS = CLOCK_DIR } = process.env;

/** Where there are too few sets, each is used again as it was a night earlier. */
function writePulsars(folder: string, toCome: number): void {
  const stems = readdirSync(NIGHT_SETS)
    .map((name) => join(NIGHT_SETS, name, name))
    .filter((stem) => existsSync(`${stem}.par`));
  mkdirSync(folder, { recursive: true });
  for (let n = 0; n < PULSARS; n++) {
    const read = (ending: string): string =>
      readFileSync(`${stems[n % stems.length]}.${ending}`, 'utf8');
    const earlier = Math.floor(n / stems.length);
    writeFileSync(join(folder, `${n}.par`), read('par'));
    writeFileSync(join(folder, `${n}.tim`), withoutNewest(read('tim'), toCome + earlier));
  }
}

function surveyed(scratch: string, toCome: number): Survey & { seconds: number } {
  const [data, out] = ['data', 'out'].map((name) => join(scratch, name));
  writePulsars(data, toCome);
  const started = performance.now();
  const run = runCli('survey', data, '--out', out, '--clock-dir', NIGHT_CLOCKS);
  return { ...(run as typeof run & Survey), seconds: (performance.now() - started) / 1000 };
}

export function benchNight(): void {
  const scratch = mkdtempSync(join(tmpdir(), 'glitchscope-night-'));
  try {
    const [first, night] = [1, 0].map((toCome) => surveyed(scratch, toCome));
    report(
      `A survey of ${first.pulsars.length} pulsars under --out: the whole process, once`,
      ['run<', 'wall (s)', 'only extended', 'changes'],
      [first, night].map(({ seconds, pulsars, changes = [] }, i) => [
        i === 0 ? 'the first' : 'one more ToA on each',
        seconds.toFixed(1),
        `${pulsars.filter(({ extendedFrom }) => extendedFrom).length}`,
        `${changes.length}`,
      ]),
    );
    const share = night.seconds / first.seconds;
    console.log(
      `\nThe night takes ${share.toFixed(3)} of the first run (under a fifth: ${verdict(share < MOST_SHARE)}).`,
    );
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
