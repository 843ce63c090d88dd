import { InvalidArgumentError, Option, type Command } from 'commander';
import { simulate, velaLikePar, type TrueGlitch } from '#shared/simulate/simulate';
import { InputError } from '#shared/base/input-error';
import { counted } from '#shared/base/wording';
import { formatHz } from '#shared/figures/units';
import { readTextFile } from '../files/read';
import { writeFiles } from '../files/write';
import {
  anyNumber,
  nonNegativeNumber,
  positiveNumber,
  referenceDataFor,
  wholeNumber,
  withCommonOptions,
  type CommonOptions,
} from './options';
import { print, printJson, printWarnings, table } from './terminal';

interface SimulateOptions extends CommonOptions {
  out: string;
  par?: string;
  f0?: number;
  f1?: number;
  f2?: number;
  from: number;
  to?: number;
  cadence: number;
  freq: number[];
  errorUs: number;
  site: string;
  sigma: number;
  glitch?: TrueGlitch[] | false;
  seed: number;
}

const DEFAULT_SPAN_DAYS = 200;
const DEFAULT_STEP_HZ = 1e-7;

function addGlitch(text: string, earlier: TrueGlitch[] | false | undefined): TrueGlitch[] {
  const values = text.split(',').map(anyNumber);
  const [mjd, deltaFp, deltaFdotp = 0, deltaFd = 0, tauDays = null] = values;
  if (![2, 3, 5].includes(values.length) || (tauDays !== null && tauDays <= 0)) {
    throw new InvalidArgumentError(
      'Give MJD,ΔF or MJD,ΔF,ΔFDOT or MJD,ΔF,ΔFDOT,ΔFD,TAU with TAU above zero.',
    );
  }
  return [...(earlier || []), { mjd, deltaFp, deltaFdotp, deltaFd, tauDays }];
}

function describeGlitches(glitches: TrueGlitch[]): string {
  if (glitches.length === 0) return 'No glitches.';
  const rows = glitches.map(({ mjd, deltaFp, deltaFdotp, deltaFd, tauDays }) => [
    mjd.toFixed(2),
    formatHz(deltaFp),
    String(deltaFdotp),
    tauDays ? `${formatHz(deltaFd)} over ${tauDays} d` : 'none',
  ]);
  return table(['glitch MJD<', 'Δf', 'Δḟ (Hz/s)', 'recovery<'], rows);
}

async function run(options: SimulateOptions): Promise<void> {
  const { from, to = from + DEFAULT_SPAN_DAYS, out, sigma, seed } = options;
  const midway = {
    mjd: (from + to) / 2,
    deltaFp: DEFAULT_STEP_HZ,
    deltaFdotp: 0,
    deltaFd: 0,
    tauDays: null,
  };
  const glitches = options.glitch === false ? [] : (options.glitch ?? [midway]);
  const outside = glitches.find(({ mjd }) => mjd < from || mjd > to);
  if (outside) {
    throw new InputError(`the glitch at MJD ${outside.mjd} is outside MJD ${from} to ${to}`);
  }

  const par = options.par
    ? await readTextFile(options.par)
    : { name: `${out}.par`, text: velaLikePar(from, options) };
  const { tim, toaCount, warnings } = await simulate(
    {
      par,
      spansMjd: [[from, to]],
      cadenceDays: options.cadence,
      bands: options.freq.map((freqMhz) => ({ freqMhz, errorUs: options.errorUs })),
      site: options.site,
      sigma,
      glitches,
      seed,
    },
    await referenceDataFor(options),
  );
  const truth = { sigma, seed, glitches };
  const files = await writeFiles(out, {
    '.par': par.text,
    '.tim': tim,
    '.json': `${JSON.stringify(truth, null, 2)}\n`,
  });
  printWarnings(warnings);
  if (options.json) {
    printJson({
      par: files[0],
      tim: files[1],
      truth: files[2],
      toas: toaCount,
      warnings,
      ...truth,
    });
  } else {
    print(
      `Simulated ${counted(toaCount, 'ToA')}: ${files.join(', ')}\n\n${describeGlitches(glitches)}`,
    );
  }
}

export function addSimulateCommand(program: Command): void {
  const command = program
    .command('simulate')
    .description('write a par and a tim file with known glitches')
    .requiredOption('--out <prefix>', 'write PREFIX.par, PREFIX.tim and the truth in PREFIX.json')
    .addOption(
      new Option('-P, --par <file>', 'the pulsar (default: one like Vela)').conflicts([
        'f0',
        'f1',
        'f2',
      ]),
    )
    .option('--f0 <hz>', "the spin frequency, in place of Vela's", positiveNumber)
    .option('--f1 <hz/s>', 'its derivative', anyNumber)
    .option('--f2 <hz/s2>', 'its second derivative', anyNumber)
    .option('--from <mjd>', 'the first date', positiveNumber, 58000)
    .option(
      '--to <mjd>',
      `the last date (default: ${DEFAULT_SPAN_DAYS} days later)`,
      positiveNumber,
    )
    .option('--cadence <days>', 'the time between observations', positiveNumber, 1)
    .option(
      '--freq <mhz,...>',
      'the bands observed',
      (text) => text.split(',').map(nonNegativeNumber),
      [1400],
    )
    .option('--error-us <us>', 'the typical ToA error', positiveNumber, 30)
    .option('--site <code>', 'the observatory', 'hob')
    .option('--sigma <x>', 'the random walk in ḟ, in Hz s^-3/2', nonNegativeNumber, 3e-19)
    .option(
      '--glitch <mjd,df[,dfdot[,dfd,tau]]>',
      `a glitch, in Hz, Hz/s and days; may be repeated (default: ${DEFAULT_STEP_HZ} Hz, midway)`,
      addGlitch,
    )
    .option('--no-glitch', 'timing noise alone')
    .option('--seed <n>', 'the same seed gives the same files', wholeNumber, 1);
  withCommonOptions(command).action(run);
}
