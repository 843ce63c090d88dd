import type { Command } from 'commander';
import { statSync } from 'node:fs';
import { keepInputError } from '#shared/base/input-error';
import { ParFile } from '#shared/formats/par';
import { scanTim } from '#shared/formats/tim';
import { listPairs, readPair } from '#shared/survey/pairs';
import { neededFiles, unpublishedWarnings, type Download } from '#shared/timing/published';
import type { PulsarFiles } from '#shared/timing/pulsar';
import type { Folder } from '#shared/timing/reference-data';
import { Sites, type Site } from '#shared/timing/sites';
import { downloadDir } from '../files/reference-data';
import { openSurveyFolder } from '../files/survey-folder';
import { readInput } from './input';
import { referenceDataFor, withCommonOptions, type InputOptions } from './options';
import { note, print, printJson, printWarnings, progressBar, table } from './terminal';

/** What some pulsars need. Nothing is barycentred, so a damaged download does not bar its own repair. */
class Needs {
  readonly names = new Set<string>();
  readonly warnings = new Set<string>();

  constructor(private readonly clockFolder: Folder | null) {}

  async add(files: PulsarFiles): Promise<void> {
    const par = new ParFile(files.par);
    const sites = await Sites.load(this.clockFolder, par.writer);
    const used = new Set<Site>();
    scanTim(files.tim, ({ site, place }) => used.add(sites.require(site, place)));
    for (const name of neededFiles(par, [...used])) this.names.add(name);
    for (const { name, clockFiles } of used) {
      if (clockFiles?.length === 0) this.warnings.add(`The IPTA has no clock file for ${name}.`);
    }
  }

  async addFolder(path: string): Promise<void> {
    const folder = await openSurveyFolder(path);
    for (const pair of (await listPairs(folder)).pairs) {
      try {
        await this.add(await readPair(folder, pair));
      } catch (error) {
        this.warnings.add(keepInputError(error).message);
      }
    }
  }
}

async function downloaded(names: string[]): Promise<Download[]> {
  // Most runs of the program need none of the code for the network.
  const { downloadFiles } = await import('../files/download');
  const bar = progressBar();
  const stop = new AbortController();
  // Ending at once would leave a draft in the cache.
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stop.abort());
  return downloadFiles(names, { signal: stop.signal, onProgress: bar.update }).finally(bar.stop);
}

async function run(paths: string[], options: InputOptions): Promise<void> {
  const needs = new Needs((await referenceDataFor(options)).clockFolder);
  const isFolder =
    paths.length === 1 && statSync(paths[0], { throwIfNoEntry: false })?.isDirectory();
  const input = isFolder ? null : await readInput(paths, options);
  await (input ? needs.add(input.files) : needs.addFolder(paths[0]));
  const names = [...needs.names].filter((name) => !(options.ephemeris && name.endsWith('.bsp')));
  const [folder, files] = [downloadDir(), await downloaded(names)];
  const warnings = [...needs.warnings, ...unpublishedWarnings(files)];

  if (options.json) printJson({ folder, files, warnings });
  else if (files.length === 0) print('There is nothing to download for these ToAs.');
  else {
    const rows = files.map(({ name, status }) => [name, status]);
    print(
      `${table(['file<', 'status<'], rows)}\n\nThey are kept in ${folder}, and used from now on.`,
    );
  }
  printWarnings(warnings);
  if (input?.project && files.length > 0) {
    note(`A project holds its own clock files. To use these, give --clock-dir "${folder}".`);
  }
}

export function addClocksCommand(program: Command): void {
  const command = program
    .command('clocks')
    .description('download the clock files and the ephemeris that some ToAs need')
    .argument('[files...]', 'a par and a tim file, a project, or a folder of pulsars')
    .option('-P, --par <file>', 'the timing model')
    .option('-T, --tim <file>', 'the ToAs');
  withCommonOptions(command).action(run);
}
