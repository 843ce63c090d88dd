<script lang="ts">
  import Choice from '../../components/Choice.svelte';
  import { EXPORTS } from '../../state/exports';
  import GlitchTable from './GlitchTable.svelte';
  import Preview from './Preview.svelte';

  type Shown = 'table' | keyof typeof EXPORTS;

  const PREVIEWS: Record<keyof typeof EXPORTS, string> = {
    report: 'HTML',
    figure: 'Figure',
    latex: 'glitches.tex',
    solution: 'solution.tex',
    csv: 'CSV',
    par: 'Par',
    tim: 'Tim',
  };

  let shown: Shown = $state('table');
</script>

<div class="toolbar">
  <button aria-pressed={shown === 'table'} onclick={() => (shown = 'table')}>
    Glitches and notices
  </button>
  <Choice
    label="Preview"
    value={shown}
    options={PREVIEWS}
    onchoose={(choice) => (shown = choice)}
  />
</div>
{#if shown === 'table'}
  <GlitchTable />
{:else}
  {#key shown}<Preview chosen={EXPORTS[shown]} />{/key}
{/if}

<style>
  .toolbar {
    border-bottom: 1px solid var(--line);
  }
  button {
    padding: 2px 7px;
  }
  button[aria-pressed='true'] {
    border-color: var(--accent);
    background: var(--chosen);
  }
</style>
