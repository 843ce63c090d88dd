// Data that no solution fits, or that give far too many candidates. Each search must end, and say why.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { filesFor, step } from '../tests/support/population';
import { displaced, whiteMember } from '../tests/support/solved';
import { report, runCli } from './measure';

function hopelessFiles(): Record<string, { par: string; tim: string }> {
  const random = seededRandom(1);
  const anyTurns = (): number => random.uniform(-0.5, 0.5);
  const phaseSteps = tabulate(250, () => 0.1 * random.normal());
  const glitches = tabulate(132, (n) => step(55014.5 + 15 * n, random.uniform(3e-8, 3e-7)));
  return {
    '5,000 ToAs at random phases': filesFor(displaced(whiteMember(1, 5000), anyTurns)),
    '3,000 ToAs, the phase steps at one in 12': filesFor(
      displaced(whiteMember(2, 3000), (i) => phaseSteps[Math.floor(i / 12)]),
    ),
    '3,000 ToAs, a third at random phases': filesFor(
      displaced(whiteMember(3, 3000), () => (random.uniform(0, 3) < 1 ? anyTurns() : 0)),
    ),
    '2,000 ToAs, a glitch in one gap of 15': filesFor(whiteMember(4, 2000), glitches),
  };
}

export function benchHopeless(): void {
  const folder = mkdtempSync(join(tmpdir(), 'glitchscope-bench-'));
  const [par, tim] = ['a.par', 'a.tim'].map((name) => join(folder, name));
  const rows = Object.entries(hopelessFiles()).map(([label, files]) => {
    writeFileSync(par, files.par);
    writeFileSync(tim, files.tim);
    const { cpuSeconds, candidates, warnings } = runCli('search', par, tim, '--jobs', '1');
    return [
      label,
      cpuSeconds.toFixed(0),
      String(candidates.length),
      warnings[0]?.slice(0, 60) ?? '',
    ];
  });
  rmSync(folder, { recursive: true });
  report('Hopeless data, on one core', ['data<', 'CPU s', 'candidates', 'first warning<'], rows);
}
