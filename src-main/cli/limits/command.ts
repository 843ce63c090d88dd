import type { Command } from 'commander';
import { withClusterOptions } from '../cluster/options';
import { withInputOptions } from '../options';
import { withSetUpOptions } from '../set-up-options';
import { withLimitOptions, type LimitsFlags } from './options';

export function addLimitsCommand(program: Command): void {
  const command = program
    .command('limits')
    .description('say how large a glitch could have gone unseen in each section');
  withClusterOptions(withLimitOptions(withSetUpOptions(withInputOptions(command))));
  command.action(async (paths: string[], flags: LimitsFlags) => {
    // Loaded here, so that the other commands start no slower for it.
    const { runLimits } = await import('./action');
    await runLimits(paths, flags, command);
  });
}
