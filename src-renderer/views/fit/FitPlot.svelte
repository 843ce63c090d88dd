<!-- A figure of the Fit tab, with zoom and a readout in each of its plots. -->
<script lang="ts">
  import { valueOf, type Area, type Point } from '#shared/figures/areas';
  import type { Figure } from '#shared/figures/figure';
  import Plot from '../../components/Plot.svelte';
  import Surface from '../../components/Surface.svelte';
  import { useSession } from '../../state/workbench';
  import { axisLine, dateLine } from '../readouts';

  /** A map has no time axis. */
  let { figure, stale, isMap }: { figure: Figure; stale: boolean; isMap?: boolean } = $props();

  const zoom = useSession().focus.fit;

  const readout = (area: Area) => (pixel: Point) => [
    isMap ? axisLine(area, 'x', pixel) : dateLine(valueOf(area, pixel).x),
    area.y.name && axisLine(area, 'y', pixel),
  ];
</script>

<Plot figure={zoom.applyTo(figure)} {stale}>
  {#snippet overlay(areas)}
    {#each areas as area, i (i)}
      {#if area}
        <Surface
          name="{figure.name}-{i}"
          {area}
          {isMap}
          zoom={zoom.panel(area)}
          readout={readout(area)}
        />
      {/if}
    {/each}
  {/snippet}
</Plot>
