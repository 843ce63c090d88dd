import type { Command } from 'commander';
import { join } from 'node:path';
import { InputError } from '#shared/base/input-error';
import { counted } from '#shared/base/wording';
import {
  spinValue,
  toasJsonPieces,
  weightedRmsUs,
  type ToasOutcome,
} from '#shared/report/toas-json';
import { formatMjd, toDays } from '#shared/time/mjd';
import type { Pulsar } from '#shared/timing/pulsar';
import { fitToas, type SpinFit } from '#shared/timing/spin-fit';
import type { Toa } from '#shared/timing/toa';
import type { Source } from '../files/read';
import { preparePrefix, writeAtomically } from '../files/write';
import { openInput } from './input';
import { withInputOptions, type InputOptions } from './options';
import { coalesced, note, print, printPieces, printWarnings, table, tableLines } from './terminal';

export interface ToasFlags extends InputOptions {
  fit?: boolean;
}

const SPIN_UNITS = ['Hz', 'Hz/s', 'Hz/s²'];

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

async function printToas(pulsar: Pulsar, toas: Toa[]): Promise<void> {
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
  const headings = [
    'site MJD<',
    'MHz',
    'site<',
    `barycentric MJD (${pulsar.model.conventions.timeScale})<`,
  ];
  const columns = [...headings, ...(binary ? ['orbit (s)'] : []), 'residual (µs)', 'error (µs)'];
  const ephemeris = pulsar.ephemeris ? `, barycentred with ${pulsar.ephemeris}` : '';
  print(`${pulsar.name}: ${counted(toas.length, 'ToA')}${ephemeris}\n`);
  await printPieces(coalesced(tableLines(columns, rows), '\n'));
}

function fitOf({ model, files }: Pulsar, toas: Toa[]): SpinFit {
  try {
    return fitToas(model.spin, toas);
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.message, { file: files.tim.name })
      : error;
  }
}

export async function readToas(named: Source[], options: ToasFlags): Promise<ToasOutcome> {
  const { pulsar } = await openInput(named, options);
  const { from = -Infinity, to = Infinity } = options;
  const toas = pulsar.toas.filter(({ bat }) => toDays(bat) >= from && toDays(bat) <= to);
  return { pulsar, toas, fit: options.fit ? fitOf(pulsar, toas) : null };
}

async function run(paths: string[], options: ToasFlags): Promise<void> {
  const outcome = await readToas(paths, options);
  const { pulsar, toas, fit } = outcome;
  const json = (): Iterable<string> => coalesced(toasJsonPieces(outcome));
  const path = options.out && join(options.out, 'toas.json');
  if (path) {
    await preparePrefix(path);
    await writeAtomically(path, json());
  }
  await (options.json ? printPieces(json()) : printToas(pulsar, toas));
  if (fit && !options.json) print(`\n${describeFit(fit)}`);
  printWarnings(pulsar.warnings);
  if (path) note(`Wrote ${path}`);
}

export function withToasOptions(command: Command): Command {
  return command.option('--fit', 'also fit F0, F1 and F2, with all else held fixed');
}

export function addToasCommand(program: Command): void {
  const command = program.command('toas').description('barycentred ToAs and their residuals');
  withToasOptions(withInputOptions(command)).action(run);
}
