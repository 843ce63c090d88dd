import { Option, type Command } from 'commander';
import { sep } from 'node:path';
import { hmmFiles } from '#shared/analysis/hmm-files';
import { planSections, setUpFromIni } from '#shared/analysis/plan';
import { ENGINES, type EngineName, type SectionResult } from '#shared/analysis/search';
import { counted } from '#shared/base/numbers';
import { parseHmmIni } from '#shared/formats/ini';
import { readTextFile } from '../files/read';
import { preparePrefix, writeFiles } from '../files/write';
import { anyNumber, loadInput, positiveNumber } from './options';
import { withInputOptions, type InputOptions } from './options';
import { LocalJobs } from './local-jobs';
import { describeSearch, searchJson } from './search-report';
import { note, print, printJson, printWarnings } from './terminal';

interface SearchOptions extends InputOptions {
  ini?: string;
  sigma?: number;
  threshold?: number;
  engine?: EngineName;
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

async function search(options: SearchOptions, jobs: LocalJobs): Promise<void> {
  const started = performance.now();
  const ini = options.ini === undefined ? null : parseHmmIni(await readTextFile(options.ini));
  // Choosing a grid will want a second thread, which can start while the files are read.
  if (!ini) jobs.warm();
  const loadStarted = performance.now();
  const pulsar = await loadInput(options);
  const loadSeconds = (performance.now() - loadStarted) / 1000;

  const fromIni = ini ? setUpFromIni(ini) : {};
  const { from: fromMjd = fromIni.fromMjd, to: toMjd = fromIni.toMjd } = options;
  const { sigma = fromIni.sigma, threshold } = options;
  const plan = planSections(pulsar, [{ ...fromIni, fromMjd, toMjd, sigma, threshold }]);
  const prefixes = [options.out && options.out + sep, ini?.outPrefix].filter(
    (prefix) => !!prefix,
  ) as string[];
  for (const prefix of prefixes) await preparePrefix(prefix);

  const { engine = 'fast' } = options;
  const results = await jobs.search(plan.sections, engine);
  const sectionWarnings = results.flatMap(({ warnings }, i) =>
    warnings.map((warning) => (results.length > 1 ? `Section ${i + 1}: ${warning}` : warning)),
  );
  const report = {
    pulsar,
    engine,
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
  const jobs = new LocalJobs(options);
  try {
    await search(options, jobs);
  } finally {
    jobs.close();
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
