<!-- The last rows of a list of pairs: a candidate's false-alarm probability, or the button for it. -->
<script lang="ts">
  import {
    DEFAULT_QUIET_TRIALS,
    falseAlarmDetail,
    falseAlarmText,
  } from '#shared/limits/false-alarm';
  import { grouped } from '#shared/base/wording';
  import type { CandidateState } from '../../state/candidate.svelte';
  import { sentence } from '../../state/messages.svelte';
  import { useSession } from '../../state/workbench';

  let { candidate }: { candidate: CandidateState } = $props();

  const GROWTH = 5;
  const MOST_TRIALS = 25_000;

  const { analysis, limits } = useSession();
  const row = $derived(limits.of(candidate.section));
  const alarm = $derived(row.falseAlarm(candidate.found.lnK));
  const next = $derived(alarm ? GROWTH * alarm.trials : DEFAULT_QUIET_TRIALS);
  const { progress, problem } = $derived(row.quietTask);
</script>

<dt>False alarm</dt>
<dd class="row">
  {#if alarm}<span>{falseAlarmText(alarm)}</span>{/if}
  {#if progress}
    <progress class="grow" value={progress.fraction} aria-label={progress.stage}></progress>
    <button class="link" onclick={() => row.quietTask.drop()}>Stop</button>
  {:else if next <= MOST_TRIALS}
    <button
      class="link"
      class:first={!alarm}
      title="Simulate this section {grouped(
        next,
      )} times with no glitch, and count how often ln K is as high"
      disabled={analysis.isStale(candidate.section)}
      onclick={() => row.simulateQuiet(next)}
    >
      {alarm ? `Try ${grouped(next)}` : 'Find by simulation'}
    </button>
  {/if}
</dd>
{#if problem}<dd class="detail problem small" role="alert">{sentence(problem)}</dd>
{:else if alarm}<dd class="detail muted small">{falseAlarmDetail(alarm)}</dd>{/if}

<style>
  progress {
    align-self: center;
    width: 0;
  }
  .detail {
    grid-column: span 2;
    padding-top: 3px;
  }
  dd.detail.problem {
    color: var(--error);
  }
  .row {
    align-items: baseline;
  }
  button.first {
    margin-left: -3px;
  }
</style>
