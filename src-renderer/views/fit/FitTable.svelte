<script lang="ts">
  import type { Measurement } from '#shared/solution/measurement';
  import { sizeRows, subscripted, trackFitCaution } from '#shared/report/fit-text';

  let { measurement }: { measurement: Measurement } = $props();
</script>

<table class="figures" aria-label="Sizes">
  <thead>
    <tr>
      <th>With 90% intervals</th>
      <th>Timing fit</th>
      {#if measurement.track}<th>Track fit †</th>{/if}
      {#if measurement.parFile}<th>Par file</th>{/if}
    </tr>
  </thead>
  <tbody>
    {#each sizeRows(measurement) as [name, timing, track, parFile] (name)}
      {@const [before, subscript, after] = subscripted(name || '')}
      <tr>
        <th>{before}<sub>{subscript}</sub>{after}</th>
        <td>{timing || ''}</td>
        {#if measurement.track}<td class="muted">{track || ''}</td>{/if}
        {#if measurement.parFile}<td class="muted">{parFile || ''}</td>{/if}
      </tr>
    {/each}
  </tbody>
</table>
{#if measurement.track}<p class="muted small">† {trackFitCaution(measurement)}</p>{/if}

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
