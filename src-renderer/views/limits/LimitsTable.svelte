<script lang="ts">
  import { trialsIn } from '#shared/limits/design';
  import { fractionalLimit, limitName } from '#shared/limits/limit';
  import { grouped } from '#shared/base/wording';
  import { formatSize } from '#shared/figures/intervals';
  import { readable } from '#shared/figures/units';
  import type { SectionLimits } from '../../state/section-limits.svelte';
  import { useSession } from '../../state/workbench';

  const { analysis, focus, limits } = useSession();
  const name = $derived(limitName(limits.options.confidence));

  function stateOf(row: SectionLimits): string {
    const { run, task } = limits;
    if (!row.section.result) return 'not searched';
    if (row.isFinished) return row.limit?.warnings.length ? '⚠ done' : 'done';
    if (task.progress && run?.kind === 'limits' && run.rows.includes(row)) {
      return row.limit ? 'running' : 'waiting';
    }
    return row.limit ? 'unfinished' : row.shown || limits.areOutOfDate ? 'out of date' : 'not run';
  }

  const reveal = (element: HTMLElement): void => element.scrollIntoView({ block: 'nearest' });
</script>

<div class="sheet">
  <table class="figures" aria-label="Limits">
    <thead>
      <tr>
        <th>Section</th><th>MJD</th><th>Trials</th><th>{name}</th><th>{name}/f (10⁻⁹)</th><th>
          State
        </th>
      </tr>
    </thead>
    <tbody>
      {#each limits.rows as row, i (row)}
        {@const { section, shown } = row}
        {@const chosen = section === focus.section}
        {@const fraction = shown && fractionalLimit(shown)}
        {@const stale = !row.limit || analysis.isStale(section)}
        <tr class:chosen onclick={() => focus.showSection(section)} {@attach chosen && reveal}>
          <td>{i + 1}</td>
          <td>{section.spanMjd.map((mjd) => mjd.toFixed(1)).join(' to ')}</td>
          <td class:stale>{shown ? grouped(trialsIn(shown.curve)) : ''}</td>
          <td class:stale>{shown?.deltaF90 ? formatSize(shown.deltaF90) : shown ? 'none' : ''}</td>
          <td class:stale>{fraction ? readable(fraction * 1e9) : ''}</td>
          <td class="muted">{stateOf(row)}</td>
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  div {
    flex: none;
    max-height: 21vh;

    scroll-padding-top: 24px;
    border-top: 1px solid var(--line);
  }
  table {
    font-size: 12px;
  }

  th,
  td {
    padding: 3px 0 3px 12px;
    white-space: nowrap;
  }
</style>
