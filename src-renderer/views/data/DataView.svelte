<script lang="ts">
  import Notice from '../../components/Notice.svelte';
  import Plot from '../../components/Plot.svelte';
  import Select from '../../components/Select.svelte';
  import { BANDS } from '../../state/toa-groups';
  import { RESIDUAL_KINDS, type ResidualKind } from '../../state/toas.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';
  import DateBand from '../DateBand.svelte';
  import PlotTools from '../PlotTools.svelte';
  import ResidualSurface from '../ResidualSurface.svelte';
  import Timeline from '../Timeline.svelte';
  import { residualsFigure } from './residuals-figure';
  import ToaTable from './ToaTable.svelte';

  const { preferences } = useWorkbench();
  const { analysis, focus, toas } = useSession();
  const viewport = focus.data;

  const kinds = Object.entries(RESIDUAL_KINDS).map(
    ([kind, { label }]) => [kind as ResidualKind, label] as const,
  );
  const colourings = $derived(
    [BANDS, ...toas.table.columns.map(({ name }) => name)].map((name) => [name, name] as const),
  );
  const residuals = $derived(toas.residuals(toas.kind, viewport.mjd));
  const figure = $derived(residualsFigure(toas, residuals, viewport.mjd, viewport.y.residuals));

  function choose(kind: ResidualKind): void {
    toas.kind = kind;
    viewport.resetY();
  }
</script>

<Timeline />
<div class="toolbar">
  <label class="row">
    <span class="muted">Residuals</span><Select
      label="Residuals"
      value={toas.kind}
      options={kinds}
      onchoose={choose}
    />
  </label>
  <label class="row">
    <span class="muted">Colour by</span>
    <Select
      label="Colour by"
      value={toas.colourBy}
      options={colourings}
      onchoose={(by) => (toas.colourBy = by)}
    />
  </label>
  <label class="row">
    <input type="checkbox" bind:checked={preferences.showsToaTable} /> Table
  </label>
  <PlotTools />
</div>
<div class="canvas">
  <Plot {figure} stale={analysis.plan !== null && !analysis.planning.current}>
    {#snippet overlay([area])}
      {#if area}
        <ResidualSurface
          {area}
          {viewport}
          {residuals}
          toasOf={(place) => [toas.order[place]]}
          picked={toas.order.indexOf(focus.pickedToa ?? -1)}
          onpick={(_, place) => (focus.pickedToa = place === undefined ? null : toas.order[place])}
        >
          {#each analysis.candidates.filter(({ stands }) => stands) as { before, after }, i (i)}
            <DateBand {area} kind="glitch" dates={[(before + after) / 2, (before + after) / 2]} />
          {/each}
        </ResidualSurface>
      {/if}
    {/snippet}
  </Plot>
  <Notice tasks={[analysis.opening, analysis.planning]} hasResult />
</div>
{#if preferences.showsToaTable}<ToaTable />{/if}

<style>
  label :global(select) {
    max-width: 140px;
  }
</style>
