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

<StatusMark
  status={candidate.verdict ?? (candidate.isVetted ? look : isHalted ? 'halted' : 'busy')}
/>
