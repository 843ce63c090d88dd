<script lang="ts">
  import { qualifiersOf, standingOf, type Line } from '#shared/survey/table';
  import StatusMark from '../../components/StatusMark.svelte';
  import type { Entry } from '../../state/survey.svelte';

  let { line, entry }: { line: Line; entry: Entry } = $props();

  const outcome = $derived(standingOf(line));
</script>

<div class="row" title={line.row.error}>
  {#if entry.share !== null}
    <StatusMark status="searching" />
  {:else if entry.result}
    <StatusMark status={outcome === 'rejected' ? 'reject' : outcome} />
    <span class="muted small cut" title={qualifiersOf(line)}>{qualifiersOf(line)}</span>
  {/if}
</div>
