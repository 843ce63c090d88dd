<!-- The user's verdict, or failing that the vetoes'. -->
<script lang="ts">
  import StatusMark from '../components/StatusMark.svelte';
  import type { CandidateState } from '../state/candidate.svelte';

  let { candidate }: { candidate: CandidateState } = $props();

  const isHalted = $derived(
    Object.values(candidate.vetoTasks).some(({ halted }) => halted) ||
      candidate.section.search.halted,
  );
</script>

<StatusMark
  status={candidate.verdict ??
    (candidate.isVetted ? candidate.status : isHalted ? 'halted' : 'busy')}
/>
