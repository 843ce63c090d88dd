import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, quoted } from '#shared/base/input-error';
import { sortFiles } from '#shared/formats/file-kind';
import { readChosen } from '../../files/chosen';
import type { CommonOptions } from '../options';
import { runSearch } from '../search/command';
import { note, print } from '../terminal';
import { runDesktop } from './desktop';
import { installElectron } from './electron';
import { serveOnLoopback } from './serve';

export interface WorkbenchOptions extends CommonOptions {
  example?: boolean;
  page?: boolean;
  port?: number;
  installDesktop?: boolean;
}

export async function runWorkbench(paths: string[], options: WorkbenchOptions): Promise<void> {
  if (options.installDesktop) return installElectron();
  const stranger = paths.find((path) => /^\w+$/.test(path) && !existsSync(path));
  if (stranger) {
    throw new InputError(`${quoted(stranger)} is neither a command nor a file; see --help`);
  }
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
  const url = await serveOnLoopback(options.port);
  print(
    `The workbench is at ${url}${example ? '#example' : ''}\nOpen it in a browser on this machine. Ctrl+C stops it.`,
  );
}
