import { InvalidArgumentError, Option, type Command } from 'commander';
import { sep } from 'node:path';
import { DM_FORMS, type DmForm } from '#shared/dm/fit';
import { EFAC_RANGE, type SetUp } from '#shared/detect/set-up';
import { parseHmmIni, type HmmIni } from '#shared/formats/ini';
import { WALKS } from '#shared/hmm/model';
import type { FitFlags } from '#shared/timing/fit-flags';
import { readTextFile, type Source } from '../files/read';
import {
  anyNumber,
  between,
  nonNegativeNumber,
  positiveNumber,
  wholeNumber,
  withKnownGlitchOptions,
  withFitFlagOptions,
  type InputOptions,
} from './options';

export interface DmRequest {
  form: DmForm | 'best';
  size?: number;
}

export interface SetUpOptions
  extends InputOptions, FitFlags, Pick<SetUp, 'sigma' | 'threshold' | 'noise' | 'efac' | 'uncut'> {
  ini?: Source;
  sections?: Source;
  antiGlitch?: boolean;
  hmmRecoveries?: boolean;
  average?: number;
  thin?: number;
  skipAfterGlitch?: number;
  dmModel?: DmRequest;
  applyDm?: boolean;
  blind?: boolean;
  scanOnly?: boolean;
}

function dmRequest(text: string): DmRequest {
  const [name, size] = text.split(/:(.*)/);
  const form = ([...DM_FORMS, 'best'] as const).find((one) => one === name);
  if (!form) throw new InvalidArgumentError(`It must be ${DM_FORMS.join(', ')} or best.`);
  if (size !== undefined && form !== 'polynomial' && form !== 'piecewise') {
    throw new InvalidArgumentError('Only polynomial and piecewise take a number.');
  }
  return { form, size: size === undefined ? undefined : wholeNumber(size) };
}

export function withSetUpOptions(command: Command): Command {
  return withFitFlagOptions(withKnownGlitchOptions(command.optionsGroup('The timing solution:')))
    .optionsGroup('Set-up (whatever is left out is chosen from the data):')
    .option('-I, --ini <file>', "glitch_hmm's ini file, with its grid about the par file's spin")
    .option('--sigma <x>', 'the strength of the timing noise, in Hz s^-3/2', positiveNumber)
    .addOption(
      new Option('--noise <walk>', 'what takes a random walk; with f, σ is in Hz s^-1/2').choices(
        WALKS,
      ),
    )
    .option('--threshold <lnk>', 'the ln K that a jump must pass (default: 1.15)', anyNumber)
    .option('--anti-glitch', 'mirror the jump, so that f falls')
    .option('--sections <file>', 'a list of MJD ranges, each to be one section')
    .option('--uncut', 'cut no sections, but where phase connection is lost')
    .option(
      '--skip-after-glitch <days>',
      'leave this long out after each large glitch',
      nonNegativeNumber,
    )
    .option('--no-hmm-recoveries', 'leave recoveries out of the secular model')
    .option(
      '--average <hours>',
      'average ToAs within this long (default: 24; 0 for none)',
      nonNegativeNumber,
    )
    .option(
      '--thin <days>',
      'drop each ToA nearer than this to the last one kept',
      nonNegativeNumber,
    )
    .option(
      '--efac <x>',
      'multiply the errors by this (default: to match the scatter)',
      between(...EFAC_RANGE),
    )
    .option(
      '--dm-model <form>',
      'constant, linear, polynomial[:degree], piecewise[:knots] or best',
      dmRequest,
    )
    .option('--apply-dm', 'take that model off the ToAs before the search, not only in the veto');
}

export async function readIni({ ini }: SetUpOptions): Promise<HmmIni | null> {
  return ini === undefined ? null : parseHmmIni(await readTextFile(ini));
}

/** What goes before each output file's name: the folder of --out, and an ini file's own prefix. */
export function outputPrefixes({ out }: SetUpOptions, ini: HmmIni | null): string[] {
  return [out && out + sep, ini?.outPrefix].flatMap((prefix) => prefix || []);
}
