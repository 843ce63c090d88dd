import type { Command } from 'commander';
import { join } from 'node:path';
import { toDecimal } from '#shared/base/double-double';
import { InputError } from '#shared/base/input-error';
import { counted } from '#shared/base/numbers';
import { formatMjd, toDays } from '#shared/time/mjd';
import type { Pulsar, TimedToa } from '#shared/timing/pulsar';
import { fitToas, type SpinFit } from '#shared/timing/spin-fit';
import { preparePrefix, writeAtomically } from '../files/write';
import { openInput } from './input';
import { withInputOptions, type InputOptions } from './options';
import { inChunks, note, print, printPieces, printWarnings, table, tableLines } from './terminal';

interface ToasOptions extends InputOptions {
  fit?: boolean;
}

const SPIN_UNITS = ['Hz', 'Hz/s', 'Hz/s²'];

function toaJson(toa: TimedToa): Record<string, string | number | boolean> {
  return {
    mjd: formatMjd(toa.mjd),
    freqMhz: toa.freqMhz,
    errorUs: toa.errorUs,
    writtenErrorUs: toa.writtenErrorUs,
    site: toa.site,
    bat: formatMjd(toa.bat),
    binarySeconds: toa.binarySeconds,
    jumpSeconds: toa.jumpSeconds,
    residualSeconds: toa.residualSeconds,
    pulseNumber: toa.pulseNumber,
    excluded: toa.excluded,
  };
}

/** F0 needs more digits than a double has, so all three are text. */
function spinValue({ spin }: SpinFit, order: number): string {
  return order === 0 ? toDecimal(spin.series[0], 19) : spin.series[order][0].toExponential(14);
}

const weightedRmsUs = (fit: SpinFit): number =>
  (1e6 * fit.weightedRmsTurns) / fit.spin.series[0][0];

function fitJson(fit: SpinFit): object {
  const terms = fit.errors.map((uncertainty, order) => [
    `F${order}`,
    { value: spinValue(fit, order), uncertainty, formalUncertainty: fit.formalErrors[order] },
  ]);
  return {
    pepoch: formatMjd(fit.spin.epoch),
    ...Object.fromEntries(terms),
    chi2: fit.chi2,
    degreesOfFreedom: fit.degreesOfFreedom,
    weightedRmsUs: weightedRmsUs(fit),
  };
}

function describeFit(fit: SpinFit): string {
  const rows = fit.errors.map((error, order) => [
    `F${order}`,
    spinValue(fit, order),
    error.toExponential(2),
    SPIN_UNITS[order],
  ]);
  const quality = `χ² ${fit.chi2.toFixed(1)} for ${fit.degreesOfFreedom} degrees of freedom`;
  const heading = `Fit at PEPOCH ${toDays(fit.spin.epoch)}: ${quality}, weighted rms ${weightedRmsUs(fit).toFixed(1)} µs`;
  return `${heading}\n\n${table(['term<', 'value<', 'error', 'unit<'], rows)}`;
}

async function printToas(pulsar: Pulsar, toas: TimedToa[]): Promise<void> {
  const binary = toas.some(({ binarySeconds }) => binarySeconds !== 0);
  function* rows(): Generator<string[]> {
    for (const toa of toas) {
      yield [
        formatMjd(toa.mjd, 13),
        toa.freqMhz === 0 ? '∞' : toa.freqMhz.toFixed(3),
        toa.site,
        formatMjd(toa.bat, 13),
        ...(binary ? [toa.binarySeconds.toFixed(6)] : []),
        (toa.residualSeconds * 1e6).toFixed(2),
        toa.errorUs.toFixed(2),
      ];
    }
  }
  const headings = ['site MJD<', 'MHz', 'site<', `barycentric MJD (${pulsar.timeScale})<`];
  const columns = [...headings, ...(binary ? ['orbit (s)'] : []), 'residual (µs)', 'error (µs)'];
  const ephemeris = pulsar.ephemeris ? `, barycentred with ${pulsar.ephemeris}` : '';
  print(`${pulsar.name}: ${counted(toas.length, 'ToA')}${ephemeris}\n`);
  await printPieces(inChunks(tableLines(columns, rows), '\n'));
}

/** The JSON document in pieces: for a million ToAs it is a quarter of a gigabyte. */
function* jsonPieces(pulsar: Pulsar, toas: TimedToa[], fit: SpinFit | null): Generator<string> {
  const { name, warnings, timeScale, ephemeris } = pulsar;
  yield `${JSON.stringify({ pulsar: name, warnings, timeScale, ephemeris }).slice(0, -1)},"toas":[`;
  for (const [i, toa] of toas.entries()) yield `${i > 0 ? ',' : ''}${JSON.stringify(toaJson(toa))}`;
  yield fit ? `],"fit":${JSON.stringify(fitJson(fit))}}\n` : ']}\n';
}

function fitOf({ spin, timFile }: Pulsar, toas: TimedToa[]): SpinFit {
  try {
    return fitToas(spin, toas);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, { file: timFile }) : error;
  }
}

async function run(projectPath: string | undefined, options: ToasOptions): Promise<void> {
  const { pulsar } = await openInput(projectPath, options);
  const { from = -Infinity, to = Infinity } = options;
  const toas = pulsar.toas.filter(({ bat }) => toDays(bat) >= from && toDays(bat) <= to);
  const fit = options.fit ? fitOf(pulsar, toas) : null;
  const json = (): Iterable<string> => inChunks(jsonPieces(pulsar, toas, fit));
  const path = options.out && join(options.out, 'toas.json');
  if (path) {
    await preparePrefix(path);
    await writeAtomically(path, json());
  }
  printWarnings(pulsar.warnings);
  if (path) note(`Wrote ${path}`);
  if (options.json) return printPieces(json());
  await printToas(pulsar, toas);
  if (fit) print(`\n${describeFit(fit)}`);
}

export function addToasCommand(program: Command): void {
  withInputOptions(program.command('toas').description('barycentred ToAs and their residuals'))
    .option('--fit', 'also fit F0, F1 and F2, with all else held fixed')
    .action(run);
}
