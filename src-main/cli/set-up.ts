import { chooseDm, fitDm, type DmFit } from '#shared/dm/fit';
import type { DmModel, DmPoint } from '#shared/dm/model';
import { planSections, type Plan } from '#shared/analysis/plan';
import { setUpFromIni } from '#shared/detect/sections/typed-grid';
import { withFlags, type SetUp } from '#shared/detect/set-up';
import { InputError } from '#shared/base/input-error';
import { counted } from '#shared/base/wording';
import type { HmmIni } from '#shared/formats/ini';
import { parseSectionList } from '#shared/formats/sections';
import { preparationOf } from '#shared/project/masks';
import { toaTable } from '#shared/project/toa-table';
import type { Preparation } from '#shared/solution/sessions';
import { withFlagsOver } from '#shared/timing/fit-flags';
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
    fromMjd: options.from,
    toMjd: options.to,
    sigma,
    threshold,
    noise,
    efac,
    uncut,
    minToaGapDays: thin,
    kind: antiGlitch ? 'anti-glitch' : undefined,
    recoveries: hmmRecoveries === false ? false : undefined,
  };
  const fromIni = ini && setUpFromIni(ini);
  const listed = options.sections ? parseSectionList(await readTextFile(options.sections)) : null;
  const own = listed?.map((range) => ({ ...fromIni, ...range, uncut: true })) ??
    (fromIni ? [fromIni] : project?.setUps) ?? [{}];
  const trimmed = withFlags(own, flags, listed !== null || own.length !== 1);
  if (trimmed.length > 0) return trimmed;
  throw new InputError(
    own.length > 0 ? '--from and --to leave none of the sections' : 'the project has no sections',
  );
}

function dmFitFor(points: DmPoint[], { form, size }: DmRequest, file: string): DmFit {
  const fit = points.length > 0 && (form === 'best' ? chooseDm(points) : fitDm(points, form, size));
  if (!fit) throw new InputError('DM cannot be fitted with ToAs in only one band', { file });
  return fit;
}

function dmReason({ description, chi2, degreesOfFreedom }: DmFit, applied?: boolean): string {
  const use = applied ? 'is taken off the ToAs' : 'is used by the dispersion veto alone';
  return `DM as ${description} (χ² ${chi2.toFixed(1)} for ${degreesOfFreedom} degrees of freedom) ${use}.`;
}

export interface PlannedInput {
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
): Promise<PlannedInput> {
  const { pulsar, project } = input;
  const setUps = await setUpsFor(input, options, ini);
  const preparation: Preparation = project ? preparationOf(project, toaTable(pulsar)) : {};
  preparation.averageHours = options.average ?? preparation.averageHours;
  preparation.skipAfterGlitchDays = options.skipAfterGlitch ?? preparation.skipAfterGlitchDays;
  preparation.pins = withFlagsOver(preparation.pins ?? {}, options);
  preparation.blind = options.blind ?? preparation.blind;
  const bar = progressBar(options.quiet);
  const planning = { scanOnly: options.scanOnly, onProgress: bar.update };
  try {
    let plan = planSections(pulsar, setUps, preparation, planning);
    const wanted = options.dmModel ?? (options.applyDm ? { form: 'best' as const } : null);
    const dmFit = wanted && dmFitFor(plan.dmPoints, wanted, pulsar.files.tim.name);
    const dm = dmFit?.model;
    if (options.applyDm) {
      plan = planSections(pulsar, setUps, Object.assign(preparation, { dm }), planning);
    }
    // Data that cannot be searched are a result. Flags that leave nothing to search are a mistake.
    const limiting = (['sections', 'thin', 'average'] as const).filter(
      (flag) => options[flag] !== undefined,
    );
    if (plan.sections.length === 0 && limiting.length > 0) {
      const cause = `with --${limiting.join(' and --')}, no section has enough phase-connected ToAs`;
      throw new InputError(cause, { file: pulsar.files.tim.name });
    }
    const masked = preparation.masked?.length;
    if (masked) plan.reasons.unshift(`The project masks ${counted(masked, 'ToA')}.`);
    if (dmFit) plan.reasons.push(dmReason(dmFit, options.applyDm));
    else if (preparation.dm) plan.reasons.push("The project's DM model is taken off the ToAs.");
    const warnings = [...pulsar.warnings, ...(ini?.warnings ?? []), ...plan.warnings];
    return { plan, setUps, preparation, vetoDm: options.applyDm ? undefined : dm, warnings };
  } finally {
    bar.stop();
  }
}
