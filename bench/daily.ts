// Daily ToAs from half a million raw ones in two bands, through to the search's answer.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { simulate, velaLikePar } from '#shared/simulate/simulate';
import { tabulate } from '#shared/base/numbers';
import { grouped } from '#shared/base/wording';
import { step } from '../tests/support/population';
import { bundledData } from '../tests/support/pulsars';
import { millisecondsFor, report, runCli, verdict } from './measure';

const DAYS = 1000;
const PER_DAY_AND_BAND = 250;
const SESSION_DAYS = 0.5;

export async function benchDaily(): Promise<void> {
  const par = velaLikePar(48000);
  const { tim, toaCount } = await simulate(
    {
      par: { name: 'a.par', text: par },
      spansMjd: tabulate(DAYS, (day) => [48000 + day, 48000 + day + SESSION_DAYS + 1e-6]),
      cadenceDays: SESSION_DAYS / PER_DAY_AND_BAND,
      bands: [635, 950].map((freqMhz) => ({ freqMhz, errorUs: 400 })),
      site: 'hob',
      sigma: 3e-19,
      glitches: [step(48500.25, 2e-5)],
      seed: 1,
    },
    await bundledData(),
  );
  const folder = mkdtempSync(join(tmpdir(), 'glitchscope-bench-'));
  const [parPath, timPath] = [join(folder, 'a.par'), join(folder, 'a.tim')];
  writeFileSync(parPath, par);
  writeFileSync(timPath, tim);
  let peakMb = 0;
  const seconds =
    millisecondsFor(
      () => ({ peakMb } = runCli('search', '-P', parPath, '-T', timPath, '--scan-only')),
    ) / 1000;
  rmSync(folder, { recursive: true });
  report(
    'Reading, averaging by the day, and searching',
    ['raw ToAs', 'seconds', 'peak MB', '<'],
    [
      [
        grouped(toaCount),
        seconds.toFixed(1),
        peakMb.toFixed(0),
        verdict(seconds < 30 && peakMb < 1000),
      ],
    ],
  );
}
