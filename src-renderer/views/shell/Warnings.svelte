<script lang="ts">
  import { counted } from '#shared/base/numbers';
  import Bar from '../../components/Bar.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';

  const workbench = useWorkbench();
  const session = useSession();
  const { focus } = session;
  let expanded = $state(false);

  const warnings = $derived(session.warningsInView);
  const clockWarning = $derived(warnings.find((text) => text.includes('--clock-dir')));
  const shown = $derived(expanded ? warnings : [clockWarning ?? warnings[0]]);
</script>

{#if warnings.some((text) => !focus.hiddenWarnings.includes(text))}
  <Bar tone="warning" label="Warnings">
    <strong>⚠ {counted(warnings.length, 'warning')}</strong>
    <ul class="grow">
      {#each shown as warning, i (i)}<li class:cut={!expanded} title={warning}>{warning}</li>{/each}
    </ul>
    {#if clockWarning}
      <button onclick={() => workbench.choosePath('clockDir')}>Choose the clock folder…</button>
    {/if}
    <button aria-expanded={expanded} onclick={() => (expanded = !expanded)}>
      {expanded ? 'Less' : 'More'}
    </button>
    <button onclick={() => (focus.hiddenWarnings = [...focus.hiddenWarnings, ...warnings])}>
      Hide
    </button>
  </Bar>
{/if}

<style>
  strong {
    font-weight: 600;
    white-space: nowrap;
  }
  ul {
    max-height: 30vh;
    overflow-y: auto;
    list-style: none;
  }
  li + li {
    margin-top: 4px;
  }
</style>
