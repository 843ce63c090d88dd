import { chooseDm, fitDm } from '#shared/analysis/dm/fit';
import type { DmModel, DmPoint } from '#shared/analysis/dm/model';
import { planSections, setUpFromIni, type Plan } from '#shared/analysis/plan';
import type { Preparation, SetUp } from '#shared/analysis/set-up';
import { InputError } from '#shared/base/input-error';
import type { HmmIni } from '#shared/formats/ini';
import { parseSectionList } from '#shared/formats/sections';
import { preparationOf } from '#shared/project/masks';
import { toaTable } from '#shared/project/toa-table';
import { readTextFile } from '../files/read';
import type { Input } from './input';
import type { DmRequest, SetUpOptions } from './set-up-options';
import { progressBar } from './terminal';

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
  const bar = progressBar(options.quiet);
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
