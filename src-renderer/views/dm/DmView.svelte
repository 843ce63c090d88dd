<script lang="ts">
  import { onMount } from 'svelte';
  import { dmAt, type DmModel } from '#shared/dm/model';
  import { pixelOf, valueOf, type Area, type Point } from '#shared/figures/areas';
  import type { Figure, Table } from '#shared/figures/figure';
  import { dmPanel } from '#shared/figures/panels/dm';
  import { blankLnKPanel, lnKPanel } from '#shared/figures/panels/ln-k';
  import { residualPanel } from '#shared/figures/panels/points';
  import { stack, type Layer } from '#shared/figures/panels/stack';
  import { sectionFigure } from '#shared/report/figures';
  import Notice from '../../components/Notice.svelte';
  import Plot from '../../components/Plot.svelte';
  import Surface from '../../components/Surface.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';
  import PlotTools from '../PlotTools.svelte';
  import { axisLine, dateLine, lnKLine } from '../readouts';
  import ResidualSurface from '../ResidualSurface.svelte';
  import Timeline from '../Timeline.svelte';
  import { parFileModel, throughKnots, type Knot } from './dm-models';
  import KnotHandle from './KnotHandle.svelte';

  const { preferences } = useWorkbench();
  const { analysis, focus, toas, document } = useSession();
  const viewport = focus.dm;

  /** The model under the pointer, and the range that the plot had when the drag began. */
  let dragged = $state.raw<{ model: DmModel; range: Area['y']['range'] } | null>(null);

  const saved = $derived(document.project.preparation.dm);
  const model = $derived(dragged?.model ?? saved);
  const knots = $derived(model?.form === 'piecewise' ? model.knots : []);
  const points = $derived(analysis.plan?.dmPoints ?? []);
  const parFile = $derived(parFileModel(toas));
  const residuals = $derived(toas.residualsWith(model));
  const { section } = $derived(focus);
  const result = $derived(section?.result);

  const layers = $derived({
    dm: {
      share: 5,
      yRange: dragged?.range ?? viewport.y.dm,
      panel: (frame) => dmPanel(frame, points, model ?? null, parFile),
    },
    residuals: {
      share: 3,
      yRange: viewport.y.residuals,
      panel: (frame) => residualPanel(frame, residuals),
    },
    lnK: {
      share: 3,
      yRange: viewport.y.lnK,
      panel: (frame) =>
        result ? lnKPanel(frame, result, preferences.lnKScale) : blankLnKPanel(frame),
    },
  } satisfies Record<string, Layer>);

  const dmTable = (): Table => ({
    columns: ['mjd', 'dm_pc_cm3', 'error_pc_cm3', 'model_pc_cm3'],
    rows: points.map(({ mjd, dm, error }) => [mjd, dm, error, dmAt(model ?? parFile, mjd)]),
  });

  function figureOf(name: string, shown: (keyof typeof layers)[], table: () => Table): Figure {
    return {
      name,
      caption: 'Measured DM with its model, the residuals that it leaves, and ln K.',
      size: { width: 900, height: shown.length > 1 ? 760 : 400 },
      draw: (canvas) =>
        stack(
          canvas,
          viewport.mjd,
          shown.map((one) => layers[one]),
        ),
      table,
    };
  }

  const figure = figureOf('dm-editor', ['dm', 'residuals', 'lnK'], dmTable);
  const parts = $derived({
    DM: figureOf('dm', ['dm'], dmTable),
    Residuals: figureOf('dm-residuals', ['residuals'], () => toas.tableOf(residuals)),
    ...(result && { 'ln K': figureOf('ln-k', ['lnK'], sectionFigure(result).table) }),
  });

  // ln K belongs to one section, so that is what the view opens on.
  onMount(() => void (section && !viewport.zoomed && focus.zoomTo(section.range)));

  function knotAt(area: Area, pixel: Point): Knot {
    const { x, y } = valueOf(area, pixel);
    return { mjd: Number(x.toFixed(2)), dm: Number(y.toFixed(6)) };
  }

  /** A knot stays between its neighbours. */
  function withMoved(index: number, { mjd, dm }: Knot): DmModel {
    const between = Math.min(
      Math.max(mjd, knots[index - 1]?.mjd ?? mjd),
      knots[index + 1]?.mjd ?? Infinity,
    );
    return throughKnots(knots.with(index, { mjd: between, dm }));
  }

  function setModel(label: string, dm: DmModel): void {
    document.prepare(label, { dm });
    dragged = null;
  }
</script>

<Timeline />
<div class="toolbar">
  <div class="row">
    <span class="muted">Show</span>
    <button disabled={!section} onclick={() => section && focus.zoomTo(section.range)}>
      This section
    </button>
    <button onclick={() => viewport.reset()}>All</button>
  </div>
  {#if analysis.plan && points.length === 0}
    <span class="muted">DM cannot be measured from ToAs in one band.</span>
  {/if}
  <PlotTools />
</div>
<div class="canvas">
  <Plot {figure} {parts}>
    {#snippet overlay([dm, residual, lnK])}
      {#if dm}
        <Surface
          name="dm"
          area={dm}
          zoom={viewport.panel('dm')}
          readout={(pixel) => [dateLine(valueOf(dm, pixel).x), axisLine(dm, 'y', pixel)]}
          onmask={(pixel, opposite) =>
            knots.length > 0 &&
            !opposite &&
            setModel('Add a DM knot', throughKnots([...knots, knotAt(dm, pixel)]))}
        />
        {#each knots as knot, i (i)}
          <KnotHandle
            label="Knot {i + 1}"
            box={dm.box}
            at={pixelOf(dm, { x: knot.mjd, y: knot.dm })}
            ondrag={(pixel) =>
              (dragged = { model: withMoved(i, knotAt(dm, pixel)), range: dm.y.range })}
            ondrop={(pixel) => setModel('Move a DM knot', withMoved(i, knotAt(dm, pixel)))}
            onremove={() =>
              knots.length > 2 && setModel('Remove a DM knot', throughKnots(knots.toSpliced(i, 1)))}
          />
        {/each}
      {/if}
      {#if residual}
        <ResidualSurface
          area={residual}
          {viewport}
          {residuals}
          toasOf={(place) => [toas.order[place]]}
        />
      {/if}
      {#if lnK && result && section}
        <Surface
          name="lnK"
          area={lnK}
          zoom={viewport.panel('lnK')}
          readout={(pixel) => [
            dateLine(valueOf(lnK, pixel).x),
            lnKLine(result, valueOf(lnK, pixel).x),
          ]}
        >
          {#if dragged || analysis.isStale(section)}<div class="veil"></div>{/if}
        </Surface>
      {/if}
      {#if lnK && analysis.plan}
        {@const { left, top, width, height } = lnK.box}
        <div class="over" style="left: {left}px; top: {top + height / 2}px; width: {width}px">
          <Notice tasks={[section?.search]} hasResult={Boolean(result)}>
            <p class="muted">No section has been searched here.</p>
          </Notice>
        </div>
      {/if}
    {/snippet}
  </Plot>
  <Notice tasks={[analysis.opening, analysis.planning]} hasResult={analysis.plan !== null} />
</div>

<style>
  .toolbar button {
    padding: 2px 7px;
  }
  .over {
    position: absolute;
  }
  .veil {
    position: absolute;
    inset: 1px;
    background: var(--surface);
    opacity: 0.55;
  }
</style>
