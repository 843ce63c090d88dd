<script lang="ts">
  import { onMount } from 'svelte';
  import { sum } from '#shared/base/numbers';
  import {
    columnsFor,
    isNotable,
    legendFor,
    OUTCOME,
    PAR_FILE,
    PULSAR,
  } from '#shared/survey/table';
  import SortHeading, { compared, type Sort } from '../../components/SortHeading.svelte';
  import type { Entry } from '../../state/survey.svelte';
  import { useWorkbench } from '../../state/workbench';
  import OutcomeMark from './OutcomeMark.svelte';

  const { survey } = useWorkbench();
  let scroller: HTMLElement;

  const rows = $derived(survey.entries.map(({ row }) => row));
  const columns = $derived(columnsFor(rows));
  const leastWidthCh = $derived(sum(columns.map(({ width }) => width + 2)));
  const sort: Sort = $derived.by(() => {
    const column = columns.findIndex(({ heading }) => heading === survey.sort.heading);
    return { column: Math.max(0, column), direction: survey.sort.direction };
  });
  const sortBy = ({ column, direction }: Sort): void =>
    void (survey.sort = { heading: columns[column].heading, direction });

  const lines = $derived.by(() => {
    const column = columns[sort.column];
    const keyOf = (line: Entry['lines'][number]): number | string | null =>
      column === OUTCOME && !line.entry.result ? null : column.keyOf(line);
    return survey.entries
      .flatMap((entry) => entry.lines)
      .filter((line) => !survey.hidesQuiet || isNotable(line))
      .sort((a, b) => compared(keyOf(a), keyOf(b), sort.direction));
  });

  onMount(() => void (scroller.scrollTop = survey.scrollTop));
</script>

<div class="sheet" bind:this={scroller} onscroll={() => (survey.scrollTop = scroller.scrollTop)}>
  <table class="figures" style:min-width="{leastWidthCh}ch" aria-label="Pulsars and candidates">
    <colgroup>
      {#each columns as column (column.heading)}
        <col style:width={column === PAR_FILE ? null : `${column.width + 3}ch`} />
      {/each}
    </colgroup>
    <thead>
      <tr>
        {#each columns as { heading, numeric }, column (heading)}
          <SortHeading text={heading} {column} {numeric} bind:sort={() => sort, sortBy} />
        {/each}
      </tr>
    </thead>
    <tbody>
      {#each lines as line (line)}
        {@const { entry } = line}
        <tr
          class:chosen={entry === survey.chosen}
          class:stale={entry.result && !survey.isCurrent(entry)}
          onclick={() => (survey.chosen = entry)}
          onfocusin={() => (survey.chosen = entry)}
          ondblclick={({ target }) => target instanceof HTMLButtonElement || survey.open(entry)}
        >
          {#each columns as column (column.heading)}
            <td class="cut" class:numeric={column.numeric} class:muted={column === PAR_FILE}>
              {#if column === PULSAR}
                <button
                  class="link cut"
                  title="Open as a project"
                  onclick={() => survey.open(entry)}
                >
                  {line.row.pulsar}
                </button>
              {:else if column === OUTCOME}
                <OutcomeMark {line} {entry} />
              {:else}
                {column.textOf(line)}
              {/if}
            </td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
  <p class="muted small">
    {lines.length > 0
      ? legendFor(rows)
      : 'Of the pulsars searched, none has a candidate that stands.'}
  </p>
</div>

<style>
  /* Columns keep their places as results come in. */
  table {
    table-layout: fixed;
  }
  tbody tr {
    border-bottom: 1px solid var(--line);
  }
  td {
    height: 28px;
    padding: 0 12px;
  }

  td .link {
    display: block;
    max-width: calc(100% + 6px);
    margin: 0 -3px;
    font-size: inherit;
  }
  p {
    padding: 6px 12px;
  }
</style>
