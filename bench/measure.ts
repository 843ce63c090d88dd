import { spawnSync } from 'node:child_process';
import { median, tabulate } from '#shared/base/numbers';
import { table } from '../src-main/cli/terminal';
import { CLI } from '../tests/support/paths';

const REPORT_MEMORY = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error('peak kB', process.resourceUsage().maxRSS));`;

export interface CliRun {
  timing: { loadSeconds: number; searchSeconds: number };
  sections: { rounds: unknown[] }[];
  peakMb: number;
}

/** Runs the command line as a user does: in a new process, with nothing warmed up. */
export function runCli(...args: string[]): CliRun {
  const command = ['--import', REPORT_MEMORY, CLI, ...args, '--json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, {
    encoding: 'utf8',
    maxBuffer: 1e9,
  });
  if (status !== 0) throw new Error(`glitchscope ${args.join(' ')} failed:\n${stderr}`);
  return { ...JSON.parse(stdout), peakMb: Number(/peak kB (\d+)/.exec(stderr)?.[1]) * 1.024e-3 };
}

export function medianOf(repeats: number, measure: () => number): number {
  return median(tabulate(repeats, measure));
}

export function millisecondsFor(work: () => void): number {
  const started = performance.now();
  work();
  return performance.now() - started;
}

export function report(title: string, headings: string[], rows: string[][]): void {
  console.log(`\n${title}\n\n${table(headings, rows)}`);
}

export const verdict = (met: boolean): string => (met ? 'met' : 'MISSED');
