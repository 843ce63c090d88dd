<script lang="ts">
  import type { SetUp } from '#shared/analysis/set-up';
  import { messageOf } from '#shared/base/input-error';
  import { grouped } from '#shared/base/numbers';
  import type { Section } from '../state/section.svelte';
  import { editedSetUp, FIELD_LABELS, fieldTexts, type Field } from '../state/set-up-fields';
  import type { Workbench } from '../state/workbench.svelte';

  let { workbench, section }: { workbench: Workbench; section: Section } = $props();

  /** What is typed but could not be used yet, such as a new start that lies past the old end. */
  let drafts: Partial<Record<Field, string>> = $state({});
  let problem: string | null = $state(null);

  const { setUp } = $derived(section.plan);
  const model = $derived(section.result?.model);
  const texts = $derived(fieldTexts(setUp, model));
  const grid = $derived(setUp.grid ?? model?.grid);
  const reasons = $derived(section.stale ? [] : (section.result?.reasons ?? []));
  const automatic = $derived(!setUp.grid && setUp.sigma === undefined);

  function apply(change: () => SetUp): void {
    try {
      workbench.changeSetUp(section, change());
      drafts = {};
      problem = null;
    } catch (error) {
      problem = messageOf(error);
    }
  }

  function edit(field: Field, text: string): void {
    drafts[field] = text;
    apply(() => editedSetUp(setUp, texts, drafts));
  }
</script>

{#snippet input(field: Field, placeholder = '')}
  <input
    aria-label={FIELD_LABELS[field]}
    aria-invalid={problem !== null && field in drafts}
    value={drafts[field] ?? texts[field]}
    {placeholder}
    spellcheck="false"
    onchange={({ currentTarget }) => edit(field, currentTarget.value)}
  />
{/snippet}

<section aria-label="Set-up">
  <header>
    <h2>Set-up: {automatic ? 'automatic' : 'yours'}</h2>
    <button
      class="small"
      disabled={automatic && !problem}
      onclick={() => apply(() => ({ ...setUp, grid: undefined, sigma: undefined }))}
    >
      Choose for me
    </button>
  </header>
  <div class="fields small">
    <span></span><span>from</span><span>to</span><span>step</span>
    <span>f (Hz)</span>{@render input('fMin')}{@render input('fMax')}{@render input('fStep')}
    <span>ḟ (Hz/s)</span>{@render input('fdotMin')}{@render input('fdotMax')}{@render input(
      'fdotStep',
    )}
    <span>MJD</span>{@render input('fromMjd', 'first')}{@render input('toMjd', 'last')}<span></span>
    <span>σ</span>{@render input('sigma')}<span class="wide">
      Hz s<sup>−3/2</sup>, timing noise
    </span>
    <span>ln K</span>{@render input('threshold')}<span class="wide">threshold</span>
  </div>
  {#if problem}<p class="problem small" role="alert">Not applied: {problem}.</p>{/if}
  <ul class="muted small">
    {#if grid}<li>{grouped(grid.fCount)} × {grid.fdotCount} states.</li>{/if}
    {#each reasons as reason (reason)}<li>{reason}</li>{/each}
  </ul>
</section>

<style>
  header {
    display: flex;
    align-items: baseline;
    justify-content: space-between;
  }
  button {
    padding: 1px 7px;
  }
  .fields {
    display: grid;
    grid-template-columns: auto 1.15fr 1.15fr 1fr;
    align-items: center;
    gap: 3px 4px;
  }
  .fields span {
    color: var(--muted);
    white-space: nowrap;
  }
  .wide {
    grid-column: span 2;
  }
  sup {
    line-height: 0;
  }
  input {
    width: 100%;
    min-width: 0;
    padding: 2px 4px;
    font-size: 11.5px;
  }
  input[aria-invalid='true'] {
    border-color: var(--error);
  }
  .problem {
    margin-top: 6px;
    color: var(--error);
  }
  ul {
    margin-top: 8px;
    padding-left: 15px;
  }
</style>
