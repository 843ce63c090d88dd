import { InvalidArgumentError, Option, type Command } from 'commander';
import { chooseDm, DM_FORMS, fitDm, type DmForm } from '#shared/analysis/dm/fit';
import type { DmModel, DmPoint } from '#shared/analysis/dm/model';
import { planSections, setUpFromIni, type Plan } from '#shared/analysis/plan';
import { NOISE_MODELS, type Preparation, type SetUp } from '#shared/analysis/set-up';
import { InputError } from '#shared/base/input-error';
import { parseHmmIni, type HmmIni } from '#shared/formats/ini';
import { parseSectionList } from '#shared/formats/sections';
import { preparationOf } from '#shared/project/masks';
import { toaTable } from '#shared/project/toa-table';
import { readTextFile } from '../files/read';
import type { Input } from './input';
import {
  anyNumber,
  nonNegativeNumber,
  positiveNumber,
  wholeNumber,
  type InputOptions,
} from './options';
import { progressBar } from './terminal';

interface DmRequest {
  form: DmForm | 'best';
  size?: number;
}

export interface SetUpOptions
  extends InputOptions, Pick<SetUp, 'sigma' | 'threshold' | 'noise' | 'efac' | 'uncut'> {
  ini?: string;
  sections?: string;
  antiGlitch?: boolean;
  hmmRecoveries?: boolean;
  average?: number;
  thin?: number;
  skipAfterGlitch?: number;
  dmModel?: DmRequest;
  applyDm?: boolean;
}

function dmRequest(text: string): DmRequest {
  const [name, size] = text.split(':');
  const form = ([...DM_FORMS, 'best'] as const).find((one) => one === name);
  if (!form) throw new InvalidArgumentError(`It must be ${DM_FORMS.join(', ')} or best.`);
  return { form, size: size === undefined ? undefined : wholeNumber(size) };
}

export function withSetUpOptions(command: Command): Command {
  return command
    .optionsGroup('Set-up (whatever is left out is chosen from the data):')
    .option('-I, --ini <file>', "glitch_hmm's ini file, with its grid about the par file's spin")
    .option('--sigma <x>', 'the strength of the timing noise, in Hz s^-3/2', positiveNumber)
    .addOption(
      new Option('--noise <walk>', 'what takes a random walk; with f, σ is in Hz s^-1/2').choices(
        NOISE_MODELS,
      ),
    )
    .option('--threshold <lnk>', 'the ln K that a jump must pass (default: 1.15)', anyNumber)
    .option('--anti-glitch', 'mirror the jump, so that f falls')
    .option('--sections <file>', 'a list of MJD ranges, each to be one section')
    .option('--uncut', 'keep all the data as one section')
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
    .option('--efac <x>', 'multiply the errors by this', positiveNumber)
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

async function setUpsFor(
  { project }: Input,
  options: SetUpOptions,
  ini: HmmIni | null,
): Promise<SetUp[]> {
  const { sigma, threshold, noise, efac, uncut, thin, antiGlitch, hmmRecoveries } = options;
  const flags: SetUp = {
    ...{ sigma, threshold, noise, efac, uncut, minToaGapDays: thin },
    kind: antiGlitch ? 'anti-glitch' : undefined,
    recoveries: hmmRecoveries === false ? false : undefined,
  };
  const given = Object.fromEntries(
    Object.entries(flags).filter(([, value]) => value !== undefined),
  );
  const fromIni = ini && setUpFromIni(ini);
  const listed = options.sections ? parseSectionList(await readTextFile(options.sections)) : null;
  const own = listed?.map((range) => ({ ...fromIni, ...range, uncut: true })) ??
    (fromIni ? [fromIni] : project?.setUps) ?? [{}];
  const { from = -Infinity, to = Infinity } = options;
  // The flags replace one range, and trim several.
  const rangeOf = ({ fromMjd, toMjd }: SetUp): SetUp =>
    own.length === 1
      ? { fromMjd: options.from ?? fromMjd, toMjd: options.to ?? toMjd }
      : { fromMjd: Math.max(from, fromMjd ?? from), toMjd: Math.min(to, toMjd ?? to) };
  return own
    .map((setUp) => ({ ...setUp, ...given, ...rangeOf(setUp) }))
    .filter(({ fromMjd = from, toMjd = to }) => own.length === 1 || fromMjd < toMjd);
}

function dmModelFor(points: DmPoint[], { form, size }: DmRequest): DmModel {
  const fit = form === 'best' ? chooseDm(points) : fitDm(points, form, size);
  if (!fit) throw new InputError('DM cannot be fitted with ToAs in only one band');
  return fit.model;
}

export interface Planned {
  plan: Plan;
  setUps: SetUp[];
  preparation: Preparation;
  /** The model that --dm-model asks the veto to use. */
  vetoDm?: DmModel;
  /** Of the files and of the set-up. */
  warnings: string[];
}

export async function planFor(
  input: Input,
  options: SetUpOptions,
  ini: HmmIni | null,
): Promise<Planned> {
  const { pulsar, project } = input;
  const setUps = await setUpsFor(input, options, ini);
  const preparation: Preparation = project ? preparationOf(project, toaTable(pulsar)) : {};
  preparation.averageHours = options.average ?? preparation.averageHours;
  preparation.skipAfterGlitchDays = options.skipAfterGlitch ?? preparation.skipAfterGlitchDays;
  const bar = progressBar();
  try {
    let plan = planSections(pulsar, setUps, preparation, bar.update);
    const wanted = options.dmModel ?? (options.applyDm ? { form: 'best' as const } : null);
    const dm = wanted ? dmModelFor(plan.dmPoints, wanted) : undefined;
    if (options.applyDm)
      plan = planSections(pulsar, setUps, Object.assign(preparation, { dm }), bar.update);
    const warnings = [...pulsar.warnings, ...(ini?.warnings ?? []), ...plan.warnings];
    return { plan, setUps, preparation, vetoDm: options.applyDm ? undefined : dm, warnings };
  } finally {
    bar.stop();
  }
}
