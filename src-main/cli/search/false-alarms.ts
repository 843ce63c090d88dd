import type { Candidate, FalseAlarm } from '#shared/detect/candidate';
import {
  DEFAULT_QUIET_TRIALS,
  falseAlarmOf,
  peaksOf,
  quietExperiment,
} from '#shared/limits/false-alarm';
import type { SearchSummary } from '#shared/detect/search';
import type { SectionPlan } from '#shared/detect/sections/section-plan';
import { lnKOf } from '#shared/report/glitch-table';
import type { LocalJobs } from '../local-jobs';
import { progressBar } from '../terminal';
import type { SearchFlags } from './options';

/** One for each candidate with a ln K, or none if they are not asked for. A section is simulated only once. */
export async function falseAlarmsFor(
  plans: SectionPlan[],
  results: SearchSummary[],
  candidates: Candidate[],
  { falseAlarms, seed, quiet }: SearchFlags,
  jobs: LocalJobs,
): Promise<(FalseAlarm | undefined)[]> {
  if (!falseAlarms) return [];
  const trials = falseAlarms === true ? DEFAULT_QUIET_TRIALS : falseAlarms;
  const tested = candidates.filter((candidate) => lnKOf(candidate) !== null);
  const sections = [...new Set(tested.map(({ section }) => section))];
  const peaks: number[][] = [];
  const bar = progressBar(quiet);
  try {
    for (const [done, section] of sections.entries()) {
      const experiment = quietExperiment(plans[section], results[section], seed);
      peaks[section] = await peaksOf(
        experiment,
        trials,
        jobs.trialRunner(),
        ({ stage, fraction }) =>
          bar.update({ stage, fraction: (done + fraction) / sections.length }),
      );
    }
  } finally {
    bar.stop();
  }
  return candidates.map((one) =>
    tested.includes(one) ? falseAlarmOf(peaks[one.section], one.lnK) : undefined,
  );
}
