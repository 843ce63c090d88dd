import { InvalidArgumentError, Option, type Command } from 'commander';
import { sep } from 'node:path';
import { analyse, type Treatment } from '#shared/analysis/analyse';
import type { Candidate } from '#shared/analysis/candidates';
import { ENGINES, type EngineName } from '#shared/analysis/search';
import { VETO_NAMES, type VetoName } from '#shared/analysis/vetoes/veto';
import { choicesFor, stands } from '#shared/project/reviews';
import type { Project } from '#shared/project/schema';
import { searchJson, type Extras, type SearchOutcome } from '#shared/report/search-json';
import { preparePrefix } from '../files/write';
import { falseAlarmsFor } from './false-alarms';
import { openInput } from './input';
import { trialCount } from './limits-options';
import { LocalJobs } from './local-jobs';
import { positiveNumber, wholeNumber, withInputOptions } from './options';
import { describeSearch } from './search-report';
import { planFor, readIni, withSetUpOptions, type SetUpOptions } from './set-up-options';
import { print, printJson, printWarnings } from './terminal';

export interface SearchOptions extends SetUpOptions, Extras {
  engine?: EngineName;
  scanOnly?: boolean;
  skipVeto?: VetoName[];
  recovery?: 'yes' | 'no' | 'auto';
  redNoise?: boolean;
  secondDerivative?: boolean;
  window?: number;
  verbose?: boolean;
  falseAlarms?: true | number;
  seed?: number;
}

function vetoList(text: string, earlier: VetoName[] = []): VetoName[] {
  const named = text.split(',').flatMap((word) => {
    const matches = VETO_NAMES.filter((name) => word === name || word === 'all');
    if (matches.length === 0)
      throw new InvalidArgumentError(`It must be ${VETO_NAMES.join(', ')} or all.`);
    return matches;
  });
  return [...earlier, ...named];
}

/** A project's choices for each candidate, with the flags on top. */
export function treatments(
  project: Project | null,
  options: SearchOptions,
  candidates: Candidate[],
): Treatment[] {
  const choices = project ? choicesFor(project, candidates) : [];
  return candidates.map((_, i) => {
    const { vetoes = VETO_NAMES, fit = {}, verdict = null } = choices[i] ?? {};
    return {
      vetoes: vetoes.filter((name) => !options.skipVeto?.includes(name)),
      fit: {
        recovery: options.recovery
          ? { yes: true, no: false, auto: undefined }[options.recovery]
          : fit.recovery,
        redNoise: options.redNoise === false ? false : fit.redNoise,
        secondDerivative: options.secondDerivative ?? fit.secondDerivative,
        windowDays: options.window ?? fit.windowDays,
      },
      stands: (status) => stands(status, verdict),
    };
  });
}

async function search(
  projectPath: string | undefined,
  options: SearchOptions,
  jobs: LocalJobs,
): Promise<void> {
  const started = performance.now();
  const ini = await readIni(options);
  const loadStarted = performance.now();
  const input = await openInput(projectPath, options);
  const loadSeconds = (performance.now() - loadStarted) / 1000;
  const prefixes = [options.out && options.out + sep, ini?.outPrefix].flatMap(
    (prefix) => prefix || [],
  );
  for (const prefix of prefixes) await preparePrefix(prefix);

  const { pulsar, project } = input;
  const planned = await planFor(input, options, ini);
  const { engine = 'fast', scanOnly } = options;
  const treat = (candidates: Candidate[]): Treatment[] => treatments(project, options, candidates);
  const { results, findings, warnings } = await analyse(
    planned.plan.sections,
    { scanOnly, dm: planned.vetoDm, treat },
    jobs.steps(engine),
  );
  const reviews = project
    ? choicesFor(project, findings).map(({ verdict, tags, notes }) => ({ verdict, tags, notes }))
    : [];
  const alarms = await falseAlarmsFor(planned.plan.sections, results, findings, options, jobs);
  const outcome: SearchOutcome = {
    pulsar,
    engine,
    plan: planned.plan,
    results,
    findings: findings.map((finding, i) => ({ ...finding, ...reviews[i], falseAlarm: alarms[i] })),
    dm: planned.preparation.dm ?? planned.vetoDm ?? null,
    warnings: [...planned.warnings, ...warnings],
    loadSeconds,
    totalSeconds: (performance.now() - started) / 1000,
  };
  printWarnings(outcome.warnings);
  if (options.json) printJson(searchJson(outcome, options));
  else print(describeSearch(outcome, options.verbose));
  if (prefixes.length === 0) return;
  // ECharts is large, and is loaded only when there are figures to draw.
  const { writeSearch } = await import('./search-output');
  await writeSearch(prefixes, { input, planned, outcome, options });
}

export async function runSearch(
  projectPath: string | undefined,
  options: SearchOptions,
): Promise<void> {
  const jobs = new LocalJobs(options);
  try {
    await search(projectPath, options, jobs);
  } finally {
    jobs.close();
  }
}

export function addSearchCommand(program: Command): void {
  const command = withInputOptions(
    program.command('search').description('find, veto and measure glitches'),
  )
    .addOption(
      new Option('--engine <name>', 'plain is the slow reference').choices(ENGINES).default('fast'),
    )
    .option('--verbose', "give every section's grid, and the reasons for it");
  withSetUpOptions(command)
    .optionsGroup('Vetoes and fits:')
    .option('--scan-only', 'the HMM alone, with no vetoes or fits')
    .option('--skip-veto <names>', `turn off ${VETO_NAMES.join(', ')} or all`, vetoList)
    .addOption(
      new Option('--recovery <choice>', 'fit a recovery (default: as the evidence says)').choices([
        'yes',
        'no',
        'auto',
      ]),
    )
    .option('--no-red-noise', 'fit with white noise alone')
    .option('--second-derivative', 'fit a step in the second derivative of f too')
    .option(
      '--window <days>',
      'use only this long after the glitch in the track fit',
      positiveNumber,
    )
    .option(
      '--false-alarms [trials]',
      'turn each ln K into a false-alarm probability, by simulation (default: 200 trials)',
      trialCount,
    )
    .option('--seed <n>', 'for those simulations (default: 1)', wholeNumber)
    .option('--samples', "put the timing fit's posterior samples in the JSON")
    .option(
      '--short-window [days]',
      "put the short-window detector's steps in the JSON",
      positiveNumber,
    )
    .action(runSearch);
}
