<script lang="ts">
  import type { EChartsOption } from 'echarts';
  import { clamp, lastAtOrBelow } from '#shared/base/numbers';
  import { connectedResiduals, PANEL_NAMES, panelBoxes } from '#shared/figures/search-figure';
  import { parResiduals, searchFigure } from '#shared/figures/search-figure';
  import type { Range } from '#shared/figures/style';
  import { calendarDate } from '#shared/time/mjd';
  import type { Pulsar } from '#shared/timing/pulsar';
  import Plot from '../components/Plot.svelte';
  import type { Preferences } from '../state/preferences.svelte';
  import type { Section } from '../state/section.svelte';

  interface Props {
    section: Section;
    preferences: Preferences;
    pulsar: Pulsar;
  }
  let { section, preferences, pulsar }: Props = $props();

  /** A press that moves less than this is a click. */
  const CLICK_PIXELS = 4;
  const WHEEL_PIXELS_PER_E_FOLD = 400;

  let width = $state(0);
  let height = $state(0);
  let pointerX: number | null = $state(null);
  let pressX: number | null = $state(null);

  const { result, viewMjd } = $derived(section);
  const boxes = $derived(panelBoxes(width, height, PANEL_NAMES));
  const plotWidth = $derived(boxes[0].width);
  const residuals = $derived(
    result && preferences.residuals === 'connected'
      ? connectedResiduals(result)
      : parResiduals(pulsar),
  );
  const dragged: Range | null = $derived(
    pressX !== null && pointerX !== null && Math.abs(pointerX - pressX) > CLICK_PIXELS
      ? [Math.min(pressX, pointerX), Math.max(pressX, pointerX)]
      : null,
  );
  /** The stretch to mark in every panel, in pixels: the drag, or else the cursor's gap. */
  const band = $derived(
    dragged ?? result?.mjds.slice(section.cursorGap, section.cursorGap + 2).map(xOf),
  );

  function xOf(mjd: number): number {
    return clamp((mjd - viewMjd[0]) / (viewMjd[1] - viewMjd[0]), 0, 1) * plotWidth;
  }

  function mjdAt(x: number): number {
    return viewMjd[0] + (x / plotWidth) * (viewMjd[1] - viewMjd[0]);
  }

  function figure(width: number, height: number): EChartsOption {
    const { heatmapStyle, track, lnKScale } = preferences;
    return searchFigure({
      ...heatmapStyle,
      width,
      height,
      panels: PANEL_NAMES,
      viewMjd,
      residuals,
      result,
      track,
      lnKScale,
    });
  }

  function follow(event: MouseEvent): number {
    const { left } = (event.currentTarget as HTMLElement).getBoundingClientRect();
    pointerX = clamp(event.clientX - left, 0, plotWidth);
    if (result)
      section.hover(clamp(lastAtOrBelow(result.mjds, mjdAt(pointerX)), 0, result.mjds.length - 2));
    return pointerX;
  }

  function onpointerdown(event: PointerEvent): void {
    if (event.button !== 0) return;
    (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
    pressX = follow(event);
  }

  function onpointerup(): void {
    if (dragged) section.view([mjdAt(dragged[0]), mjdAt(dragged[1])]);
    else if (pressX !== null) section.pin(section.cursorGap);
    pressX = null;
  }

  function onpointerleave(): void {
    pointerX = null;
    section.hover(null);
  }

  function onwheel(event: WheelEvent): void {
    event.preventDefault();
    const x = follow(event);
    if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      const pixels = event.deltaX || event.deltaY;
      section.view([mjdAt(pixels), mjdAt(plotWidth + pixels)]);
    } else section.zoomBy(Math.exp(-event.deltaY / WHEEL_PIXELS_PER_E_FOLD), mjdAt(x));
  }
</script>

<div
  class="timeline"
  class:stale={result && section.stale}
  bind:clientWidth={width}
  bind:clientHeight={height}
>
  <Plot label="Residuals, ln K and the posteriors of f and ḟ, against time" {figure} />
  <div
    class="surface"
    role="presentation"
    data-view={viewMjd.join(' ')}
    style:left="{boxes[0].left}px"
    style:width="{plotWidth}px"
    onpointermove={follow}
    ondblclick={() => section.view(null)}
    {onpointerdown}
    {onpointerup}
    {onpointerleave}
    {onwheel}
  >
    {#if band && band[1] > 0 && band[0] < plotWidth}
      {#each boxes as box, i (i)}
        <div
          class="band"
          data-panel={PANEL_NAMES[i]}
          style:left="{band[0]}px"
          style:width="{band[1] - band[0]}px"
          style:top="{box.top}px"
          style:height="{box.height}px"
        ></div>
      {/each}
    {/if}
    {#if pointerX !== null}
      <span class="date small" style:left="{clamp(pointerX, 70, plotWidth - 70)}px">
        MJD {mjdAt(pointerX).toFixed(2)} · {calendarDate(mjdAt(pointerX))}
      </span>
    {/if}
  </div>
</div>

<style>
  .timeline {
    position: absolute;
    inset: 0;
  }
  .surface {
    position: absolute;
    top: 0;
    bottom: 0;
    cursor: crosshair;
    user-select: none;
  }
  .band {
    position: absolute;
    min-width: 1px;
    border-inline: 1px solid #8c96a899;
    background: #8c96a826;
  }
  .date {
    position: absolute;
    bottom: 24px;
    padding: 1px 8px;
    border-radius: 4px;
    background: var(--text);
    color: var(--surface);
    white-space: nowrap;
    transform: translateX(-50%);
  }
</style>
