// Jodrell Bank's pulsars, each searched blind on one core, by this build and by a release in turn.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { extent, median, sum, tabulate } from '#shared/base/numbers';
import { CLI } from '../tests/support/paths';
import { report, REPORT_USAGE, usageIn, verdict, type Usage } from './measure';

const TIMEOUT_SECONDS = 100;
const TARGET = { share: 1 / 3, slowestSeconds: 15, peakMb: 500 };

/** One that is stopped counts for the time that it had. */
async function usageOf(cli: string, folder: string, name: string): Promise<Usage> {
  const stem = join(folder, 'sets', name, name);
  const files = ['--par', `${stem}.par`, '--tim', `${stem}.tim`];
  const flags = ['--clock-dir', join(folder, 'clock'), '--json', '--jobs', '1'];
  const child = spawn(process.execPath, [...REPORT_USAGE, cli, 'search', ...files, ...flags], {
    stdio: ['ignore', 'ignore', 'pipe'],
    timeout: 1000 * TIMEOUT_SECONDS,
  });
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
  if (status !== 0 && cli === CLI) throw new Error(`${name} failed:\n${stderr}`);
  return child.killed ? { cpuSeconds: TIMEOUT_SECONDS, peakMb: 0 } : usageIn(stderr);
}

/** `folder` is as ../shared/tools/blind/jodrell.py lays it out, and `release` a built checkout. */
export async function benchJodrell(folder?: string, release?: string): Promise<void> {
  if (!folder) return console.log('\nThe Jodrell Bank benchmark needs --jodrell DIR.');
  const clis = [CLI, ...(release ? [join(release, 'dist/cli/glitchscope.js')] : [])];
  const waiting = readdirSync(join(folder, 'sets'));
  const usages = clis.map((): Usage[] => []);
  const work = async (): Promise<void> => {
    for (let name = waiting.pop(); name; name = waiting.pop()) {
      for (const [n, cli] of clis.entries()) usages[n].push(await usageOf(cli, folder, name));
    }
  };
  await Promise.all(tabulate(availableParallelism(), work));

  const seconds = usages.map((some) => some.map(({ cpuSeconds }) => cpuSeconds));
  const totals = seconds.map(sum);
  const slowest = seconds.map((some) => extent(some)[1]);
  const peaks = usages.map((some) => extent(some.map(({ peakMb }) => peakMb))[1]);
  const row = (label: string, values: number[], digits: number, note = ''): string[] => [
    label,
    ...values.map((value) => value.toFixed(digits)),
    note,
  ];
  const share = totals[0] / totals[1];
  report(
    `${seconds[0].length} pulsars from Jodrell Bank`,
    ['<', ...['this build', 'the release'].slice(0, clis.length), '<'],
    [
      row(
        'CPU seconds in all',
        totals,
        0,
        release && `${share.toFixed(2)} ${verdict(share <= TARGET.share)}`,
      ),
      row('the median', seconds.map(median), 2),
      row('the slowest', slowest, 1, verdict(slowest[0] < TARGET.slowestSeconds)),
      row('peak memory, MB', peaks, 0, verdict(peaks[0] < TARGET.peakMb)),
    ],
  );
}
