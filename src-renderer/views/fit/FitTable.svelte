<script lang="ts">
  import type { Measurement } from '#shared/solution/measurement';
  import { sizeRows, subscripted, TRACK_FIT_CAUTION } from '#shared/report/fit-text';

  let { measurement }: { measurement: Measurement } = $props();
</script>

<table class="figures" aria-label="Sizes">
  <thead>
    <tr>
      <th>With 90% intervals</th>
      {#if measurement.track}<th>Track fit †</th>{/if}
      <th>Timing fit</th>
      {#if measurement.parFile}<th>Par file</th>{/if}
    </tr>
  </thead>
  <tbody>
    {#each sizeRows(measurement) as [name, timing, track, parFile] (name)}
      {@const [before, subscript, after] = subscripted(name || '')}
      <tr>
        <th>{before}<sub>{subscript}</sub>{after}</th>
        {#if measurement.track}<td class="muted">{track || ''}</td>{/if}
        <td>{timing || ''}</td>
        {#if measurement.parFile}<td class="muted">{parFile || ''}</td>{/if}
      </tr>
    {/each}
  </tbody>
</table>
{#if measurement.track}<p class="muted small">† {TRACK_FIT_CAUTION}</p>{/if}

<style>
  table {
    font-size: 12px;
  }

  th,
  td {
    padding: 1px 0 1px 12px;
  }
  thead th {
    padding-block: 3px;
  }
  tbody th {
    color: inherit;
    font-weight: 400;
  }

  p {
    padding: 4px 12px 6px;
  }
</style>
