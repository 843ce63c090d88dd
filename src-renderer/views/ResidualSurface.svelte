<!-- A panel of residuals under the pointer: pick, mask and read off. -->
<script lang="ts">
  import { onDestroy, type Snippet } from 'svelte';
  import { counted } from '#shared/base/wording';
  import { valueOf, type Area, type Point } from '#shared/figures/areas';
  import type { Residuals } from '#shared/figures/panels/points';
  import Surface from '../components/Surface.svelte';
  import type { Viewport } from '../state/viewport.svelte';
  import { useSession } from '../state/workbench';
  import { axisLine, dateLine, formatSeconds, pixelOfResidual, residualsAt } from './readouts';

  interface Props {
    area: Area;
    viewport: Viewport;
    residuals: Residuals;
    /** The ToAs that a residual stands for. */
    toasOf: (place: number) => number[];
    /** The place of one to mark. */
    picked?: number;
    onhover?: (pixel: Point | null) => void;
    onpick?: (pixel: Point, place?: number) => void;
    children?: Snippet;
  }
  let {
    area,
    viewport,
    residuals,
    toasOf,
    picked = -1,
    onhover,
    onpick,
    children,
  }: Props = $props();

  const { analysis, focus, toas } = useSession();
  let hovered: number | undefined = $state();

  function hover(pixel: Point | null): void {
    [hovered] = pixel ? residualsAt(area, residuals, pixel) : [];
    focus.hoveredToas = hovered === undefined ? [] : toasOf(hovered);
    onhover?.(pixel);
  }

  function readout(pixel: Point): string[] {
    const { hoveredToas } = focus;
    if (hovered === undefined || hovered >= residuals.mjds.length) {
      return [dateLine(valueOf(area, pixel).x), axisLine(area, 'y', pixel)];
    }
    const [toa, seconds] = [hoveredToas[0], residuals.seconds[hovered]];
    const mask = analysis.masked.get(toa);
    return [
      dateLine(residuals.mjds[hovered], 4),
      hoveredToas.length > 1
        ? `Mean of ${counted(hoveredToas.length, 'ToA')}`
        : `ToA ${toa + 1} · ${toas.table.freqMhz[toa]?.toFixed(1)} MHz`,
      Number.isNaN(seconds)
        ? 'No residual'
        : `${formatSeconds(seconds)} ± ${formatSeconds(residuals.errorSeconds[hovered])}`,
      ...(mask && hoveredToas.length === 1
        ? [`Masked${mask.reason && `: ${mask.reason.slice(0, 40)}`}`]
        : []),
    ];
  }

  onDestroy(() => (focus.hoveredToas = []));
</script>

<Surface
  name="residuals"
  {area}
  {readout}
  zoom={viewport.panel('residuals')}
  onhover={hover}
  onpick={(pixel) => onpick?.(pixel, residualsAt(area, residuals, pixel)[0])}
  onmask={(...corners) =>
    toas.toggleMasks(residualsAt(area, residuals, ...corners).flatMap(toasOf))}
>
  {@render children?.()}
  {#each [picked, hovered ?? -1] as place, i (i)}
    {@const { x, y } = pixelOfResidual(area, residuals, place)}
    {#if x >= 0 && x <= area.box.width}
      <div class:picked={i === 0} style="left: {x}px; top: {y}px"></div>
    {/if}
  {/each}
</Surface>

<style>
  div {
    position: absolute;
    width: 13px;
    height: 13px;
    border: 1px solid var(--text);
    border-radius: 50%;
    pointer-events: none;
    transform: translate(-50%, -50%);
  }
  .picked {
    border: 2px solid var(--error);
  }
</style>
