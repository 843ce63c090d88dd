#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '#shared/base/input-error';
import { version } from '../../package.json';
import { fileError } from '../files/read';
import { addClocksCommand } from './clocks';
import { addFitCommand } from './fit';
import { addLimitsCommand } from './limits/command';
import { addSearchCommand } from './search/command';
import { addSimulateCommand } from './simulate';
import { addSurveyCommand } from './survey/command';
import { note } from './terminal';
import { addToasCommand } from './toas';
import { tuneV8ForShortRuns } from './tune-v8';
import { addWorkbenchAction } from './workbench/command';

const BAD_INPUT = 2;

tuneV8ForShortRuns();
const program = new Command('glitchscope')
  .description(
    'Find pulsar glitches with a hidden Markov model. With no command, open the workbench.',
  )
  .enablePositionalOptions()
  .exitOverride();
addToasCommand(program);
addFitCommand(program);
addSearchCommand(program);
addLimitsCommand(program);
addSurveyCommand(program);
addSimulateCommand(program);
addClocksCommand(program);
addWorkbenchAction(program);
for (const command of [program, ...program.commands]) command.version(version);

let outputFailed = false;
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may stop early, and that is no error.
  if (error.code === 'EPIPE' || outputFailed) return;
  outputFailed = true;
  note(`error: ${fileError('standard output', error).message}`);
  process.exitCode = BAD_INPUT;
});

try {
  await program.parseAsync(process.argv);
} catch (error) {
  if (error instanceof InputError) note(`error: ${error.message}`);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : BAD_INPUT;
}
