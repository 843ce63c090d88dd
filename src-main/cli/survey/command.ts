import type { Command } from 'commander';
import { withClusterOptions } from '../cluster/options';
import { withInjectionOptions } from '../limits/options';
import {
  anyNumber,
  numberThat,
  positiveNumber,
  withKnownGlitchOptions,
  withCommonOptions,
  withRangeOptions,
} from '../options';
import type { SurveyFlags } from './run';

/** A timer cannot be set for much over 24 days. */
const seconds = numberThat((value) => value > 0 && value <= 2e6, 'above zero, and 2e6 at most');

export function addSurveyCommand(program: Command): void {
  const command = withCommonOptions(
    program
      .command('survey')
      .description('search every par and tim pair below a folder')
      .argument('<folder>', 'where to look, at any depth')
      .option('--out <dir>', 'write the table and the projects here, and skip what is unchanged'),
  )
    .option(
      '--timeout <seconds>',
      'give up on a pulsar after this long (default: 1 hour, or 10 with limits)',
      seconds,
    )
    .option('--changes-only', 'print only what is new since the last run: nothing on a quiet night')
    .option('--verbose', "print every pulsar's notices and warnings")
    .optionsGroup('Set-up, for every pulsar (whatever is left out is chosen from its data):');
  withKnownGlitchOptions(withRangeOptions(command))
    .option('--sigma <x>', 'the strength of the timing noise, in Hz s^-3/2', positiveNumber)
    .option('--threshold <lnk>', 'the ln K that a jump must pass', anyNumber)
    .optionsGroup('Injections:')
    .option('--limits', 'give upper limits too, as any of the options below does');
  const others = command.options.length;
  for (const option of withInjectionOptions(command).options.slice(others)) {
    option.implies({ limits: true });
  }
  withClusterOptions(command).action(async (folder: string, flags: SurveyFlags) => {
    // Loaded here, so that the other commands start no slower for it.
    const { runSurvey } = await import('./run');
    await runSurvey(folder, flags, command);
  });
}
