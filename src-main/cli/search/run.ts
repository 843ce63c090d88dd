import { analyse, measuredEpochs, type Treatment } from '#shared/analysis/analyse';
import type { Candidate } from '#shared/detect/candidate';
import { VETO_NAMES } from '#shared/detect/vetoes/veto';
import type { HmmIni } from '#shared/formats/ini';
import { choicesFor, stands } from '#shared/project/reviews';
import type { Project } from '#shared/project/schema';
import { noticedIn } from '#shared/report/notices';
import { parRemarks } from '#shared/report/par-remarks';
import type { SearchOutcome } from '#shared/report/search-json';
import { exported } from '#shared/solution/files';
import type { Source } from '../../files/read';
import { openInput, type Input } from '../input';
import { withLocalJobs } from '../local-jobs';
import { planFor, type PlannedInput } from '../set-up';
import { falseAlarmsFor } from './false-alarms';
import type { SearchFlags } from './options';

export interface Search {
  input: Input;
  planned: PlannedInput;
  outcome: SearchOutcome;
  options: SearchFlags;
}

/** A project's choices for each candidate, with the flags on top. */
export function treatments(
  project: Project | null,
  options: SearchFlags,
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

/** The whole search, with nothing printed or written. `onOpened` runs once the input is known good. */
export function searchInput(
  named: Source[],
  options: SearchFlags,
  ini: HmmIni | null,
  onOpened?: () => Promise<unknown>,
): Promise<Search> {
  return withLocalJobs(options, async (jobs) => {
    const started = performance.now();
    const input = await openInput(named, options);
    const loadSeconds = (performance.now() - started) / 1000;
    await onOpened?.();

    const { pulsar, project } = input;
    const planned = await planFor(input, options, ini);
    const { engine = 'fast', scanOnly } = options;
    const treat = (candidates: Candidate[]): Treatment[] =>
      treatments(project, options, candidates);
    const { results, candidates, solution, warnings } = await analyse(
      planned.plan,
      { scanOnly, dm: planned.vetoDm, treat },
      jobs.steps(engine),
    );
    const reviews = project
      ? choicesFor(project, candidates).map(({ verdict, tags, notes }) => ({
          verdict,
          tags,
          notes,
        }))
      : [];
    const alarms = await falseAlarmsFor(planned.plan.sections, results, candidates, options, jobs);
    const reviewed = candidates.map((candidate, i) => ({
      ...candidate,
      ...reviews[i],
      falseAlarm: alarms[i],
    }));
    const { sessions } = planned.plan;
    const remarks = parRemarks(reviewed, noticedIn(planned.plan));
    const files =
      solution &&
      sessions &&
      exported(pulsar, sessions, solution, measuredEpochs(candidates), remarks);
    const outcome: SearchOutcome = {
      pulsar,
      engine,
      plan: planned.plan,
      results,
      candidates: reviewed,
      exported: files,
      dm: planned.preparation.dm ?? planned.vetoDm ?? null,
      warnings: [...planned.warnings, ...warnings],
      loadSeconds,
      totalSeconds: (performance.now() - started) / 1000,
    };
    return { input, planned, outcome, options };
  });
}
