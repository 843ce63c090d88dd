<script lang="ts">
  import Bar from '../../components/Bar.svelte';
  import { sentence } from '../../state/messages.svelte';
  import type { SectionLimits } from '../../state/section-limits.svelte';
  import { useSession } from '../../state/workbench';

  const { analysis, focus, limits } = useSession();
  const { rows, task } = $derived(limits);
  const searched = $derived(rows.filter(({ section }) => section.result));
  const here = $derived(searched.filter(({ section }) => section === focus.section));
  const isSearching = $derived(rows.some(({ section }) => section.search.progress));

  const canRun = (some: SectionLimits[]): boolean =>
    !task.progress &&
    some.every(({ section }) => !analysis.isStale(section)) &&
    some.some(({ isFinished }) => !isFinished);
</script>

<div class="toolbar">
  <div class="row">
    <span class="muted">Run</span>
    <button disabled={!canRun(here)} onclick={() => limits.runLimits(here)}>This section</button>
    <button disabled={isSearching || !canRun(searched)} onclick={() => limits.runLimits(searched)}>
      All sections
    </button>
  </div>
  <div class="row grow figures" role="status" aria-label="Limits' progress">
    {#if task.progress}
      <progress value={task.progress.fraction}></progress>
      <button onclick={() => task.cancel()}>Stop</button>
      <span class="cut muted">{task.progress.stage}</span>
    {:else if task.cancelled}
      <button class="primary" onclick={() => task.start()}>Resume</button>
      <span class="cut muted">Stopped. The trials so far are kept.</span>
    {:else if rows.some(({ shown, limit }) => shown && !limit)}
      <span class="cut warning">Dimmed limits are from before your changes.</span>
    {:else if searched.length > 0}
      <span class="muted">
        {searched.filter(({ isFinished }) => isFinished).length} of {searched.length} done
      </span>
    {/if}
  </div>
</div>
{#if task.problem}
  <Bar tone="error">
    <span class="grow">{sentence(task.problem)}</span>
    <button onclick={() => task.start()}>Try again</button>
  </Bar>
{/if}

<style>
  .toolbar {
    flex-wrap: nowrap;
    border-bottom: 1px solid var(--line);
  }
  button {
    padding: 2px 7px;
  }
  progress {
    flex: none;
    width: 130px;
  }
</style>
