<script lang="ts">
  import { onMount, type Snippet } from 'svelte';
  import { areasOf, type Area } from '#shared/figures/areas';
  import type { Chart } from '#shared/figures/echarts';
  import type { Figure } from '#shared/figures/figure';
  import type { ScreenCanvas } from '../state/preferences.svelte';
  import { useWorkbench } from '../state/workbench';
  import { chartIn } from './charts';
  import ExportMenu from './ExportMenu.svelte';

  interface Props {
    figure: Figure;
    /** Panels that can also be exported alone, by their titles. */
    parts?: Record<string, Figure>;
    stale?: boolean;
    /** What lies over the picture and answers the pointer. It is given each pair of axes. */
    overlay?: Snippet<[areas: (Area | null)[]]>;
  }
  let { figure, parts, stale = false, overlay }: Props = $props();

  const { preferences } = useWorkbench();
  let element: HTMLElement;
  let chart: Chart | null = $state.raw(null);
  let width = $state(0);
  let height = $state(0);

  const option = $derived.by(() => {
    const canvas: ScreenCanvas = {
      theme: preferences.theme,
      width,
      height,
      pixelRatio: devicePixelRatio,
    };
    return chart && width > 0 && height > 0 ? figure.draw(canvas) : null;
  });
  const areas = $derived(option && overlay ? areasOf(option) : []);

  // A view's first layout is work enough for one task, so its plots follow one by one.
  onMount(() => {
    const timer = setTimeout(() => (chart = chartIn(element)));
    return () => {
      clearTimeout(timer);
      chart?.dispose();
    };
  });

  $effect(() => {
    const [drawn, next] = [chart, option];
    if (!drawn || !next) return;
    // Drawing waits for a task of its own, so that several plots never hold the window up together.
    const timer = setTimeout(() => {
      if (drawn.getWidth() !== width || drawn.getHeight() !== height) {
        drawn.clear();
        drawn.resize({ width, height });
      }
      drawn.setOption(next, { notMerge: true });
      drawn.off('rendered').on('rendered', () => {
        element.dataset.drawn = String(performance.now());
      });
    });
    return () => clearTimeout(timer);
  });
</script>

<figure data-figure={figure.name} bind:clientWidth={width} bind:clientHeight={height}>
  <div bind:this={element} class:stale role="img" aria-label={figure.caption}></div>
  {@render overlay?.(areas)}
  <ExportMenu {figure} {parts} />
</figure>

<style>
  figure,
  div {
    position: absolute;
    inset: 0;
    margin: 0;
  }
  div {
    overflow: hidden;
    pointer-events: none;
  }
</style>
