<script lang="ts">
  import type { EChartsOption } from 'echarts';
  import { untrack } from 'svelte';
  import type { SectionResult } from '#shared/analysis/search';
  import { messageOf } from '#shared/base/input-error';
  import { jointFigure } from '#shared/figures/joint-figure';
  import type { LogValues } from '#shared/hmm/engine';
  import Plot from '../components/Plot.svelte';
  import type { Preferences } from '../state/preferences.svelte';
  import type { Section } from '../state/section.svelte';

  interface Props {
    section: Section;
    result: SectionResult;
    preferences: Preferences;
  }
  let { section, result, preferences }: Props = $props();

  let shown = $state.raw<{ result: SectionResult; gap: number; lnGamma: LogValues } | null>(null);
  let problem: string | null = $state(null);
  let fetching = false;

  /** One request at a time, so that a sweep of the pointer asks only for where it ends up. */
  async function catchUp(): Promise<void> {
    if (fetching) return;
    fetching = true;
    try {
      while (shown?.result !== result || shown.gap !== section.cursorGap) {
        const wanted = { result, gap: section.cursorGap };
        shown = { ...wanted, lnGamma: await section.joint(wanted.result, wanted.gap) };
      }
      problem = null;
    } catch (error) {
      problem = messageOf(error);
    }
    fetching = false;
  }

  $effect(() => {
    void [result, section.cursorGap];
    void untrack(catchUp);
  });
</script>

<section class:stale={section.stale || shown?.result !== result}>
  <h2>Joint posterior at the gap's end</h2>
  <div class="frame" data-gap={shown && shown.gap + 1}>
    {#if problem}
      <p class="muted small">{problem}</p>
    {:else if shown}
      {@const { lnGamma, result: solved } = shown}
      <Plot
        label="The joint posterior of f and ḟ at the cursor"
        figure={(width, height): EChartsOption =>
          jointFigure({
            ...preferences.heatmapStyle,
            width,
            height,
            grid: solved.model.grid,
            lnGamma,
          })}
      />
    {/if}
  </div>
</section>

<style>
  .frame {
    position: relative;
    height: clamp(160px, 25vh, 320px);
  }
</style>
