// The whole blind analysis of UTMOST's Vela, beside one fit of the same ToAs by tempo2.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median, tabulate } from '#shared/base/numbers';
import { CLOCK_DIR, SHARED } from '../tests/support/paths';
import { pathsOf } from '../tests/support/pulsars';
import { millisecondsFor, report, runCli, verdict } from './measure';

const REPEATS = 7;
const TARGET_SHARE = 0.5;

/** `program` is tempo2's path. It finds its own data by $TEMPO2. */
export function benchTempo2(program?: string): void {
  if (!program) return console.log('\nThe comparison with tempo2 needs --tempo2 PROGRAM.');
  const { par, tim } = pathsOf('utmost/J0835-4510');
  const folder = mkdtempSync(join(tmpdir(), 'glitchscope-bench-'));
  const fit = (): void => {
    const redPar = join(SHARED, 'data/par-fits/J0835-4510-red.par');
    const output = execFileSync(program, ['-f', redPar, tim], { cwd: folder, stdio: 'pipe' });
    if (!output.includes('RMS post-fit residual')) throw new Error('tempo2 made no fit');
  };
  const search = (): unknown =>
    runCli('search', '-P', par, '-T', tim, '--clock-dir', CLOCK_DIR, '--blind');
  const pairs = tabulate(REPEATS, () => [search, fit].map((work) => millisecondsFor(work) / 1000));
  rmSync(folder, { recursive: true });
  const [ours, theirs] = [0, 1].map((n) => median(pairs.map((pair) => pair[n])));
  report(
    `UTMOST's Vela, in wall seconds (median of ${REPEATS})`,
    ['the whole blind analysis', 'one fit by tempo2', 'ratio', '<'],
    [
      [
        ...[ours, theirs, ours / theirs].map((x) => x.toFixed(2)),
        verdict(ours <= TARGET_SHARE * theirs),
      ],
    ],
  );
}
