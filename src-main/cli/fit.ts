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
import type { Pulsar } from '#shared/timing/pulsar';
import type { Source } from '../files/read';
import { preparePrefix, writeFiles } from '../files/write';
import { openInput } from './input';
import { withFitFlagOptions, withInputOptions, type InputOptions } from './options';
import { parameterTable } from './parameter-table';
import { note, print, printJson, printWarnings, wrapped } from './terminal';

export type FitCommandFlags = InputOptions & FitFlags;

export async function fitInput(
  named: Source[],
  flags: FitCommandFlags,
): Promise<{ pulsar: Pulsar; result: FitResult; par: string }> {
  const { pulsar, project } = await openInput(named, flags);
  const { masked, pins } = project
    ? preparationOf(project, toaTable(pulsar))
    : { masked: [], pins: {} };
  const { from = -Infinity, to = Infinity } = flags;
  const fit = fitPar(pulsar, withFlagsOver(pins, flags), { rangeMjd: [from, to], masked });
  return {
    pulsar,
    result: fitJson(pulsar, fit),
    par: editedPar(fit.par, [{ keys: STALE_KEYS, lines: () => [] }]),
  };
}

function describe(pulsar: Pulsar, result: FitResult): string {
  const { toas, chi2, dof, weightedRmsUs, parameters } = result;
  const reduced = dof > 0 ? ` (reduced χ² ${readable(chi2 / dof)})` : '';
  const heading = [
    `${pulsar.name}: ${counted(toas, 'ToA')}, weighted rms ${readable(weightedRmsUs, 4)} µs`,
    `χ² ${chi2.toFixed(1)} for ${counted(dof, 'degree')} of freedom${reduced}`,
  ].join('\n');
  const fitted = parameterTable(pulsar, parameters);
  if (!fitted) return heading;
  const key = 'Brackets give the uncertainty in the last digits: a formal 1σ, not scaled by χ².';
  return `${heading}\n\n${fitted}\n\n${wrapped(key)}`;
}

async function run(paths: string[], flags: FitCommandFlags): Promise<void> {
  const { pulsar, result, par } = await fitInput(paths, flags);
  const prefix = flags.out && join(flags.out, 'fit');
  if (prefix) {
    await preparePrefix(prefix);
    await writeFiles(prefix, { '.par': par, '.json': JSON.stringify(result) });
  }
  if (flags.json) printJson(result);
  else print(describe(pulsar, result));
  printWarnings(result.warnings);
  if (prefix) note(`Wrote ${prefix}.par and ${prefix}.json`);
}

export function addFitCommand(program: Command): void {
  const command = program.command('fit').description("fit a par file's parameters, as tempo2 does");
  withFitFlagOptions(withInputOptions(command)).action(run);
}
