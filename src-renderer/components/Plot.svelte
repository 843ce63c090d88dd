<script lang="ts">
  import type { EChartsOption } from 'echarts';
  import { onMount } from 'svelte';
  import { createChart, type Chart } from '#shared/figures/echarts';

  interface Props {
    /** What a screen reader says in the picture's place. */
    label: string;
    figure: (width: number, height: number) => EChartsOption;
  }
  let { label, figure }: Props = $props();

  let element: HTMLElement;
  let chart: Chart | null = $state.raw(null);
  let width = $state(0);
  let height = $state(0);

  onMount(() => {
    const created = (chart = createChart(element, null, { width: 1, height: 1 }));
    return () => created.dispose();
  });

  $effect(() => {
    if (!chart || width === 0 || height === 0) return;
    if (chart.getWidth() !== width || chart.getHeight() !== height) chart.resize({ width, height });
    chart.setOption(figure(width, height), { notMerge: true });
  });
</script>

<div
  bind:this={element}
  bind:clientWidth={width}
  bind:clientHeight={height}
  role="img"
  aria-label={label}
></div>

<style>
  div {
    position: absolute;
    inset: 0;
    overflow: hidden;
    pointer-events: none;
  }
</style>
