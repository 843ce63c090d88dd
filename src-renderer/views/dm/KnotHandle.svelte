<script lang="ts">
  import { clamp } from '#shared/base/numbers';
  import type { Point } from '#shared/figures/areas';
  import type { Box } from '#shared/figures/style';

  /** Places are in pixels from the top left corner of `box`. */
  interface Props {
    label: string;
    box: Box;
    at: Point;
    ondrag: (pixel: Point) => void;
    ondrop: (pixel: Point) => void;
    onremove: () => void;
  }
  let { label, box, at, ondrag, ondrop, onremove }: Props = $props();

  const KEY_STEPS: Record<string, Point> = {
    ArrowUp: { x: 0, y: -3 },
    ArrowDown: { x: 0, y: 3 },
    ArrowLeft: { x: -3, y: 0 },
    ArrowRight: { x: 3, y: 0 },
  };

  let grip: { offset: Point; last: Point | null } | null = null;

  function onpointerdown(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    grip = { offset: { x: at.x - event.clientX, y: at.y - event.clientY }, last: null };
  }

  function onpointermove({ clientX, clientY }: PointerEvent): void {
    if (!grip) return;
    grip.last = {
      x: clamp(clientX + grip.offset.x, 0, box.width),
      y: clamp(clientY + grip.offset.y, 0, box.height),
    };
    ondrag(grip.last);
  }

  function onlostpointercapture(): void {
    if (grip?.last) ondrop(grip.last);
    grip = null;
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = KEY_STEPS[event.key];
    if (step) ondrop({ x: at.x + step.x, y: at.y + step.y });
    else if (event.key === 'Delete') onremove();
    else return;
    event.preventDefault();
  }
</script>

{#if at.x > -1 && at.x < box.width + 1 && at.y > -1 && at.y < box.height + 1}
  <button
    aria-label={label}
    style="left: {box.left + at.x}px; top: {box.top + at.y}px"
    oncontextmenu={(event) => (event.preventDefault(), onremove())}
    {onpointerdown}
    {onpointermove}
    {onlostpointercapture}
    {onkeydown}
  ></button>
{/if}

<style>
  button {
    position: absolute;
    width: 13px;
    height: 13px;
    padding: 0;
    border: 2px solid var(--text);
    border-radius: 50%;
    cursor: move;
    touch-action: none;
    transform: translate(-50%, -50%);
  }
  button:focus-visible {
    outline-offset: 2px;
  }
</style>
