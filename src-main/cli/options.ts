import { InvalidArgumentError, type Command } from 'commander';
import { availableParallelism } from 'node:os';
import { grouped } from '#shared/base/wording';
import { isDecimal, parseNumber } from '#shared/formats/text';
import { MAX_CORES } from '#shared/protocol/pool';
import type { ReferenceData } from '#shared/timing/reference-data';
import type { Source } from '../files/read';
import { openReferenceData, referencePaths } from '../files/reference-data';
import { PACKAGE_ROOT } from './paths';

export interface CommonOptions {
  json?: boolean;
  out?: string;
  clockDir?: string;
  ephemeris?: string;
  catalogue?: string;
  jobs?: number;
  /** For the library, which shows no progress. */
  quiet?: boolean;
}

export interface InputOptions extends CommonOptions {
  par?: Source;
  tim?: Source;
  example?: boolean;
  from?: number;
  to?: number;
}

export function anyNumber(text: string): number {
  const word = text.trim().replaceAll('\u2212', '-');
  if (!isDecimal(word)) throw new InvalidArgumentError('It must be a number.');
  return parseNumber(word, 'the argument');
}

export function numberThat(
  isValid: (value: number) => boolean,
  rule: string,
): (text: string) => number {
  return (text) => {
    const value = anyNumber(text);
    if (!isValid(value)) throw new InvalidArgumentError(`It must be ${rule}.`);
    return value;
  };
}

export const positiveNumber = numberThat((value) => value > 0, 'above zero');
export const nonNegativeNumber = numberThat((value) => value >= 0, 'zero or more');
export const wholeNumber = numberThat(
  (n) => Number.isInteger(n) && n >= 0 && n < 2 ** 31,
  'a whole number',
);

export const between = (low: number, high: number): ((text: string) => number) =>
  numberThat((value) => value >= low && value <= high, `from ${low} to ${high}`);

export const wholeNumberWithin = (low: number, high: number): ((text: string) => number) =>
  numberThat(
    (n) => Number.isInteger(n) && n >= low && n <= high,
    `a whole number from ${grouped(low)} to ${grouped(high)}`,
  );

export function withReferenceOptions(command: Command): Command {
  return command
    .option('--clock-dir <dir>', 'the folder of clock files and added sites (default: $TEMPO2)')
    .option('--ephemeris <file.bsp>', 'an SPK ephemeris (default: the bundled DE405)')
    .option(
      '--jobs <n>',
      'the number of cores to use (default: all)',
      wholeNumberWithin(1, MAX_CORES),
    );
}

export function withCommonOptions(command: Command): Command {
  return withReferenceOptions(command).option('--json', 'print one JSON document and nothing else');
}

export function withRangeOptions(command: Command): Command {
  return command
    .option('--from <mjd>', 'leave out ToAs before this barycentric date', anyNumber)
    .option('--to <mjd>', 'leave out ToAs after this barycentric date', anyNumber);
}

function nameList(text: string, earlier: string[] = []): string[] {
  const names = text.split(/[\s,]+/).filter(Boolean);
  if (names.length === 0) {
    throw new InvalidArgumentError('It must name parameters, as in RAJ,DECJ.');
  }
  return [...earlier, ...names];
}

export function withFitFlagOptions(command: Command): Command {
  return command
    .option('--free <names>', "fit these parameters, whatever the par file's flags", nameList)
    .option('--fix <names>', 'hold these; JUMP, DMX or FD stands for all of that kind', nameList);
}

export const withCatalogueOption = (command: Command): Command =>
  command.option('--catalogue <file>', "known glitches: ATNF's glitch.db, or a CSV or TSV table");

/** What is known of the glitches, and whether to use it. */
export const withKnownGlitchOptions = (command: Command): Command =>
  withCatalogueOption(command).option(
    '--blind',
    'let no par file, catalogue or -pn flag propose glitches or pulse numbers',
  );

export function withInputOptions(command: Command): Command {
  command
    .argument('[files...]', 'a .glitchscope project, or a par and a tim file')
    .option('-P, --par <file>', 'the timing model')
    .option('-T, --tim <file>', 'the ToAs')
    .option('--example', 'use the bundled simulated data instead');
  withRangeOptions(command).option('--out <dir>', 'write the results to this folder');
  return withCommonOptions(command);
}

export function coresFor(options: CommonOptions): number {
  return options.jobs ?? availableParallelism();
}

export function referenceDataFor(options: CommonOptions): Promise<ReferenceData> {
  return openReferenceData(referencePaths(options, PACKAGE_ROOT));
}
