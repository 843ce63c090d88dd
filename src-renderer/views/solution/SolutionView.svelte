<script lang="ts">
  import { onDestroy } from 'svelte';
  import { argMax } from '#shared/base/numbers';
  import { pixelOf, valueOf, type Area, type Point } from '#shared/figures/areas';
  import type { Residuals } from '#shared/figures/panels/points';
  import {
    SPIN_PANELS,
    spinFigure,
    type SpinMarks,
    type SpinPanel,
  } from '#shared/figures/spin-figure';
  import type { Range } from '#shared/figures/style';
  import { spinMarksOf } from '#shared/report/spin-marks';
  import Notice from '../../components/Notice.svelte';
  import Plot from '../../components/Plot.svelte';
  import Surface from '../../components/Surface.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';
  import DateBand from '../DateBand.svelte';
  import PlotTools from '../PlotTools.svelte';
  import { axisLine, dateLine, formatSeconds, residualsAt } from '../readouts';
  import Evidence from './Evidence.svelte';
  import GlitchHandle from './GlitchHandle.svelte';

  /** A click this near a glitch's line picks its gap, which may be far narrower. */
  const SNAP_PIXELS = 5;
  const TITLES = { residuals: 'Residuals', whitened: 'Whitened', f: 'f', fdot: 'ḟ' };

  const { messages } = useWorkbench();
  const { analysis, focus, solution, solutionEdits, toas } = useSession();
  const viewport = focus.solution;

  const { shown, glitches, gap } = $derived(solution);
  const latestMarks = $derived.by(() => {
    if (!shown) return {};
    // The last measurements stand until the next come, or every edit would put every glitch in doubt.
    const candidates = analysis.candidates.map(({ stands, measurement }, i) => ({
      ...analysis.outcomes[i],
      measurement: stands ? measurement : null,
    }));
    const marks = spinMarksOf(shown.data, candidates, analysis.noticed);
    return {
      ...marks,
      glitches: marks.glitches?.map((mark, i) => ({ ...mark, mjd: glitches[i].epochMjd })),
    };
  });
  // Most vetoes and fits change no mark, and the figure is too large to draw again for each.
  const marksText = $derived(JSON.stringify(latestMarks));
  const marks: SpinMarks = $derived(JSON.parse(marksText));
  const view = $derived({ ...marks, viewMjd: viewport.mjd, yRanges: viewport.y });
  const figure = $derived(shown && spinFigure(shown.data, view));
  const parts = $derived(
    shown
      ? Object.fromEntries(
          Object.entries(TITLES).map(([panel, title]) => [
            title,
            {
              ...spinFigure(shown.data, { ...view, panels: [panel as SpinPanel] }),
              name: `spin-${panel}`,
            },
          ]),
        )
      : {},
  );

  function residualsIn(panel: SpinPanel): Residuals | null {
    if (!shown || (panel !== 'residuals' && panel !== 'whitened')) return null;
    const { mjds, errorSeconds, residualSeconds, whitenedSeconds } = shown.data;
    const seconds = panel === 'residuals' ? residualSeconds : whitenedSeconds;
    return { title: panel, mjds, errorSeconds, seconds };
  }

  function placesAt(panel: SpinPanel, area: Area, corner: Point, opposite?: Point): number[] {
    const residuals = residualsIn(panel);
    return residuals ? residualsAt(area, residuals, corner, opposite) : [];
  }

  function toasOf(places: number[]): number[] {
    const { observations = [] } = shown?.solution ?? {};
    return [...new Set(places.flatMap((place) => toas.observedWith(observations[place].toa)))];
  }

  function readout(panel: SpinPanel, area: Area, pixel: Point): string[] {
    const [residuals, [place]] = [residualsIn(panel), placesAt(panel, area, pixel)];
    if (!shown || !residuals || place === undefined) {
      return [dateLine(valueOf(area, pixel).x), axisLine(area, 'y', pixel)];
    }
    const { group, outlier } = shown.solution.observations[place];
    const { groups } = shown.solution;
    return [
      dateLine(residuals.mjds[place], 4),
      `${formatSeconds(residuals.seconds[place])} ± ${formatSeconds(residuals.errorSeconds[place])}`,
      ...(groups.length > 1 ? [groups[group]] : []),
      ...(outlier ? ['An outlier, which the fit leaves out'] : []),
    ];
  }

  /** A glitch's gap, the gap that a ToA ends, or else the one under the pointer. */
  function pick(panel: SpinPanel, area: Area, pixel: Point): void {
    const nearness = glitches.map(
      ({ epochMjd }) => -Math.abs(pixelOf(area, { x: epochMjd, y: 0 }).x - pixel.x),
    );
    const nearest = argMax(nearness);
    const [place] = placesAt(panel, area, pixel);
    const end = shown?.gaps.findLast((gap) => gap <= place);
    if (nearness[nearest] > -SNAP_PIXELS) solution.pick(glitches[nearest]);
    else if (shown && end) focus.cursorMjd = (shown.data.mjds[end - 1] + shown.data.mjds[end]) / 2;
    else focus.cursorMjd = valueOf(area, pixel).x;
    focus.solutionPane = 'edit';
  }

  function addJump(range: Range): void {
    focus.isDraggingJump = false;
    void messages.attempt(async () => solutionEdits.addJumpOver(...range));
  }

  onDestroy(() => {
    focus.hoveredToas = [];
    focus.isDraggingJump = false;
  });
</script>

<div class="toolbar">
  {#if focus.isDraggingJump}
    <span class="row" role="status">
      <strong>Drag across the dates of the JUMP.</strong>
      <button class="link" onclick={() => (focus.isDraggingJump = false)}>Cancel</button>
    </span>
  {:else}
    <Evidence />
  {/if}
  <PlotTools />
</div>
<div class="canvas">
  {#if figure}
    <Plot {figure} {parts} stale={solution.isStale}>
      {#snippet overlay(areas)}
        {#each SPIN_PANELS as panel, i (panel)}
          {@const area = areas[i]}
          {#if area && panel !== 'events'}
            <Surface
              name={panel}
              {area}
              zoom={viewport.panel(panel)}
              readout={(pixel) => readout(panel, area, pixel)}
              onhover={(pixel) =>
                (focus.hoveredToas = pixel ? toasOf(placesAt(panel, area, pixel)) : [])}
              onpick={(pixel) => pick(panel, area, pixel)}
              onmask={(...corners) => toas.toggleMasks(toasOf(placesAt(panel, area, ...corners)))}
              onspan={focus.isDraggingJump ? addJump : undefined}
            >
              {#if panel === 'residuals'}
                {#each shown?.offsets ?? [] as offset, j (j)}
                  {#if 'gap' in offset}
                    {@const { fromMjd, toMjd } = offset.gap}
                    <DateBand {area} kind="note" label="JUMP" dates={[fromMjd, toMjd]} />
                  {/if}
                {/each}
              {/if}
              {#if gap}<DateBand {area} dates={[gap.fromMjd, gap.toMjd]} />{/if}
            </Surface>
          {/if}
        {/each}
        {#if areas[0]}
          {@const { top, height } = areas.at(-1)?.box ?? areas[0].box}
          {#each glitches as glitch, i (i)}
            <GlitchHandle {glitch} area={areas[0]} bottom={top + height} />
          {/each}
        {/if}
      {/snippet}
    </Plot>
  {/if}
  <Notice
    tasks={[analysis.opening, analysis.planning, solution.fitting]}
    hasResult={shown !== null}
  >
    <p>No ToAs are phase-connected, so there is no timing solution.</p>
    <button onclick={() => (focus.view = 'data')}>Look at the ToAs</button>
  </Notice>
</div>
