<script lang="ts">
  import type { SectionResult } from '#shared/detect/search';
  import { defaultWindowDays, shortWindows } from '#shared/detect/short-window';
  import { shortWindowFigure } from '#shared/figures/short-window-figure';
  import Notice from '../../components/Notice.svelte';
  import NumberField from '../../components/NumberField.svelte';
  import type { Section } from '../../state/section.svelte';
  import { useSession } from '../../state/workbench';
  import FitPlot from './FitPlot.svelte';

  let { section, result }: { section: Section; result: SectionResult } = $props();

  const { analysis } = useSession();
  let days: number | undefined = $state();

  const { mjds, errorSeconds, viterbi, model } = $derived(result);
  const windows = $derived(
    shortWindows({ mjds, errorSeconds, ...viterbi, frequencyHz: model.frequencyHz }, days),
  );
  const figure = $derived(
    shortWindowFigure(
      windows,
      analysis.candidates.map(({ found }) => found),
    ),
  );
</script>

<div class="canvas">
  {#if windows.steps.length > 0}
    <FitPlot isMap {figure} stale={analysis.isStale(section)} />
  {:else}
    <Notice><p class="muted">No gap has enough ToAs on both sides. Try a longer window.</p></Notice>
  {/if}
</div>
<footer class="row">
  <p class="muted small grow">{figure.caption}</p>
  <span class="muted">Window</span>
  <div>
    <NumberField
      label="Short window"
      unit="days"
      least="above zero"
      placeholder={String(defaultWindowDays(mjds))}
      value={days}
      onenter={(value) => (days = value)}
    />
  </div>
</footer>

<style>
  footer {
    gap: 10px;
    padding: 8px 12px;
    border-top: 1px solid var(--line);
  }
  footer div {
    width: 100px;
    --unit-width: 0;
  }
</style>
