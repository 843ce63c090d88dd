import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FastEngine } from '#shared/hmm/fast/fast-engine';
import { greedySearch } from '#shared/hmm/greedy';
import { casePath, loadCase } from '../tests/support/cases';
import { CLOCK_DIR } from '../tests/support/paths';
import { pathsOf } from '../tests/support/pulsars';
import { medianOf, report, runCli, verdict, type CliRun } from './measure';

const F_STEP_HZ = 2e-10;
const FDOT_STEP = 1e-15;

/** Returns a search of daily ToAs with one glitch midway, on a grid of this size. */
function simulatedSearch(
  folder: string,
  gaps: number,
  rows: number,
  columns: number,
): (...more: string[]) => CliRun {
  const stem = join(folder, `${gaps}-${rows}-${columns}`);
  runCli(
    'simulate',
    '--out',
    stem,
    '--from',
    '52000',
    '--to',
    String(52001 + gaps),
    '--sigma',
    '0',
  );
  // Half a step short, so that rounding cannot add a value.
  const fdotReach = (FDOT_STEP * (rows - 1)) / 2;
  const ini = [
    `[doi]\nfreq_min = -5e-8\nfreq_max = ${-5e-8 + (columns - 1.5) * F_STEP_HZ}\ndfreq = ${F_STEP_HZ}`,
    `fdot_min = ${-fdotReach}\nfdot_max = ${fdotReach - FDOT_STEP / 2}\ndfdot = ${FDOT_STEP}`,
  ];
  writeFileSync(`${stem}.ini`, ini.join('\n'));
  // The high threshold gives every size the same two rounds.
  const args = [
    '-P',
    `${stem}.par`,
    '-T',
    `${stem}.tim`,
    '-I',
    `${stem}.ini`,
    '--threshold',
    '100',
    '--scan-only',
  ];
  return (...more) => {
    const run = runCli('search', ...args, ...more);
    if (run.sections[0].rounds.length !== 2) throw new Error(`${stem} did not take two rounds`);
    return run;
  };
}

async function slowestJointMs(): Promise<number> {
  const engine = await FastEngine.create((await loadCase('j1452-demo')).model);
  const jumps = (await greedySearch(engine)).jumps.map(({ gap }) => gap);
  let slowest = 0;
  for (let gap = 0; gap < engine.model.gaps.length; gap++) {
    const started = performance.now();
    await engine.joint(jumps, gap);
    slowest = Math.max(slowest, performance.now() - started);
  }
  return slowest;
}

function velaLoadMs(): number {
  const { par, tim } = pathsOf('utmost/J0835-4510');
  const args = [
    '-P',
    par,
    '-T',
    tim,
    '-I',
    casePath('vela-quiet', 'case.ini'),
    '--clock-dir',
    CLOCK_DIR,
  ];
  return 1000 * medianOf(7, () => runCli('search', ...args, '--scan-only').timing.loadSeconds);
}

export async function benchLimits(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'glitchscope-bench-'));
  try {
    const seconds = (gaps: number, columns: number): number => {
      const search = simulatedSearch(folder, gaps, 21, columns);
      return medianOf(5, () => search().timing.searchSeconds);
    };
    const base = seconds(300, 1000);
    const searchLarge = simulatedSearch(folder, 5000, 41, 1000);
    const large = searchLarge();
    const speedUp = searchLarge('--jobs', '1').timing.searchSeconds / large.timing.searchSeconds;
    const rows: [string, number, number, string][] = [
      [
        `ten times the gaps (300 on 21 × 1,000 states take ${base.toFixed(2)} s)`,
        seconds(3000, 1000) / base,
        12,
        'times',
      ],
      ['ten times the range of f', seconds(300, 10_000) / base, 12, 'times'],
      [
        `5,000 gaps on 41 × 1,000 states (${large.timing.searchSeconds.toFixed(1)} s), whole process`,
        large.peakMb,
        500,
        'MB',
      ],
      ['the slowest joint posterior in j1452-demo', await slowestJointMs(), 50, 'ms'],
      ["reading and barycentring Vela's 1,420 ToAs, in a new process", velaLoadMs(), 150, 'ms'],
    ];
    report(
      'Growth and limits',
      ['work<', 'measured', 'at most', '<', '<'],
      rows.map(([work, value, limit, unit]) => [
        work,
        value.toPrecision(3),
        String(limit),
        unit,
        verdict(value <= limit),
      ]),
    );
    console.log(`\nOn those 5,000 gaps, all cores are ${speedUp.toFixed(2)} times as fast as one.`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
