import { ignoreProgress, type OnProgress } from '../base/progress';
import { grouped } from '../base/wording';
import type { FalseAlarm } from '../detect/candidate';
import type { SearchSummary } from '../detect/search';
import type { SectionPlan } from '../detect/sections/section-plan';
import type { Experiment } from './injection';
import { experimentFor } from './limit';
import { inChunks, type TrialRunner } from './runner';
import { rateInterval } from './sigmoid';

export const DEFAULT_QUIET_TRIALS = 200;

/** The section with the timing noise of the timing solution. */
export const quietExperiment = (plan: SectionPlan, result: SearchSummary, seed = 1): Experiment =>
  experimentFor(plan, result, { seed, redNoise: 'fitted' });

/** The highest ln K of each simulation. Those of an earlier, shorter run are not done again. */
export async function peaksOf(
  experiment: Experiment,
  trials: number,
  runner: TrialRunner,
  onProgress: OnProgress = ignoreProgress,
  earlier: number[] = [],
): Promise<number[]> {
  const wanted = Math.max(0, trials - earlier.length);
  let done = 0;
  const report = (): void =>
    onProgress({ stage: 'Simulating with no glitch', fraction: done / (wanted || 1) });
  report();
  const peaks = await inChunks(wanted, runner.cores, async (first, end) => {
    const count = end - first;
    const own = await runner.quiet({ experiment, firstTrial: earlier.length + first, count });
    done += count;
    report();
    return own;
  });
  return [...earlier, ...peaks];
}

export function falseAlarmOf(peaks: readonly number[], lnK: number): FalseAlarm {
  const trials = peaks.length;
  const exceeded = peaks.filter((peak) => peak >= lnK).length;
  const [low, high] = rateInterval(exceeded, trials);
  return { trials, exceeded, probability: exceeded > 0 ? exceeded / trials : null, low, high };
}

/** "3.5%", or "under 1 in 200". */
export function falseAlarmText({ probability, trials }: FalseAlarm): string {
  return probability === null
    ? `under 1 in ${grouped(trials)}`
    : `${Number((100 * probability).toPrecision(2))}%`;
}

/** What that rests on, as a sentence. */
export function falseAlarmDetail({ exceeded, trials, low, high }: FalseAlarm): string {
  const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;
  const simulations = `of ${grouped(trials)} simulations of this section with no glitch reached this ln K`;
  return exceeded === 0
    ? `None ${simulations}, so the chance is below ${percent(high)} at 95% confidence.`
    : `${grouped(exceeded)} ${simulations}: ${percent(low)} to ${percent(high)} at 90% confidence.`;
}
