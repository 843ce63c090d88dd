<script lang="ts">
  import { completenessFigure } from '#shared/figures/completeness-figure';
  import { limitName, percentOf } from '#shared/limits/limit';
  import {
    cadenceFigure,
    detectionFigure,
    glitchPoints,
    limitsFigure,
  } from '#shared/figures/limit-figures';
  import Notice from '../../components/Notice.svelte';
  import Plot from '../../components/Plot.svelte';
  import { useSession } from '../../state/workbench';
  import LimitsTable from './LimitsTable.svelte';
  import RunBar from './RunBar.svelte';

  const { analysis, focus, limits } = useSession();
  const { rows, task } = $derived(limits);
  const row = $derived(focus.section && limits.of(focus.section));
  const { confidence } = $derived(limits.options);
  const isCurrent = $derived(rows.some(({ limit }) => limit));
  // Old limits and new ones are never mixed in one figure.
  const sections = $derived(rows.map(({ limit, shown }) => (isCurrent ? limit : shown)));
  const first = $derived(sections.find((limit) => limit?.sigmoid)?.sigmoid);
  const candidates = $derived(analysis.outcomes);
  const glitches = $derived(glitchPoints(candidates));
  const completeness = $derived(analysis.planning.value?.completeness);
  const running = $derived(
    task.progress && row && limits.run?.rows.includes(row) ? limits.run.kind : null,
  );
  const canRun = $derived(
    !!row?.section.result && !analysis.isStale(row.section) && !task.progress,
  );
  const searches = $derived([
    analysis.opening,
    analysis.planning,
    ...analysis.sections.map(({ search }) => search),
  ]);
</script>

{#if completeness}
  <div class="canvas search" class:alone={!first}>
    <Plot
      figure={completenessFigure(completeness, candidates, analysis.noticed.catalogueMissed)}
      stale={!analysis.planning.current}
    />
  </div>
{/if}
<RunBar />
{#if first}
  <div class="plots">
    <div class="canvas whole">
      <Plot
        figure={limitsFigure(
          sections,
          glitches,
          first.confidence,
          rows.flatMap(({ section }) => section.spanMjd),
        )}
        stale={!isCurrent}
      />
    </div>
    <div class="canvas">
      {#if row?.shown?.sigmoid}
        <Plot
          figure={detectionFigure(row.shown, row.shown.sigmoid.confidence)}
          stale={!row.limit}
        />
      {:else}
        <Notice>
          <p class="muted">
            {running === 'limits'
              ? 'This section is waiting for its turn.'
              : 'This section has no detection curve yet.'}
          </p>
        </Notice>
      {/if}
    </div>
    <div class="canvas cadences">
      {#if row && row.cadences.length > 0}
        <Plot figure={cadenceFigure(row.cadences, row.limit, confidence)} />
        {#if canRun && row.cadences.length < row.atCadences.length}
          <button class="small rest" onclick={() => limits.runCadences(row)}>
            Simulate the rest
          </button>
        {/if}
      {:else if row}
        <Notice tasks={running === 'cadences' ? [task] : []}>
          <p class="muted">
            What would {limitName(confidence)} be if you observed more often, or less?
          </p>
          <button
            disabled={!canRun || row.atCadences.length === 0}
            onclick={() => limits.runCadences(row)}
          >
            Simulate other cadences
          </button>
        </Notice>
      {/if}
    </div>
  </div>
{:else}
  <div class="canvas">
    <Notice tasks={task.progress ? [task] : searches}>
      {#if rows.some(({ section }) => section.result)}
        <h2>How large a glitch could the HMM alone have missed?</h2>
        <p class="muted">
          Glitches are injected at each section's own epochs and errors, and searched for with its
          grid and σ. {limitName(confidence)} is the size that is found {percentOf(confidence)}% of
          the time.
        </p>
        {#if limits.areOutOfDate}
          <p class="warning">
            The saved limits are out of date: the data, the settings or Glitchscope's version have
            changed since.
          </p>
        {/if}
        <button class="primary" onclick={() => limits.runLimits(rows)}>Find the limits</button>
      {:else}
        <p class="muted">There is no section to give a limit for.</p>
      {/if}
    </Notice>
  </div>
{/if}
{#if rows.length > 0}<LimitsTable />{/if}

<style>
  .search {
    flex: 0.45;
    border-bottom: 1px solid var(--line);
  }
  .search.alone {
    flex: 1.5;
  }
  .plots {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) minmax(0, 1fr) / 1fr 1fr;
    min-height: 0;
  }
  .whole {
    grid-column: span 2;
    border-bottom: 1px solid var(--line);
  }
  .cadences {
    border-left: 1px solid var(--line);
  }
  .rest {
    position: absolute;
    top: 32px;
    left: 78px;
  }
</style>
