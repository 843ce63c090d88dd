<script lang="ts">
  import { messageOf } from '#shared/base/input-error';
  import { grouped } from '#shared/base/wording';
  import type { Grid } from '#shared/hmm/model';
  import Group from '../../components/Group.svelte';
  import { GRID_LABELS, gridFrom, gridTexts, type GridField } from './grid-fields';

  interface Props {
    grid: Grid | undefined;
    isOwn: boolean;
    onenter: (grid: Grid | undefined) => void;
  }
  let { grid, isOwn, onenter }: Props = $props();

  /** What is typed but could not be used yet, such as a new start that lies past the old end. */
  let drafts: Partial<Record<GridField, string>> = $state({});
  let problem: string | null = $state(null);
  const texts = $derived({ ...(grid && gridTexts(grid)), ...drafts });

  function enter(make: () => Grid | undefined): void {
    try {
      onenter(make());
      drafts = {};
      problem = null;
    } catch (error) {
      problem = messageOf(error);
    }
  }

  function edit(field: GridField, text: string): void {
    drafts[field] = text;
    enter(() => gridFrom(texts));
  }
</script>

<Group title="Grid{grid ? `: ${grouped(grid.fCount)} × ${grid.fdotCount}` : ''}" label="Grid">
  {#snippet actions()}
    {#if isOwn || problem}
      <button class="link" onclick={() => enter(() => undefined)}>Make it automatic</button>
    {:else}
      <span class="muted small">automatic</span>
    {/if}
  {/snippet}
  <div class="fields small">
    <span></span><span>from</span><span>to</span><span>step</span>
    {#each Object.keys(GRID_LABELS) as GridField[] as field (field)}
      {#if field.endsWith('Min')}<span>{field === 'fMin' ? 'f (Hz)' : 'ḟ (Hz/s)'}</span>{/if}
      <input
        aria-label={GRID_LABELS[field]}
        aria-invalid={problem !== null && field in drafts}
        value={texts[field] ?? ''}
        spellcheck="false"
        onchange={({ currentTarget }) => edit(field, currentTarget.value)}
      />
    {/each}
  </div>
  {#if problem}<p class="problem small" role="alert">Not applied: {problem}.</p>{/if}
</Group>

<style>
  .fields {
    display: grid;
    grid-template-columns: auto 1.15fr 1.15fr 1fr;
    align-items: center;
    gap: 3px 4px;
  }
  span {
    color: var(--muted);
    white-space: nowrap;
  }
  input {
    width: 100%;
    padding: 2px 4px;
  }
</style>
