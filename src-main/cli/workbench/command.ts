import type { Command } from 'commander';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, quoted } from '#shared/base/input-error';
import { sortFiles } from '#shared/formats/file-kind';
import {
  wholeNumberWithin,
  withCatalogueOption,
  withReferenceOptions,
  type CommonOptions,
} from '../options';
import { runSearch } from '../search/command';
import { note, print } from '../terminal';
import { runDesktop } from './desktop';
import { installElectron } from './electron';
import { USUAL_PORT } from './ports';

interface WorkbenchOptions extends CommonOptions {
  example?: boolean;
  page?: boolean;
  port?: number;
  installDesktop?: boolean;
}

async function run(paths: string[], options: WorkbenchOptions): Promise<void> {
  if (options.installDesktop) return installElectron();
  const stranger = paths.find((path) => /^\w+$/.test(path) && !existsSync(path));
  if (stranger) {
    throw new InputError(`${quoted(stranger)} is neither a command nor a file; see --help`);
  }
  // The project's schema takes a while to load, which the other commands are spared.
  const { readChosen } = await import('../../files/chosen');
  const chosen = await readChosen(paths);
  const { par, tim, ini } = sortFiles('files' in chosen ? chosen.files : []);
  const { clockDir, ephemeris, catalogue, jobs, example = false } = options;
  if (!options.page) {
    const overrides = {
      clockDir: clockDir && resolve(clockDir),
      ephemeris: ephemeris && resolve(ephemeris),
      catalogue: catalogue && resolve(catalogue),
      cores: jobs,
    };
    const obstacle = await runDesktop({
      files: paths.map((path) => resolve(path)),
      example,
      overrides,
    });
    if (obstacle === null) return;
    note(`The desktop window cannot open: ${obstacle}\n`);
    const input = par && tim ? { par: par.name, tim: tim.name, ini: ini?.name } : { example: true };
    if ('path' in chosen) await runSearch([chosen.path], { clockDir, ephemeris, catalogue, jobs });
    else await runSearch([], { clockDir, ephemeris, catalogue, jobs, ...input });
    print('');
  }
  const { serveOnLoopback } = await import('./serve');
  const url = await serveOnLoopback(options.port);
  print(
    `The workbench is at ${url}${example ? '#example' : ''}\nOpen it in a browser on this machine. Ctrl+C stops it.`,
  );
}

export function addWorkbenchAction(program: Command): void {
  program
    .argument('[files...]', 'a project, or par, tim and ini files, to open in the workbench')
    .option('--example', 'open the bundled simulated data')
    .option('--page', 'serve the workbench to a browser instead of opening a window')
    .option(
      '--port <n>',
      `the port for that page, on this machine only; 0 takes any (default: ${USUAL_PORT})`,
      wholeNumberWithin(0, 65_535),
    )
    .option('--install-desktop', 'download Electron, which the desktop window needs, and stop');
  withReferenceOptions(withCatalogueOption(program)).action(run);
}
