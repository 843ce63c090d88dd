import type { Command } from 'commander';
import { sep } from 'node:path';
import { analyse } from '#shared/analysis/analyse';
import { cadenceLimits, usualCadences, type CadenceLimit } from '#shared/analysis/limits/cadences';
import { checkCadences } from '#shared/analysis/limits/cadences';
import type { SectionLimit } from '#shared/analysis/limits/limit';
import { limitsFor, limitWarnings } from '#shared/analysis/limits/limits';
import type { LimitOptions, LimitsHost } from '#shared/analysis/limits/limits';
import type { SectionPlan } from '#shared/analysis/plan';
import type { SectionResult } from '#shared/analysis/search';
import { InputError } from '#shared/base/input-error';
import { counted } from '#shared/base/numbers';
import { CancelledError } from '#shared/protocol/messages';
import { limitsJson, type LimitsOutcome } from '#shared/report/limits-json';
import { preparePrefix, writeAtomically, writeFiles } from '../files/write';
import { withClusterOptions } from './cluster/options';
import { runDivided } from './cluster/shards';
import { openInput } from './input';
import { limitOptionsFrom, withLimitOptions, type LimitsFlags } from './limits-options';
import { describeLimits, resultsText } from './limits-report';
import { LocalJobs } from './local-jobs';
import { withInputOptions } from './options';
import { treatments } from './search';
import { planFor, readIni, withSetUpOptions } from './set-up-options';
import { note, print, printJson, printWarnings, progressBar } from './terminal';

const INTERRUPTED = 130;

/** One section's work. */
interface Item {
  place: number;
  plan: SectionPlan;
  cadences?: LimitsFlags['cadences'];
}

interface Done {
  limit: SectionLimit;
  cadences: CadenceLimit[] | null;
}

function itemsOf(plans: SectionPlan[], { cadences, cadenceSection }: LimitsFlags): Item[] {
  const planned = (cadenceSection ?? plans.length) - 1;
  if (cadenceSection !== undefined && !plans[planned])
    throw new InputError(`--cadence-section must be from 1 to ${plans.length}`);
  if (Array.isArray(cadences) && plans[planned]) checkCadences(plans[planned], cadences);
  const wanted = cadences ?? (cadenceSection === undefined ? undefined : true);
  return plans.map((plan, place) => ({
    place,
    plan,
    ...(place === planned && { cadences: wanted }),
  }));
}

async function inject(
  items: Item[],
  results: SectionResult[],
  options: LimitOptions,
  jobs: LocalJobs,
  prefix?: string,
): Promise<Done[]> {
  const store =
    prefix === undefined
      ? undefined
      : await (await import('./limits-checkpoints')).checkpointsAt(prefix);
  const bar = progressBar();
  const host: LimitsHost = { runner: jobs.trialRunner(), store, onProgress: bar.update };
  // Ending the jobs, and not the process, lets a checkpoint that is being written reach the disk.
  const interrupt = (): void => jobs.close();
  process.once('SIGINT', interrupt);
  try {
    const plans = items.map(({ plan }) => plan);
    const limits = await limitsFor(plans, results, options, host);
    const done = limits.map((limit): Done => ({ limit, cadences: null }));
    for (const [i, { plan, cadences }] of items.entries()) {
      if (!cadences) continue;
      const days = cadences === true ? usualCadences(plan) : cadences;
      done[i].cadences = await cadenceLimits(plan, results[i], options, days, host);
    }
    return done;
  } catch (error) {
    bar.stop();
    if (error instanceof CancelledError)
      note(
        store
          ? 'Stopped. The same command goes on from here.'
          : 'Stopped. With --out, a run can be resumed.',
      );
    throw error;
  } finally {
    process.off('SIGINT', interrupt);
    bar.stop();
  }
}

async function limits(
  projectPath: string | undefined,
  command: Command,
  jobs: LocalJobs,
): Promise<void> {
  const started = performance.now();
  const flags = command.opts<LimitsFlags>();
  const ini = await readIni(flags);
  const input = await openInput(projectPath, flags);
  const options = limitOptionsFrom(flags, input, ini);
  const prefixes = [flags.out && flags.out + sep, ini?.outPrefix].flatMap((prefix) => prefix || []);
  const resultsPath = ini?.upperLimit?.resultsPath;
  for (const path of [...prefixes, resultsPath]) if (path) await preparePrefix(path);

  const planned = await planFor(input, flags, ini);
  const plans = planned.plan.sections;
  const steps = jobs.steps('fast');
  let searched: SectionResult[] | undefined;
  const divided = await runDivided(command, {
    items: itemsOf(plans, flags),
    stamp: (item) => [item, options],
    async run(items) {
      searched = await steps.search(
        items.map(({ plan }) => plan),
        false,
      );
      return inject(items, searched, options, jobs, prefixes[0]);
    },
  });
  if (!divided) return;

  const { items, results } = divided;
  const places = items.map(({ place }) => place);
  const sections = results.map(({ limit }) => limit);
  const planning = results.findIndex(({ cadences }) => cadences);
  const outcome: LimitsOutcome = {
    pulsarName: input.pulsar.name,
    options,
    limits: sections,
    places,
    cadences:
      planning < 0
        ? undefined
        : { section: places[planning], limits: results[planning].cadences ?? [] },
    warnings: [
      ...planned.warnings,
      ...limitWarnings(sections, plans.length > 1 ? places : undefined),
    ],
  };
  printWarnings(outcome.warnings);
  if (flags.json) printJson(limitsJson(outcome));
  else print(describeLimits(outcome, (performance.now() - started) / 1000));
  if (flags.shard) return;
  if (resultsPath) {
    await writeAtomically(resultsPath, resultsText(outcome));
    note(`Wrote ${resultsPath}`);
  }
  if (prefixes.length === 0) return;

  // The figure shows the glitches found, which takes their vetoes and fits.
  const { findings } = await analyse(
    plans,
    { dm: planned.vetoDm, treat: (candidates) => treatments(input.project, {}, candidates) },
    { ...steps, search: async () => searched ?? steps.search(plans, false) },
  );
  const files = (await import('./limits-files')).limitFiles(outcome, findings);
  for (const prefix of prefixes)
    note(`Wrote ${counted((await writeFiles(prefix, files)).length, 'file')}: ${prefix}*`);
}

async function runLimits(
  projectPath: string | undefined,
  flags: LimitsFlags,
  command: Command,
): Promise<void> {
  const jobs = new LocalJobs(flags);
  try {
    await limits(projectPath, command, jobs);
  } catch (error) {
    if (!(error instanceof CancelledError)) throw error;
    process.exitCode = INTERRUPTED;
  } finally {
    jobs.close();
  }
}

export function addLimitsCommand(program: Command): void {
  const command = program
    .command('limits')
    .description('say how large a glitch could have gone unseen in each section');
  withClusterOptions(withLimitOptions(withSetUpOptions(withInputOptions(command)))).action(
    runLimits,
  );
}
