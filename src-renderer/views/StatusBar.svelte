<script lang="ts">
  import { counted } from '#shared/base/numbers';
  import type { Workbench } from '../state/workbench.svelte';

  let { workbench, version }: { workbench: Workbench; version: string } = $props();

  const { progress, sections, candidates } = $derived(workbench);
  const searched = $derived(sections.filter(({ result, stale }) => result && !stale).length);
</script>

<footer class="small">
  {#if progress}
    <progress value={progress.fraction} aria-label="Progress"></progress>
    <span class="stage">{progress.stage}</span>
    <button onclick={() => workbench.cancel()}>Cancel</button>
  {:else if sections.length > 0}
    <span role="status">
      Searched {searched} of {counted(sections.length, 'section')}: {counted(
        candidates.length,
        'candidate',
      )}
    </span>
  {/if}
  <span class="muted end">
    {sections.length > 0
      ? 'Drag or scroll to zoom · click to place the cursor · ? for keys'
      : `Version ${version}`}
  </span>
</footer>

<style>
  footer {
    display: flex;
    align-items: center;
    gap: 10px;
    height: 28px;
    padding: 0 12px;
    border-top: 1px solid var(--line);
  }
  progress {
    width: 140px;
    accent-color: var(--accent);
  }
  .stage {
    min-width: 260px;
  }
  button {
    padding: 0 7px;
  }
  .end {
    margin-left: auto;
  }
</style>
