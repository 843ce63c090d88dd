import { InvalidArgumentError, Option, type Command } from 'commander';
import { VETO_NAMES, type VetoName } from '#shared/detect/vetoes/veto';
import { ENGINES, type EngineName } from '#shared/hmm/create-engine';
import type { Columns } from '#shared/report/journal';
import type { Extras } from '#shared/report/search-json';
import { trialCount } from '../limits/options';
import { positiveNumber, wholeNumber } from '../options';
import { withSetUpOptions, type SetUpOptions } from '../set-up-options';

/** How `--out` writes its figures and tables. */
export interface JournalFlags {
  columns?: Columns;
  pdf?: boolean;
  notes?: boolean;
}

export interface SearchFlags extends SetUpOptions, Extras, JournalFlags {
  engine?: EngineName;
  skipVeto?: VetoName[];
  recovery?: 'yes' | 'no' | 'auto';
  redNoise?: boolean;
  secondDerivative?: boolean;
  window?: number;
  verbose?: boolean;
  falseAlarms?: true | number;
  seed?: number;
}

function vetoList(text: string, earlier: VetoName[] = []): VetoName[] {
  const named = text.split(',').flatMap((word) => {
    const matches = VETO_NAMES.filter((name) => word === name || word === 'all');
    if (matches.length === 0) {
      throw new InvalidArgumentError(`It must be ${VETO_NAMES.join(', ')} or all.`);
    }
    return matches;
  });
  return [...earlier, ...named];
}

function columnCount(text: string): Columns {
  if (text !== '1' && text !== '2') throw new InvalidArgumentError('It must be 1 or 2.');
  return text === '1' ? 1 : 2;
}

export function withSearchOptions(command: Command): Command {
  command.addOption(
    new Option('--engine <name>', 'plain is the slow reference').choices(ENGINES).default('fast'),
  );
  return withSetUpOptions(command)
    .optionsGroup('Vetoes and fits:')
    .option('--scan-only', 'the HMM alone, with no vetoes or fits')
    .option('--skip-veto <names>', `turn off ${VETO_NAMES.join(', ')} or all`, vetoList)
    .addOption(
      new Option(
        '--recovery <choice>',
        'fit a recovery; auto, the default, asks the evidence',
      ).choices(['yes', 'no', 'auto']),
    )
    .option('--no-red-noise', 'fit with white noise alone')
    .option('--second-derivative', 'fit a step in the second derivative of f too')
    .option(
      '--window <days>',
      'use only this long after the glitch in the track fit',
      positiveNumber,
    )
    .option(
      '--false-alarms [trials]',
      'turn each ln K into a false-alarm probability, by simulation (default: 200 trials)',
      trialCount,
    )
    .option('--seed <n>', 'for those simulations (default: 1)', wholeNumber)
    .option('--samples', "put the timing fit's posterior samples in the JSON")
    .option(
      '--short-window [days]',
      "put the short-window detector's steps in the JSON",
      positiveNumber,
    )
    .optionsGroup('Figures and tables, with --out:')
    .option(
      '--columns <n>',
      "the figures' width: 1 or 2 of a journal's columns (default: 2)",
      columnCount,
    )
    .option('--pdf', 'write every figure as PDF too, and not spin.pdf alone')
    .option('--notes', "put a project's tags and notes in glitches.tex");
}

/** A flag that changes nothing is likely to be a misunderstanding. */
export function idleFlagWarnings(flags: SearchFlags, givesJson: boolean): string[] {
  const { scanOnly, samples, recovery, secondDerivative, window, redNoise } = flags;
  const fitting = recovery || secondDerivative || window || samples || redNoise === false;
  const unheld = flags.fix?.filter((name) => /^(F[01]|GL.*)$/i.test(name)) ?? [];
  return [
    unheld.length > 0 &&
      `A search always fits F0, F1 and its glitches, so --fix ${unheld.join()} does nothing.`,
    scanOnly && fitting && 'Nothing is fitted with --scan-only, so the flags for fits do nothing.',
    !givesJson &&
      (samples || flags.shortWindow) &&
      '--samples and --short-window add only to the JSON: give --json or --out.',
    !flags.out &&
      !flags.ini &&
      (flags.columns || flags.pdf || flags.notes) &&
      '--columns, --pdf and --notes change only the files: give --out.',
    flags.seed !== undefined && !flags.falseAlarms && '--seed does nothing without --false-alarms.',
  ].filter((warning) => typeof warning === 'string');
}
