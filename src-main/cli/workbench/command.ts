import type { Command } from 'commander';
import { wholeNumberWithin, withCatalogueOption, withReferenceOptions } from '../options';
import type { WorkbenchOptions } from './action';
import { USUAL_PORT } from './ports';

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
  withReferenceOptions(withCatalogueOption(program)).action(
    async (paths: string[], options: WorkbenchOptions) => {
      // Loaded here, so that the other commands start no slower for it.
      const { runWorkbench } = await import('./action');
      await runWorkbench(paths, options);
    },
  );
}
