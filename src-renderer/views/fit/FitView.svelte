<script lang="ts">
  import { cornerFigure } from '#shared/figures/corner-figure';
  import { fitResidualsFigure, trackFitFigure } from '#shared/figures/fit-figures';
  import { doubtCaution } from '#shared/report/doubt-text';
  import { whyNoTrackFit } from '#shared/report/fit-text';
  import Choice from '../../components/Choice.svelte';
  import Notice from '../../components/Notice.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';
  import PlotTools from '../PlotTools.svelte';
  import FitPlot from './FitPlot.svelte';
  import FitTable from './FitTable.svelte';
  import ShortWindow from './ShortWindow.svelte';

  const { preferences } = useWorkbench();
  const { analysis, focus } = useSession();
  const { candidate, section } = $derived(focus);
  const measurement = $derived(candidate?.measurement ?? null);
  const stale = $derived(!candidate?.fit.current || analysis.isStale(candidate.section));
  const track = $derived(measurement && trackFitFigure(measurement));

  $effect.pre(() => {
    void [measurement, section?.result, preferences.fitPlots];
    focus.fit.reset();
  });
</script>

<div class="toolbar">
  <Choice
    label="Show"
    value={preferences.fitPlots}
    options={{
      fits: 'Fits',
      corner: 'Corner plot',
      short: 'Short-window detector',
    }}
    onchoose={(plots) => (preferences.fitPlots = plots)}
  />
  <PlotTools masks={false} />
</div>

{#if preferences.fitPlots === 'short' && section?.result}
  <ShortWindow {section} result={section.result} />
{:else}
  <div class="canvas fits">
    {#if candidate && measurement && preferences.fitPlots === 'corner'}
      {@const caution = doubtCaution(candidate.fitDoubts)}
      <FitPlot isMap figure={cornerFigure(measurement.timing, caution)} {stale} />
    {:else if candidate && measurement}
      <section aria-label="Timing fit">
        <h2>Timing fit <span class="muted">to the phases</span></h2>
        <div class="canvas"><FitPlot figure={fitResidualsFigure(measurement)} {stale} /></div>
      </section>
      <section aria-label="Track fit">
        <h2>Track fit <span class="muted">to the HMM's f*</span></h2>
        <div class="canvas">
          {#if track}<FitPlot figure={track} {stale} />{:else}
            <Notice><p class="muted">{whyNoTrackFit(candidate.found)}</p></Notice>
          {/if}
        </div>
      </section>
      <div class="sizes sheet" class:stale><FitTable {measurement} /></div>
    {/if}
    <Notice
      tasks={[
        analysis.opening,
        analysis.planning,
        section?.search,
        ...(candidate?.isFitted ? [...analysis.awaited, analysis.settling, candidate.fit] : []),
      ]}
      hasResult={measurement !== null}
    >
      {#if candidate}
        <p class="muted">
          This candidate is {candidate.verdict === 'reject' ? 'rejected' : 'vetoed'}, so it has not
          been fitted.
        </p>
        <button onclick={() => (candidate.fitAnyway = true)}>Fit it anyway</button>
      {:else}
        <p class="muted">There is no candidate to fit in this section.</p>
        {#if analysis.candidates.length > 0}<button onclick={() => focus.stepCandidate(1)}>
            Go to the next
          </button>{/if}
      {/if}
    </Notice>
  </div>
{/if}

<style>
  .toolbar {
    border-bottom: 1px solid var(--line);
  }
  .fits {
    display: grid;
    grid-template: minmax(0, 1fr) auto / minmax(0, 2fr) minmax(280px, 1fr);
  }
  section {
    display: flex;
    flex-direction: column;
    min-width: 0;
    --export-top: -20px;
  }
  section + section {
    border-left: 1px solid var(--line);
  }
  h2 {
    padding: 7px 12px 0;
  }
  h2 span {
    font-weight: 400;
  }
  .sizes.sheet {
    position: static;
    grid-column: span 2;
    max-height: max(120px, min(36vh, 100vh - 590px));
    border-top: 1px solid var(--line);
  }
</style>
