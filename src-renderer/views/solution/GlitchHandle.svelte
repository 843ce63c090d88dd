<!-- Lies on a glitch's marker. A click goes to its HMM evidence, and a drag or an arrow key moves it. -->
<script lang="ts">
  import { clamp } from '#shared/base/numbers';
  import { pixelOf, valueOf, type Area } from '#shared/figures/areas';
  import { isWithin } from '#shared/solution/pins';
  import type { ShownGlitch } from '../../state/solution.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';

  interface Props {
    glitch: ShownGlitch;
    /** The strip of markers, and where the panels below it end. */
    area: Area;
    bottom: number;
  }
  let { glitch, area, bottom }: Props = $props();

  const CLICK_PIXELS = 4;
  const ROW_MIDDLE_PIXELS = 9;
  const STEPS: Record<string, 1 | -1 | undefined> = { ArrowRight: 1, ArrowLeft: -1 };

  const { messages } = useWorkbench();
  const { focus, solution, solutionEdits } = useSession();
  let pressedAt: number | null = null;
  let wasDragged = false;
  let draggedX: number | null = $state(null);

  const { box } = $derived(area);
  const ownX = $derived(pixelOf(area, { x: glitch.epochMjd, y: 0 }).x);
  const x = $derived(draggedX ?? ownX);
  const mjd = $derived(Number(valueOf(area, { x, y: 0 }).x.toFixed(3)));

  const attempt = (edit: () => void): void => void messages.attempt(async () => edit());

  function onpointerdown(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    [pressedAt, wasDragged] = [event.clientX, false];
  }

  function onpointermove({ clientX }: PointerEvent): void {
    if (pressedAt === null) return;
    wasDragged ||= Math.abs(clientX - pressedAt) > CLICK_PIXELS;
    if (wasDragged) draggedX = clamp(ownX + clientX - pressedAt, 0, box.width);
  }

  function onlostpointercapture(): void {
    const droppedMjd = draggedX === null ? null : mjd;
    pressedAt = draggedX = null;
    if (droppedMjd === null) return;
    attempt(() => {
      const gap = solutionEdits.gapHolding(droppedMjd);
      if (isWithin(gap, droppedMjd)) solutionEdits.setEpoch(glitch, droppedMjd);
      else solutionEdits.setGap(glitch, gap);
    });
  }

  function onclick({ detail }: MouseEvent): void {
    // A click that comes from a key has no detail.
    if (wasDragged && detail > 0) return;
    solution.pick(glitch);
    if (glitch.candidate) focus.showEvidence(glitch.candidate);
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (!step && event.key !== 'Delete') return;
    event.preventDefault();
    // Until the last move is fitted, the marker is still where it was.
    if (solution.isStale) return;
    if (!step) return solutionEdits.deleteGlitch(glitch);
    const next = solution.gapBeside(glitch.gap, step);
    if (next) attempt(() => solutionEdits.setGap(glitch, next));
  }
</script>

{#if x >= 0 && x <= box.width}
  <button
    class="quiet"
    class:current={glitch === solution.glitch}
    aria-label="Glitch at MJD {glitch.epochMjd.toFixed(1)}"
    title="MJD {glitch.epochMjd.toFixed(2)}. Click for its HMM evidence, or drag to move it."
    style="left: {box.left + x}px; top: {box.top + ROW_MIDDLE_PIXELS}px"
    onfocus={() => solution.pick(glitch)}
    {onpointerdown}
    {onpointermove}
    {onlostpointercapture}
    {onclick}
    {onkeydown}
  ></button>
  {#if draggedX !== null}
    <div style="left: {box.left + x}px; top: {box.top}px; height: {bottom - box.top}px">
      <span class="small figures" class:before={x > box.width - 100}>MJD {mjd.toFixed(2)}</span>
    </div>
  {/if}
{/if}

<style>
  button {
    position: absolute;
    width: 14px;
    height: 14px;
    padding: 0;
    border-radius: 50%;
    touch-action: none;
    transform: translate(-50%, -50%);
  }
  button.current,
  button:hover {
    border: 1.5px solid var(--text);
  }
  div {
    position: absolute;
    border-left: 1px solid var(--text);
    pointer-events: none;
  }
  span {
    position: absolute;
    left: 10px;
    padding: 0 5px;
    border-radius: 4px;
    background: var(--text);
    color: var(--surface);
    white-space: nowrap;
  }
  .before {
    right: 10px;
    left: auto;
  }
</style>
