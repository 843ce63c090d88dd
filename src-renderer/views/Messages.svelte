<script lang="ts">
  import { counted } from '#shared/base/numbers';
  import { baseName } from '#shared/timing/reference-data';
  import type { Preferences } from '../state/preferences.svelte';
  import type { Workbench } from '../state/workbench.svelte';

  let { workbench, preferences }: { workbench: Workbench; preferences: Preferences } = $props();

  let expanded = $state(false);

  const { par, tim, ini } = $derived(workbench.waiting);
  const held = $derived(par ?? tim ?? ini);
  /** The folders of the open files only take up room here. */
  const warnings = $derived(
    workbench.warnings.map((text) => {
      const { files } = workbench.opened ?? {};
      const path = [files?.par.name, files?.tim.name].find((name) => name && text.startsWith(name));
      return path ? baseName(path) + text.slice(path.length) : text;
    }),
  );
  const needsClocks = $derived(warnings.some((text) => text.includes('--clock-dir')));
</script>

{#if workbench.error}
  <div class="bar error" role="alert">
    <p><strong>Error:</strong> {workbench.error}</p>
    <button onclick={() => (workbench.error = null)}>Dismiss</button>
  </div>
{/if}

{#if held}
  <div class="bar waiting" role="status">
    <p>
      {baseName(held.name)} is waiting for its {par
        ? 'tim file'
        : tim
          ? 'par file'
          : 'par and tim files'}.
    </p>
    <button onclick={() => workbench.chooseFiles()}>Add…</button>
    <button onclick={() => (workbench.waiting = {})}>Forget it</button>
  </div>
{/if}

{#if warnings.length > 0}
  <section class="bar warning" aria-label="Warnings">
    <strong>⚠ {counted(warnings.length, 'warning')}</strong>
    <ul class:expanded>
      {#each warnings as warning, i (i)}<li title={warning}>{warning}</li>{/each}
    </ul>
    {#if needsClocks}
      <button onclick={() => workbench.withSettings(() => preferences.choosePath('clockDir'))}>
        Choose the clock folder…
      </button>
    {/if}
    <button aria-expanded={expanded} onclick={() => (expanded = !expanded)}>
      {expanded ? 'Less' : 'More'}
    </button>
  </section>
{/if}

<style>
  .bar {
    display: flex;
    align-items: baseline;
    gap: 10px;
    padding: 5px 12px;
    border-bottom: 1px solid var(--line);
    font-size: 12px;
  }
  p,
  ul {
    flex: 1;
    min-width: 0;
    overflow-wrap: anywhere;
  }
  strong {
    white-space: nowrap;
  }
  button {
    padding: 1px 7px;
    color: var(--text);
  }
  ul {
    max-height: 4.2em;
    overflow-y: auto;
    list-style: none;
  }
  li {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .expanded {
    max-height: 30vh;
  }
  .expanded li {
    margin-bottom: 4px;
    white-space: normal;
  }
  .error {
    background: var(--error-fill);
    color: var(--error);
  }
  .warning {
    background: var(--warning-fill);
    color: var(--warning);
  }
  .waiting {
    background: var(--chosen);
  }
</style>
