import type { Command } from 'commander';
import { inTurn } from '#shared/base/async';
import { doubtsOf } from '#shared/detect/candidate';
import { withoutDoubts } from '#shared/report/doubt-text';
import { searchJson } from '#shared/report/search-json';
import { preparePrefix } from '../../files/write';
import { withInputOptions } from '../options';
import { outputPrefixes, readIni } from '../set-up-options';
import { print, printJson, printWarnings } from '../terminal';
import { idleFlagWarnings, withSearchOptions, type SearchFlags } from './options';
import { describeSearch } from './report';
import { searchInput } from './run';

export async function runSearch(paths: string[], options: SearchFlags): Promise<void> {
  const ini = await readIni(options);
  const prefixes = outputPrefixes(options, ini);
  const search = await searchInput(paths, options, ini, () => inTurn(prefixes, preparePrefix));
  const { outcome } = search;
  if (options.json) printJson(searchJson(outcome, options));
  else print(describeSearch(outcome, options.verbose));
  // They come last, where a long report cannot push them off the screen.
  printWarnings(idleFlagWarnings(options, options.json || prefixes.length > 0));
  printWarnings(withoutDoubts(outcome.warnings, outcome.candidates.flatMap(doubtsOf)));
  if (prefixes.length === 0) return;
  // ECharts is large, and is loaded only when there are figures to draw.
  const { writeSearch } = await import('./output');
  await writeSearch(prefixes, search);
}

export function addSearchCommand(program: Command): void {
  const command = withInputOptions(
    program.command('search').description('find, veto and measure glitches'),
  ).option('--verbose', "give every section's grid, and the reasons for it");
  withSearchOptions(command).action(runSearch);
}
