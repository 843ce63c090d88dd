import type { Command } from 'commander';
import { join } from 'node:path';
import { counted } from '#shared/base/wording';
import { readable } from '#shared/figures/units';
import { editedPar } from '#shared/formats/par-writer';
import { preparationOf } from '#shared/project/masks';
import { toaTable } from '#shared/project/toa-table';
import type { FitResult } from '#shared/report/json';
import { fitJson } from '#shared/report/solution-json';
import { withFlagsOver, type FitFlags } from '#shared/timing/fit-flags';
import { fitPar, STALE_KEYS } from '#shared/timing/par-fit';
import type { Source } from '../files/read';
import { preparePrefix, writeFiles } from '../files/write';
import { openInput } from './input';
import { withFitFlagOptions, withInputOptions, type InputOptions } from './options';
import { note, print, printJson, printWarnings, table } from './terminal';

export type FitCommandFlags = InputOptions & FitFlags;

export async function fitInput(
  named: Source[],
  flags: FitCommandFlags,
): Promise<{ result: FitResult; par: string }> {
  const { pulsar, project } = await openInput(named, flags);
  const { masked, pins } = project
    ? preparationOf(project, toaTable(pulsar))
    : { masked: [], pins: {} };
  const { from = -Infinity, to = Infinity } = flags;
  const fit = fitPar(pulsar, withFlagsOver(pins, flags), { rangeMjd: [from, to], masked });
  return {
    result: fitJson(pulsar, fit),
    par: editedPar(fit.par, [{ keys: STALE_KEYS, lines: () => [] }]),
  };
}

function describe({ pulsar, toas, chi2, dof, weightedRmsUs, parameters }: FitResult): string {
  const rows = Object.entries(parameters)
    .filter(([, { free }]) => free)
    .map(([name, { value, uncertainty, unit }]) => [
      name,
      value,
      uncertainty?.toExponential(2) ?? '',
      unit,
    ]);
  const quality = `χ² ${chi2.toFixed(1)} for ${counted(dof, 'degree')} of freedom, weighted rms ${readable(weightedRmsUs, 4)} µs`;
  const heading = `${pulsar}: ${counted(toas, 'ToA')}, ${quality}`;
  if (rows.length === 0) return heading;
  const fitted = table(['parameter<', 'value<', 'uncertainty', 'unit<'], rows);
  return `${heading}\n\n${fitted}\n\nUncertainties are formal, and not scaled by χ².`;
}

async function run(paths: string[], flags: FitCommandFlags): Promise<void> {
  const { result, par } = await fitInput(paths, flags);
  const prefix = flags.out && join(flags.out, 'fit');
  if (prefix) {
    await preparePrefix(prefix);
    await writeFiles(prefix, { '.par': par, '.json': JSON.stringify(result) });
  }
  if (flags.json) printJson(result);
  else print(describe(result));
  printWarnings(result.warnings);
  if (prefix) note(`Wrote ${prefix}.par and ${prefix}.json`);
}

export function addFitCommand(program: Command): void {
  const command = program.command('fit').description("fit a par file's parameters, as tempo2 does");
  withFitFlagOptions(withInputOptions(command)).action(run);
}
