import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { median, tabulate } from '#shared/base/numbers';
import { table } from '../src-main/cli/terminal';
import { CLI } from '../tests/support/paths';

/** Flags for Node. */
export const REPORT_USAGE = ['--require', join(import.meta.dirname, 'report-usage.cjs')];

export interface Usage {
  cpuSeconds: number;
  peakMb: number;
}

export function usageIn(stderr: string): Usage {
  const usage: NodeJS.ResourceUsage = JSON.parse(/usage (\{.*\})/.exec(stderr)?.[1] ?? '');
  return {
    cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    peakMb: usage.maxRSS * 1.024e-3,
  };
}

export interface CliRun extends Usage {
  timing: { loadSeconds: number; searchSeconds: number };
  sections: { rounds: unknown[] }[];
  candidates: unknown[];
  warnings: string[];
}

/** Runs the command line as a user does: in a new process, with nothing warmed up. */
export function runCli(...args: string[]): CliRun {
  const command = [...REPORT_USAGE, CLI, ...args, '--json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, {
    encoding: 'utf8',
    maxBuffer: 1e9,
  });
  if (status !== 0) throw new Error(`glitchscope ${args.join(' ')} failed:\n${stderr}`);
  return { ...JSON.parse(stdout), ...usageIn(stderr) };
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
