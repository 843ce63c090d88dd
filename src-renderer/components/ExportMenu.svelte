<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import type { Figure } from '#shared/figures/figure';
  import type { ExportEnding } from '#shared/protocol/channels';
  import { FIGURE_FORMATS } from '../state/figure-files';
  import { journal } from '../state/journal.svelte';
  import { useWorkbench } from '../state/workbench';
  import ColumnChoice from './ColumnChoice.svelte';

  let { figure, parts = {} }: { figure: Figure; parts?: Record<string, Figure> } = $props();

  const workbench = useWorkbench();
  const id = $props.id();
  let menu: HTMLElement;
  let place = $state('');

  const hasParts = $derived(Object.keys(parts).length > 0);
  const rows = $derived(
    Object.entries({ [hasParts ? 'All panels' : 'This plot']: figure, ...parts }),
  );

  function onclick({ currentTarget }: MouseEvent & { currentTarget: HTMLElement }): void {
    const { right, top, bottom } = currentTarget.getBoundingClientRect();
    const side =
      bottom < innerHeight - 240 ? `top: ${bottom + 2}px` : `bottom: ${innerHeight - top + 2}px`;
    place = `right: ${innerWidth - right}px; ${side}`;
  }

  function save(chosen: Figure, ending: keyof typeof FIGURE_FORMATS): void {
    menu.hidePopover();
    void workbench.export(chosen.name, ending as ExportEnding, () =>
      FIGURE_FORMATS[ending](chosen, journal.columns),
    );
  }
</script>

<button
  class="quiet open"
  aria-label="Export this plot"
  title="Export this plot"
  popovertarget={id}
  {onclick}
>
  <Download size={13} />
</button>
<div bind:this={menu} {id} popover style={place}>
  {#each rows as [title, part] (title)}
    <div class="row" role="group" aria-label={title}>
      <span class="grow">{title}</span>
      {#each ['pdf', 'svg', 'png', 'csv'] as const as ending (ending)}
        <button class="small" onclick={() => save(part, ending)}>{ending.toUpperCase()}</button>
      {/each}
    </div>
  {/each}
  <div class="width small"><ColumnChoice /></div>
</div>

<style>
  .open {
    position: absolute;
    top: var(--export-top, 1px);
    right: 3px;
    z-index: 2;
    padding: 3px;
    color: var(--muted);
  }
  [popover] {
    inset: auto;
    margin: 0;
    padding: 5px 10px;
  }
  .row {
    gap: 4px;
    padding: 3px 0;
  }
  .width {
    margin-top: 3px;
    padding: 6px 0 3px;
    border-top: 1px solid var(--line);
  }
  span {
    margin-right: 12px;
    white-space: nowrap;
  }
</style>
