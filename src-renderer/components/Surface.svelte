<!-- Lies over one pair of axes, and turns the pointer into zooms, pans, picks and a readout. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { clamp } from '#shared/base/numbers';
  import { valueOf, type Area, type Point } from '#shared/figures/areas';
  import type { Range } from '#shared/figures/style';
  import { shifted, wheelMove, zoomedAbout, type Zoomable } from '../state/viewport.svelte';
  import { useWorkbench } from '../state/workbench';

  interface Props {
    name: string;
    area: Area;
    zoom: Zoomable;
    /** Where neither axis is time, the wheel zooms both. */
    isMap?: boolean;
    /** These three are given pixels from the area's top left corner. */
    readout: (pixel: Point) => string[];
    onhover?: (pixel: Point | null) => void;
    onpick?: (pixel: Point) => void;
    /** For a right-click, with one corner, or a box that is dragged out, with two. */
    onmask?: (corner: Point, opposite?: Point) => void;
    /** While it is given, a drag picks a range of the level axis, and does not zoom. */
    onspan?: (range: Range) => void;
    children?: Snippet;
  }
  let { name, area, zoom, isMap, readout, onhover, onpick, onmask, onspan, children }: Props =
    $props();

  /** A press that moves less than this is a click. */
  const CLICK_PIXELS = 4;
  /** A drag that strays less than this from level leaves the vertical axis to itself. */
  const LEVEL_PIXELS = 14;
  const AXIS_PIXELS = 44;
  /** A plot that starts further in than this has a neighbour where its axis would be. */
  const MARGIN_PIXELS = 100;

  const { preferences } = useWorkbench();
  let element: HTMLElement;
  let pointer: Point | null = $state.raw(null);
  let press = $state.raw<{ from: Point; area: Area; action: 'zoom' | 'pan' | 'mask' } | null>(null);
  let moved = $state({ far: false, upright: false });

  const { box } = $derived(area);
  const tool = $derived(
    onspan || (preferences.tool === 'mask' && !onmask) ? 'zoom' : preferences.tool,
  );
  const band = $derived.by(() => {
    if (!press || !pointer || !moved.far || press.action === 'pan') return null;
    const isLevel =
      press.action === 'zoom' && (!!onspan || Math.abs(pointer.y - press.from.y) < LEVEL_PIXELS);
    const x = sorted(press.from.x, clamp(pointer.x, 0, box.width));
    const y = isLevel
      ? sorted(0, box.height)
      : sorted(press.from.y, clamp(pointer.y, 0, box.height));
    return { x, y, isLevel };
  });

  const sorted = (a: number, b: number): Range => (a < b ? [a, b] : [b, a]);

  function pixelAt({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = element.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  function showY([low, high]: Range): void {
    // Any closer, and the ticks could not be told apart.
    const span = high - low;
    if (span > 1e-9 * Math.max(-low, high, 1e-15) && span < 1e12) zoom.showY([low, high]);
  }

  function onpointerdown(event: PointerEvent): void {
    element.setPointerCapture(event.pointerId);
    const action =
      event.button === 2 ? 'mask' : event.button === 1 || event.shiftKey ? 'pan' : tool;
    pointer = pixelAt(event);
    moved = { far: false, upright: false };
    if (action !== 'mask' || onmask) press = { from: pointer, area, action };
  }

  function onpointermove(event: PointerEvent): void {
    pointer = pixelAt(event);
    if (!press) return onhover?.(pointer);
    const [across, down] = [pointer.x - press.from.x, pointer.y - press.from.y];
    moved.far ||= Math.hypot(across, down) > CLICK_PIXELS;
    moved.upright ||= Math.abs(down) > LEVEL_PIXELS;
    if (press.action !== 'pan' || !moved.far) return;
    zoom.showX(shifted(press.area.x.range, -across / box.width));
    if (moved.upright) showY(shifted(press.area.y.range, down / box.height));
  }

  function onpointerup(): void {
    if (press && !moved.far) (press.action === 'mask' ? onmask : onpick)?.(press.from);
    if (press && band) {
      const corners = [0, 1].map((end) => ({ x: band.x[end], y: band.y[1 - end] }));
      const [low, high] = corners.map((corner) => valueOf(area, corner));
      const { x, isLevel } = band;
      if (press.action === 'mask') onmask?.(corners[0], corners[1]);
      else if (onspan) onspan([low.x, high.x]);
      else {
        if (x[1] - x[0] > CLICK_PIXELS) zoom.showX([low.x, high.x]);
        if (!isLevel) showY([low.y, high.y]);
      }
    }
    press = null;
  }

  function onpointerleave(): void {
    pointer = null;
    onhover?.(null);
  }

  function onwheel(event: WheelEvent): void {
    event.preventDefault();
    const pixel = pixelAt(event);
    const about = valueOf(area, pixel);
    const move = wheelMove(event);
    const { x, y } = area;
    if ('pixels' in move) return zoom.showX(shifted(x.range, move.pixels / box.width));
    const isUpright = event.altKey || pixel.x < 0;
    if (isUpright || isMap) showY(zoomedAbout(y.range, move.factor, about.y));
    if (!isUpright) zoom.showX(zoomedAbout(x.range, move.factor, about.x));
  }
</script>

<div
  hidden={box.left > MARGIN_PIXELS}
  class="axis"
  role="presentation"
  style="left: {box.left -
    AXIS_PIXELS}px; top: {box.top}px; width: {AXIS_PIXELS}px; height: {box.height}px"
  {onwheel}
></div>
<div
  bind:this={element}
  class="surface {press?.action ?? tool}"
  role="presentation"
  data-panel={name}
  data-x={area.x.range.join(' ')}
  data-y={area.y.range.join(' ')}
  style="left: {box.left}px; top: {box.top}px; width: {box.width}px; height: {box.height}px"
  oncontextmenu={(event) => event.preventDefault()}
  ondblclick={() => tool !== 'mask' && zoom.reset()}
  onpointercancel={() => (press = null)}
  {onpointerdown}
  {onpointermove}
  {onpointerup}
  {onpointerleave}
  {onwheel}
>
  {@render children?.()}
  {#if band}
    <div
      class="band"
      style="left: {band.x[0]}px; top: {band.y[0]}px; width: {band.x[1] -
        band.x[0]}px; height: {band.y[1] - band.y[0]}px"
    ></div>
  {:else if pointer && !press}
    <div
      class="readout small figures"
      style:top="{clamp(pointer.y, 0, box.height)}px"
      style:left={pointer.x < box.width / 2 ? `${pointer.x + 16}px` : null}
      style:right={pointer.x < box.width / 2 ? null : `${box.width - pointer.x + 16}px`}
    >
      {#each readout(pointer) as line, i (i)}<p>{line}</p>{/each}
    </div>
  {/if}
</div>

<style>
  div {
    position: absolute;
  }
  .axis {
    cursor: ns-resize;
  }
  .surface {
    cursor: crosshair;
    touch-action: none;
    user-select: none;
  }
  .pan {
    cursor: grab;
  }
  .band {
    border: 1px solid var(--accent);
    background: color-mix(in srgb, var(--accent) 18%, transparent);
  }
  .mask .band {
    border: 1px dashed var(--error);
    background: color-mix(in srgb, var(--error) 15%, transparent);
  }
  .readout {
    z-index: 4;
    padding: 3px 8px;
    border-radius: 5px;
    background: color-mix(in srgb, var(--text) 92%, transparent);
    color: var(--surface);
    white-space: nowrap;
    pointer-events: none;
    transform: translateY(-100%);
  }
</style>
