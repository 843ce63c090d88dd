// The jobs that follow from the candidates, in the order of `analyse`. Each function reads what its
// job depends on, so that it can run in an effect, and leaves its own tasks' state unwatched.

import { untrack } from 'svelte';
import { summaryOf } from '#shared/detect/search';
import type { Ruled } from '#shared/detect/settle';
import { VETO_NAMES } from '#shared/detect/vetoes/veto';
import { hashOf } from '#shared/project/hash';
import type { RunJob } from '#shared/protocol/jobs';
import type { Planned } from '#shared/protocol/project-jobs';
import type { CandidateState } from './candidate.svelte';
import type { Task } from './task.svelte';

export interface Settled extends Pick<Planned, 'solution' | 'parGlitches'> {
  /** The hash of what it was made from. */
  key: string;
}

export function wantVetoes(
  run: RunJob,
  { found, section, choices, vetoTasks }: CandidateState,
  planned: Planned | null,
  urgent: boolean,
): void {
  const searched = section.search.current;
  untrack(() => {
    for (const name of VETO_NAMES) {
      if (!planned || !searched || !choices.vetoes.includes(name)) {
        vetoTasks[name].drop();
        continue;
      }
      const { solution, solutionKey, dmPoints } = planned;
      const { key, plan, result } = searched;
      const subject = { plan, result: summaryOf(result), candidate: found, solution, dmPoints };
      vetoTasks[name].want(
        hashOf([key, solutionKey, found.gap, found.glitchMjd]),
        async (options) => (await run('vet', { ...subject, vetoes: [name] }, options))[0],
        { urgent },
      );
    }
  });
}

/** With only the options that change the solution, so that the others rerun one fit and not all. */
function ruled({ found, stands, choices }: CandidateState): Ruled {
  const { glitchMjd, before, after } = found;
  const { recovery, secondDerivative } = choices.fit;
  return { glitchMjd, before, after, stands, fit: stands ? { recovery, secondDerivative } : {} };
}

/** `planned` is null until it is known which candidates stand. */
export function wantSettling(
  run: RunJob,
  settling: Task<Settled>,
  planned: Planned | null,
  all: readonly CandidateState[],
  refusedMjds: number[],
): void {
  const candidates = all.map(ruled);
  untrack(() => {
    if (!planned) return settling.drop();
    const { solution, solutionKey, parGlitches } = planned;
    const key = hashOf([solutionKey, parGlitches, candidates, refusedMjds]);
    settling.want(
      key,
      async (options) => ({
        key,
        parGlitches,
        solution: solution && (await run('settle', { solution, candidates, refusedMjds }, options)),
      }),
      { urgent: true },
    );
  });
}

export function wantFit(
  run: RunJob,
  { found, section, choices, fit, isFitted }: CandidateState,
  settled: Settled | null,
  urgent: boolean,
): void {
  const { search, spanMjd } = section;
  const searched = search.current;
  untrack(() => {
    if (!settled || !searched || !isFitted) return fit.drop();
    const { key, solution, parGlitches } = settled;
    const { glitchMjd, before, after, kind } = found;
    const own = {
      candidate: { glitchMjd, before, after, kind },
      rangeMjd: spanMjd,
      threshold: searched.result.threshold,
      options: choices.fit,
    };
    fit.want(
      hashOf([key, own]),
      (options) => run('measure', { ...own, solution, parGlitches }, options),
      { urgent },
    );
  });
}
