// What `import … from 'glitchscope'` gives. Whatever is exported here is kept for ever.

import type { FitResult, LimitsResult, SearchResult, ToasResult } from '#shared/report/json';
import { limitsJson } from '#shared/report/limits-json';
import { searchJson } from '#shared/report/search-json';
import { toasJson } from '#shared/report/toas-json';
import { fitInput, type FitCommandFlags } from '../cli/fit';
import { openInput } from '../cli/input';
import { limitOptionsFrom, withLimitOptions, type LimitsFlags } from '../cli/limits/options';
import { injectInto, itemsOf, limitsOutcome } from '../cli/limits/run';
import { withLocalJobs } from '../cli/local-jobs';
import { withFitFlagOptions } from '../cli/options';
import { withSearchOptions, type SearchFlags } from '../cli/search/options';
import { searchInput } from '../cli/search/run';
import { planFor } from '../cli/set-up';
import { readIni, withSetUpOptions } from '../cli/set-up-options';
import { readToas, withToasOptions, type ToasFlags } from '../cli/toas';
import { flagsFor } from './flags';
import type { FitOptions, Input, LimitsOptions, SearchOptions, ToasOptions } from './options';

export { InputError } from '#shared/base/input-error';
export type * from '#shared/report/json';
export type * from './options';

/** Exactly what the command prints: no undefined, and no infinity. */
const asPrinted = <T>(json: T): T => JSON.parse(JSON.stringify(json));

/** Barycentres the ToAs, as `glitchscope toas --json` does. */
export async function toas(input: Input, options: ToasOptions = {}): Promise<ToasResult> {
  const flags = flagsFor<ToasFlags>(withToasOptions, input, options);
  return asPrinted(toasJson(await readToas(flags.named, flags)));
}

/** Fits a par file's parameters, as `glitchscope fit --json` does. */
export async function fit(input: Input, options: FitOptions = {}): Promise<FitResult> {
  const flags = flagsFor<FitCommandFlags>(withFitFlagOptions, input, options);
  return asPrinted((await fitInput(flags.named, flags)).result);
}

/** Finds, vetoes and measures glitches, as `glitchscope search --json` does. */
export async function search(input: Input, options: SearchOptions = {}): Promise<SearchResult> {
  const flags = flagsFor<SearchFlags>(withSearchOptions, input, options);
  const { outcome } = await searchInput(flags.named, flags, await readIni(flags));
  return asPrinted(searchJson(outcome, flags));
}

/** Says how large a glitch could have gone unseen, as `glitchscope limits --json` does. */
export async function limits(input: Input, options: LimitsOptions = {}): Promise<LimitsResult> {
  const flags = flagsFor<LimitsFlags>(
    (command) => withLimitOptions(withSetUpOptions(command)),
    input,
    options,
  );
  const ini = await readIni(flags);
  const opened = await openInput(flags.named, flags);
  const design = limitOptionsFrom(flags, opened, ini);
  const planned = await planFor(opened, flags, ini);
  const items = itemsOf(planned.plan.sections, flags);
  const results = await withLocalJobs(flags, async (jobs) => {
    const searched = await jobs.steps('fast').search(planned.plan.sections);
    return injectInto(items, searched, design, { runner: jobs.trialRunner() });
  });
  return asPrinted(limitsJson(limitsOutcome(opened, planned, design, { items, results })));
}
