import { Command } from 'commander';
import { version } from '../../package.json';
import { addClocksCommand } from './clocks';
import { addFitCommand } from './fit';
import { addLimitsCommand } from './limits/command';
import { addSearchCommand } from './search/command';
import { addSimulateCommand } from './simulate';
import { addSurveyCommand } from './survey/command';
import { addToasCommand } from './toas';
import { addWorkbenchAction } from './workbench/command';

export const program = new Command('glitchscope')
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
