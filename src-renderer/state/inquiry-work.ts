// The jobs that follow from a candidate. Each function reads what its job depends on, so that it
// can run in an effect, and leaves the tasks' own state unwatched.

import { untrack } from 'svelte';
import { summaryOf } from '#shared/detect/search';
import { VETO_NAMES } from '#shared/detect/vetoes/veto';
import { hashOf } from '#shared/project/hash';
import type { RunJob } from '#shared/protocol/jobs';
import type { Inquiry } from './inquiry.svelte';

export function wantVetoes(run: RunJob, inquiry: Inquiry, urgent: boolean): void {
  const { candidate, choices, vetoTasks } = inquiry;
  const searched = inquiry.section.search.current;
  untrack(() => {
    for (const name of VETO_NAMES) {
      if (!searched || !choices.vetoes.includes(name)) {
        vetoTasks[name].drop();
        continue;
      }
      const { key, plan, result } = searched;
      const request = { plan, result: summaryOf(result), candidate, vetoes: [name] };
      vetoTasks[name].want(
        hashOf([key, candidate.gap]),
        async (options) => (await run('vet', request, options))[0],
        { urgent },
      );
    }
  });
}

/** Glitches in one section are fitted together, so a fit waits until it is known which of them stand. */
export function wantFit(
  run: RunJob,
  inquiry: Inquiry,
  all: readonly Inquiry[],
  urgent: boolean,
): void {
  const { candidate, section, choices, fit, isFitted } = inquiry;
  const searched = section.search.current;
  const [from, to] = section.spanMjd;
  const near = all.filter(({ before, after }) => before >= from && after <= to);
  const isReady = near.every(
    ({ isVetted, verdict }) => isVetted || verdict === 'accept' || verdict === 'reject',
  );
  const others = near
    .filter((other) => other.stands || other === inquiry)
    .map((other) => other.candidate);
  untrack(() => {
    if (!searched || !isFitted || !isReady) return fit.drop();
    const request = {
      plan: searched.plan,
      result: summaryOf(searched.result),
      candidate,
      others,
      options: choices.fit,
    };
    fit.want(
      hashOf([searched.key, candidate.gap, others.map(({ before }) => before), choices.fit]),
      (options) => run('measure', request, options),
      { urgent },
    );
  });
}
