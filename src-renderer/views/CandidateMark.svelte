<!-- The user's verdict, or failing that the vetoes' and the fit's. -->
<script lang="ts">
  import { outcomeOf } from '#shared/report/doubt-text';
  import StatusMark from '../components/StatusMark.svelte';
  import type { CandidateState } from '../state/candidate.svelte';

  let { candidate }: { candidate: CandidateState } = $props();

  const isHalted = $derived(
    Object.values(candidate.vetoTasks).some(({ halted }) => halted) ||
      candidate.section.search.halted,
  );
  const outcome = $derived(outcomeOf(candidate.status, candidate.doubts));
  const look = $derived(outcome === 'passed' && !candidate.measurement ? 'unmeasured' : outcome);
</script>

<!-- Accepting a candidate does not settle its doubts. -->
{#if candidate.verdict === 'accept' && candidate.doubts.length > 0}
  <span class="row warning small" title="Accepted, but still in doubt">
    <StatusMark status="accept" />?
  </span>
{:else}
  <StatusMark
    status={candidate.verdict ?? (candidate.isVetted ? look : isHalted ? 'halted' : 'busy')}
  />
{/if}

<style>
  span {
    display: inline-flex;
    gap: 1px;
    font-weight: 600;
    --good: var(--warning);
    --good-fill: var(--warning-fill);
  }
</style>
