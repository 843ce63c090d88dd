import { spawnSync } from 'node:child_process';
import {
  appendFileSync,
  mkdtempSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { velaLikePar } from '#shared/simulate/simulate';
import { median, tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { grouped } from '#shared/base/wording';
import { LIMITS } from '#shared/formats/limits';
import { CLI } from '../tests/support/paths';
import { report, verdict } from './measure';

const FIRST_MJD = 45000;
const DAYS = 5000;
const RUNS = 3;
const REPORT_USE = `data:text/javascript,process.on('exit', () =>
  console.error('used', JSON.stringify(process.resourceUsage())))`;

interface Use {
  cpuSeconds: number;
  peakMb: number;
}

/** Raw ToAs in two bands. Three of the six flags differ in every row, which costs the most. */
function writeTim(path: string, count: number, flagged: boolean): string {
  const random = seededRandom(1);
  const perDay = Math.ceil(count / DAYS);
  writeFileSync(path, 'FORMAT 1\n');
  for (let day = 0; day * perDay < count; day++) {
    const rows = tabulate(Math.min(perDay, count - day * perDay), (i) => {
      const mjd = `${FIRST_MJD + day}${(0.3 + (0.4 * (i + random.uniform(0, 1))) / perDay).toFixed(15).slice(1)}`;
      const [errorUs, snr, seconds] = tabulate(3, () => random.uniform(20, 120).toFixed(2));
      const flags = ` -fe band${i % 2} -be DFB -bw 4.0 -snr ${snr} -tobs ${seconds} -pn ${day * 967_680 + i}`;
      return ` vela_${day}_${i}.ar ${i % 2 ? 635 : 950} ${mjd} ${errorUs} hob${flagged ? flags : ''}\n`;
    });
    appendFileSync(path, rows.join(''));
  }
  return path;
}

/** The whole process, with its output thrown away. */
function useOf(par: string, tim: string, expectedStatus: number, ...more: string[]): Use {
  const command = ['--import', REPORT_USE, CLI, 'toas', '-P', par, '-T', tim, '--json', ...more];
  const { status, stderr } = spawnSync(process.execPath, command, {
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
  });
  if (status !== expectedStatus) throw new Error(`${tim} gave status ${status}:\n${stderr}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(/used (.*)/.exec(stderr)?.[1] ?? '');
  return { cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, peakMb: maxRSS * 1.024e-3 };
}

export function benchLoading(): void {
  const folder = mkdtempSync(join(tmpdir(), 'glitchscope-bench-'));
  const [par, tim] = [join(folder, 'a.par'), join(folder, 'a.tim')];
  const rows: string[][] = [];
  const measure = (work: string, status: number, ...more: string[]): Use => {
    const runs = tabulate(RUNS, () => useOf(par, tim, status, ...more));
    const use = {
      cpuSeconds: median(runs.map(({ cpuSeconds }) => cpuSeconds)),
      peakMb: median(runs.map(({ peakMb }) => peakMb)),
    };
    const fileMb = statSync(tim).size / 1e6;
    rows.push([work, fileMb.toFixed(0), use.cpuSeconds.toFixed(1), use.peakMb.toFixed(0)]);
    return use;
  };
  // Every ToA is read and barycentred, and none is in this range to be printed.
  const loadOnly = ['--to', '0'];
  const load = (count: number, flagged: boolean): Use => {
    writeTim(tim, count, flagged);
    return measure(
      `load ${grouped(count)} ToAs${flagged ? ' with six flags' : ''}`,
      0,
      ...loadOnly,
    );
  };
  try {
    writeFileSync(par, velaLikePar(FIRST_MJD));
    load(500_000, false);
    load(500_000, true);
    const [small, large] = [load(100_000, true), load(1_000_000, true)];
    measure('the same, and print them as JSON', 0);
    writeTim(tim, LIMITS.toas + 1, false);
    measure(`refuse ${grouped(LIMITS.toas + 1)} ToAs`, 2);
    truncateSync(tim, 2 * LIMITS.textBytes);
    measure('refuse a file that is too large', 2);

    report(
      `Loading ToAs: the whole process, median of ${RUNS}`,
      ['work<', 'file (MB)', 'CPU (s)', 'peak (MB)'],
      rows,
    );
    const growth = (what: string, ratio: number): string =>
      `${ratio.toFixed(1)} times the ${what} (at most 10: ${verdict(ratio <= 10)})`;
    console.log(
      `\nTen times the ToAs take ${growth('time', large.cpuSeconds / small.cpuSeconds)}` +
        ` and ${growth('memory', large.peakMb / small.peakMb)}.`,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
