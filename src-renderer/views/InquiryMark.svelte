<!-- The user's verdict, or failing that the vetoes'. -->
<script lang="ts">
  import StatusMark from '../components/StatusMark.svelte';
  import type { Inquiry } from '../state/inquiry.svelte';

  let { inquiry }: { inquiry: Inquiry } = $props();

  const isHalted = $derived(
    Object.values(inquiry.vetoTasks).some(({ halted }) => halted) || inquiry.section.search.halted,
  );
</script>

<StatusMark
  status={inquiry.verdict ?? (inquiry.isVetted ? inquiry.status : isHalted ? 'halted' : 'busy')}
/>
