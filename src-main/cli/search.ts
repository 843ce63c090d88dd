import { Option, type Command } from 'commander';
import { sep } from 'node:path';
import { hmmFiles } from '#shared/analysis/hmm-files';
import { planSections, setUpFromIni, type SectionPlan } from '#shared/analysis/plan';
import { ENGINES, type EngineName, type SectionResult } from '#shared/analysis/search';
import { counted } from '#shared/base/numbers';
import { parseHmmIni } from '#shared/formats/ini';
import { compileKernel } from '#shared/hmm/fast/kernel';
import { runJob, threadsForEach } from '#shared/protocol/jobs';
import { WorkerPool } from '#shared/protocol/pool';
import { HelperThreads, throttled } from '#shared/protocol/worker';
import { readTextFile } from '../files/read';
import { preparePrefix, writeFiles } from '../files/write';
import { spawnThread } from '../workers/threads';
import { anyNumber, coresFor, loadInput, positiveNumber, referenceDataFor } from './options';
import { withInputOptions, type InputOptions } from './options';
import { WORKER_SCRIPT } from './paths';
import { describeSearch, searchJson } from './search-report';
import { note, print, printJson, printWarnings, progressBar } from './terminal';

interface SearchOptions extends InputOptions {
  ini?: string;
  sigma?: number;
  threshold?: number;
  engine?: EngineName;
}

/** Several sections run side by side in a pool. One alone runs here, which saves starting a thread. */
async function searchAll(
  plans: SectionPlan[],
  options: SearchOptions,
  helpers: HelperThreads,
): Promise<SectionResult[]> {
  const cores = coresFor(options);
  const threads = threadsForEach(plans.length, cores);
  const pooled = plans.length > 1 && cores > 1;
  const pool = new WorkerPool(
    spawnThread<null>(WORKER_SCRIPT),
    () => cores,
    () => null,
  );
  const bar = progressBar();
  const search = (plan: SectionPlan, index: number): Promise<SectionResult> => {
    const request = { key: String(index), plan, engine: options.engine ?? 'fast', threads };
    const prefix = plans.length > 1 ? `Section ${index + 1} of ${plans.length}: ` : '';
    const onProgress = throttled(({ stage, fraction }) =>
      bar.update({ stage: prefix + stage, fraction }),
    );
    if (pooled) return pool.run('search', request, { onProgress });
    const referenceData = (): ReturnType<typeof referenceDataFor> => referenceDataFor(options);
    return runJob('search', request, { onProgress, referenceData, helpers: helpers.ready });
  };
  try {
    return await Promise.all(plans.map(search));
  } finally {
    bar.stop();
    pool.close();
  }
}

async function writeResults(prefix: string, results: SectionResult[], json: object): Promise<void> {
  // ECharts is large, and is loaded only when there are figures to draw.
  const { figureFiles } = await import('./figure-files');
  const paths = await writeFiles(prefix, { 'search.json': JSON.stringify(json) });
  for (const [index, result] of results.entries()) {
    const section = results.length > 1 ? `section${index + 1}_` : '';
    paths.push(
      ...(await writeFiles(prefix + section, { ...hmmFiles(result), ...figureFiles(result) })),
    );
  }
  note(`Wrote ${counted(paths.length, 'file')}: ${prefix}*`);
}

async function search(options: SearchOptions, helpers: HelperThreads): Promise<void> {
  const kernelReady = compileKernel();
  const started = performance.now();
  const ini = options.ini === undefined ? null : parseHmmIni(await readTextFile(options.ini));
  const pulsar = await loadInput(options);
  const loadSeconds = (performance.now() - started) / 1000;

  const fromIni = ini ? setUpFromIni(ini) : {};
  const { from: fromMjd = fromIni.fromMjd, to: toMjd = fromIni.toMjd } = options;
  const { sigma = fromIni.sigma, threshold } = options;
  const plan = planSections(pulsar, [{ ...fromIni, fromMjd, toMjd, sigma, threshold }]);
  const prefixes = [options.out && options.out + sep, ini?.outPrefix].filter(
    (prefix) => !!prefix,
  ) as string[];
  for (const prefix of prefixes) await preparePrefix(prefix);

  await kernelReady;
  const results = await searchAll(plan.sections, options, helpers);
  const sectionWarnings = results.flatMap(({ warnings }, i) =>
    warnings.map((warning) => (results.length > 1 ? `Section ${i + 1}: ${warning}` : warning)),
  );
  const report = {
    pulsar,
    engine: options.engine ?? 'fast',
    results,
    warnings: [...pulsar.warnings, ...(ini?.warnings ?? []), ...plan.warnings, ...sectionWarnings],
    loadSeconds,
    totalSeconds: (performance.now() - started) / 1000,
  };
  printWarnings(report.warnings);
  if (options.json) printJson(searchJson(report));
  else print(describeSearch(report));
  for (const prefix of prefixes) await writeResults(prefix, results, searchJson(report));
}

export async function runSearch(options: SearchOptions): Promise<void> {
  const helpers = new HelperThreads(spawnThread(WORKER_SCRIPT));
  try {
    // One helper starts while the files are read, in time for the first backward pass.
    helpers.ready(Math.min(1, coresFor(options) - 1));
    await search(options, helpers);
  } finally {
    helpers.close();
  }
}

export function addSearchCommand(program: Command): void {
  withInputOptions(program.command('search').description('find glitches'))
    .option('-I, --ini <file>', "glitch_hmm's ini file (default: choose the grid from the data)")
    .option('--sigma <x>', 'the strength of the timing noise, in Hz s^-3/2', positiveNumber)
    .option('--threshold <lnk>', 'the ln K that a jump must pass (default: 1.15)', anyNumber)
    .addOption(
      new Option('--engine <name>', 'plain is the slow reference').choices(ENGINES).default('fast'),
    )
    .option('--scan-only', 'the HMM alone, with no vetoes or fits')
    .action(runSearch);
}
