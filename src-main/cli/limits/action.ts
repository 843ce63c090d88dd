import type { Command } from 'commander';
import { analyse } from '#shared/analysis/analyse';
import type { LimitOptions, LimitsHost } from '#shared/limits/limits';
import type { SectionResult } from '#shared/detect/search';
import { counted } from '#shared/base/wording';
import { CancelledError } from '#shared/protocol/messages';
import { limitsJson } from '#shared/report/limits-json';
import { preparePrefix, writeAtomically, writeFiles } from '../../files/write';
import { runDivided } from '../cluster/shards';
import { openInput } from '../input';
import { withLocalJobs, type LocalJobs } from '../local-jobs';
import { treatments } from '../search/run';
import { planFor } from '../set-up';
import { outputPrefixes, readIni } from '../set-up-options';
import { note, print, printJson, printWarnings, progressBar } from '../terminal';
import { limitOptionsFrom, type LimitsFlags } from './options';
import { describeLimits, resultsText } from './report';
import { injectInto, itemsOf, limitsOutcome, type Done, type Item } from './run';

const INTERRUPTED = 130;

async function inject(
  items: Item[],
  results: SectionResult[],
  options: LimitOptions,
  jobs: LocalJobs,
  prefix?: string,
): Promise<Done[]> {
  const store =
    prefix === undefined ? undefined : await (await import('./checkpoints')).checkpointsAt(prefix);
  const bar = progressBar();
  const host: LimitsHost = { runner: jobs.trialRunner(), store, onProgress: bar.update };
  // Ending the jobs, and not the process, lets a checkpoint that is being written reach the disk.
  const interrupt = (): void => jobs.close();
  process.once('SIGINT', interrupt);
  try {
    return await injectInto(items, results, options, host);
  } catch (error) {
    bar.stop();
    if (error instanceof CancelledError) {
      note(
        store
          ? 'Stopped. The same command goes on from here.'
          : 'Stopped. With --out, a run can be resumed.',
      );
    }
    throw error;
  } finally {
    process.off('SIGINT', interrupt);
    bar.stop();
  }
}

async function limits(paths: string[], command: Command, jobs: LocalJobs): Promise<void> {
  const started = performance.now();
  const flags = command.opts<LimitsFlags>();
  const ini = await readIni(flags);
  const input = await openInput(paths, flags);
  const options = limitOptionsFrom(flags, input, ini);
  const prefixes = outputPrefixes(flags, ini);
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
      searched = await steps.search(items.map(({ plan }) => plan));
      return inject(items, searched, options, jobs, prefixes[0]);
    },
  });
  if (!divided) return;

  const outcome = limitsOutcome(input, planned, options, divided);
  if (flags.json) printJson(limitsJson(outcome));
  else print(describeLimits(outcome, (performance.now() - started) / 1000));
  printWarnings(outcome.warnings);
  if (flags.shard) return;
  if (resultsPath) {
    await writeAtomically(resultsPath, resultsText(outcome));
    note(`Wrote ${resultsPath}`);
  }
  if (prefixes.length === 0) return;

  // The figure shows the glitches found, which takes their vetoes and fits.
  const { candidates } = await analyse(
    planned.plan,
    { dm: planned.vetoDm, treat: (candidates) => treatments(input.project, {}, candidates) },
    { ...steps, search: async () => searched ?? steps.search(plans) },
  );
  const files = (await import('./files')).limitFiles(outcome, candidates);
  for (const prefix of prefixes) {
    note(`Wrote ${counted((await writeFiles(prefix, files)).length, 'file')}: ${prefix}*`);
  }
}

export async function runLimits(
  paths: string[],
  flags: LimitsFlags,
  command: Command,
): Promise<void> {
  try {
    await withLocalJobs(flags, (jobs) => limits(paths, command, jobs));
  } catch (error) {
    if (!(error instanceof CancelledError)) throw error;
    process.exitCode = INTERRUPTED;
  }
}
