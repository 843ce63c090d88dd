import { Option, type Command } from 'commander';
import { CONFIDENCE_RANGE, PRECISION_RANGE, TRIALS_RANGE } from '#shared/limits/design';
import {
  limitOptionsFor,
  RED_NOISE_RANGES,
  type LimitChoices,
  type LimitOptions,
} from '#shared/limits/limits';
import { InputError } from '#shared/base/input-error';
import { tabulate } from '#shared/base/numbers';
import type { HmmIni } from '#shared/formats/ini';
import { spanDaysOf } from '#shared/timing/pulsar';
import type { InjectionOptions } from '../../library/options';
import type { ClusterOptions } from '../cluster/options';
import type { Input } from '../input';
import {
  anyNumber,
  between,
  numberThat,
  positiveNumber,
  wholeNumber,
  wholeNumberWithin,
} from '../options';
import type { SetUpOptions } from '../set-up-options';

export interface LimitsFlags extends SetUpOptions, ClusterOptions, InjectionOptions {
  cadences?: true | number[];
  cadenceSection?: number;
}

/** What stands in for a count that an ini file's [ul] leaves out. */
const INI_DEFAULTS = { sizeCount: 10, trialsPerSize: 100 };

export const trialCount = wholeNumberWithin(...TRIALS_RANGE);

/** Takes 0.9, 90 and 90% alike. */
function shareWithin([low, high]: readonly [number, number]): (text: string) => number {
  const checked = numberThat(
    (share) => share >= low && share <= high,
    `from ${low} to ${high}, or from ${100 * low}% to ${100 * high}%`,
  );
  return (text) => {
    const value = anyNumber(text.replace(/%$/, ''));
    return checked(String(text.endsWith('%') || value >= 1 ? value / 100 : value));
  };
}

const dayList = (text: string): number[] =>
  [...new Set(text.split(',').map(positiveNumber))].sort((a, b) => a - b);

export function withInjectionOptions(command: Command): Command {
  return command
    .optionsGroup('Injections:')
    .addOption(
      new Option('--trials <n>', 'injections for each section, in all (default: as many as needed)')
        .argParser(trialCount)
        .conflicts('precision'),
    )
    .option(
      '--precision <share>',
      "half the limit's interval, over the limit (default: 10%)",
      shareWithin(PRECISION_RANGE),
    )
    .option(
      '--confidence <share>',
      'how often the limit is detected (default: 90%)',
      shareWithin(CONFIDENCE_RANGE),
    )
    .option('--seed <n>', 'the same seed gives the same answer (default: 1)', wholeNumber)
    .option('--red-noise', "add timing noise: the par file's TNRed lines if any, or else fitted")
    .addOption(
      new Option('--red-noise-from <source>', 'add it, from this source')
        .choices(['par', 'fitted'])
        .conflicts(['redLogA', 'redBeta']),
    )
    .option(
      '--red-log-a <x>',
      'add a power law with this log10 A, as TNRedAmp',
      between(...RED_NOISE_RANGES.log10A),
    )
    .option('--red-beta <x>', 'and this index, as TNRedGam', between(...RED_NOISE_RANGES.beta))
    .option('--delta-fdot <hz/s>', 'a step in ḟ to go with each step in f', anyNumber)
    .option('--recovery-fraction <q>', 'the share of each step that decays', between(0, 1))
    .option('--recovery-tau <days>', 'and its time scale', positiveNumber);
}

export function withLimitOptions(command: Command): Command {
  return withInjectionOptions(command)
    .option('--cadences [days]', 'give the limit at other cadences too, such as 1,3,7', dayList)
    .option('--cadence-section <n>', 'for this section (default: the last)', wholeNumber);
}

/** Two flags that mean nothing apart. */
function pair(
  a: number | undefined,
  b: number | undefined,
  names: string,
): [number, number] | null {
  if (a !== undefined && b !== undefined) return [a, b];
  if (a !== b) throw new InputError(`give both ${names}`);
  return null;
}

export function choicesFrom(flags: LimitsFlags, saved: LimitChoices): LimitChoices {
  const typed = pair(flags.redLogA, flags.redBeta, '--red-log-a and --red-beta');
  const decay = pair(
    flags.recoveryFraction,
    flags.recoveryTau,
    '--recovery-fraction and --recovery-tau',
  );
  return {
    trials: flags.trials ?? (flags.precision ? undefined : saved.trials),
    precision: flags.precision ?? saved.precision,
    confidence: flags.confidence ?? saved.confidence,
    seed: flags.seed ?? saved.seed,
    redNoise: typed
      ? { log10A: typed[0], beta: typed[1] }
      : (flags.redNoiseFrom ?? saved.redNoise ?? (flags.redNoise ? 'auto' : undefined)),
    deltaFdot: flags.deltaFdot ?? saved.deltaFdot,
    recovery: decay ? { fraction: decay[0], tauDays: decay[1] } : saved.recovery,
  };
}

/** glitch_hmm's sizes, evenly spaced in the logarithm, and its number of trials. */
function designFrom({ upperLimit = {} }: HmmIni): Pick<LimitOptions, 'sizes' | 'trials'> {
  const { log10DeltaFRange: range, sizeCount, trialsPerSize } = upperLimit;
  if (!range && !sizeCount && !trialsPerSize) return {};
  const count = sizeCount ?? INI_DEFAULTS.sizeCount;
  const sizeAt = ([low, high]: [number, number], i: number): number =>
    Number((10 ** (low + ((high - low) * i) / Math.max(1, count - 1))).toPrecision(12));
  return {
    trials: count * (trialsPerSize ?? INI_DEFAULTS.trialsPerSize),
    sizes: range && tabulate(count, (i) => sizeAt(range, i)),
  };
}

/** The flags, over an ini file's [ul], over a project's own choices. */
export function limitOptionsFrom(
  flags: LimitsFlags,
  { pulsar, project }: Input,
  ini: HmmIni | null,
): LimitOptions {
  const choices = choicesFrom(flags, project?.limits ?? {});
  const options = limitOptionsFor(choices, pulsar.model.redNoise, spanDaysOf(pulsar));
  if (!ini || flags.precision) return options;
  const { sizes, trials } = designFrom(ini);
  return { ...options, sizes, trials: flags.trials ?? trials ?? options.trials };
}
