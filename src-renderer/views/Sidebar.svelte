<script lang="ts">
  import { counted } from '#shared/base/numbers';
  import { formatHz, formatLnK } from '#shared/figures/units';
  import { toDays } from '#shared/time/mjd';
  import { baseName } from '#shared/timing/reference-data';
  import type { Section } from '../state/section.svelte';
  import type { Opened, Workbench } from '../state/workbench.svelte';

  let { workbench, opened }: { workbench: Workbench; opened: Opened } = $props();

  const { pulsar, files } = $derived(opened);
  const glitchMjds = $derived([
    ...new Set(pulsar.glitches.map(({ epoch }) => toDays(epoch).toFixed(1))),
  ]);

  function stateOf(section: Section, index: number): string {
    if (section.progress) return 'searching…';
    if (section.problem) return '⚠ not searched';
    const count = workbench.candidates.filter((candidate) => candidate.section === index).length;
    return `${section.result?.warnings.length ? '⚠ ' : ''}${count ? `${count} found` : 'quiet'}`;
  }
</script>

<nav aria-label="Pulsar">
  <section>
    <h1>{pulsar.name}</h1>
    {#if opened.isExample}<p class="badge small">Simulated data</p>{/if}
    <p class="muted small">
      {counted(pulsar.toas.length, 'ToA')} · {pulsar.spin.series[0][0].toPrecision(6)} Hz
    </p>
    <p class="muted small">{pulsar.timeScale}{pulsar.ephemeris ? ` · ${pulsar.ephemeris}` : ''}</p>
    {#each [files.par.name, files.tim.name] as path, i (i)}
      <p class="muted small path" title={path}>{baseName(path)}</p>
    {/each}
  </section>

  <section aria-label="Sections">
    <h2>Sections</h2>
    {#each workbench.sections as section, index (section)}
      <button
        aria-current={index === workbench.selected}
        onclick={() => (workbench.selected = index)}
      >
        <strong>MJD {section.spanMjd.map(Math.floor).join('–')}</strong>
        <span class="muted small">
          {counted(section.plan.pulses.length, 'ToA')} · {stateOf(section, index)}
        </span>
      </button>
    {/each}
  </section>

  <section aria-label="Candidates">
    <h2>Candidates</h2>
    {#each workbench.candidates as candidate (`${candidate.section} ${candidate.gap}`)}
      {@const section = workbench.sections[candidate.section]}
      <button
        class:stale={section.stale}
        aria-current={section === workbench.section && candidate.gaps.includes(section.pinnedGap)}
        onclick={() => workbench.showCandidate(candidate)}
      >
        <strong>{candidate.before.toFixed(1)}–{candidate.after.toFixed(1)}</strong>
        <span class="muted small">
          ln K {formatLnK(candidate.lnK)} · Δf ≈ {formatHz(candidate.trackStepHz, 2)}
        </span>
      </button>
    {:else}
      <p class="muted small">
        {workbench.sections.every(({ result }) => result)
          ? 'No gap passes the threshold.'
          : 'None so far.'}
      </p>
    {/each}
    {#if workbench.candidates.length > 0}
      <p class="muted small note">Not vetoed. Δf is only the step in the track.</p>
    {/if}
  </section>

  {#if glitchMjds.length > 0}
    <section>
      <h2>Glitches in the par file</h2>
      <p class="small">MJD {glitchMjds.join(', ')}</p>
      <p class="muted small note">The search does not use them.</p>
    </section>
  {/if}
</nav>

<style>
  nav {
    display: flex;
    flex-direction: column;
    gap: 18px;
    padding: 12px;
    overflow-y: auto;
    border-right: 1px solid var(--line);
  }
  h1 {
    margin-bottom: 4px;
    font-size: 15px;
    overflow-wrap: anywhere;
  }
  .badge {
    width: fit-content;
    margin-bottom: 4px;
    padding: 0 8px;
    border-radius: 9px;
    background: var(--warning-fill);
    color: var(--warning);
    outline: 1px solid var(--line);
  }
  .path {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  button {
    display: grid;
    width: calc(100% + 12px);
    margin: 0 -6px 2px;
    padding: 4px 6px;
    border-color: transparent;
    background: none;
    text-align: left;
    white-space: normal;
  }
  strong {
    font-weight: 500;
  }
  button[aria-current='true'] {
    background: var(--chosen);
    box-shadow: inset 2px 0 var(--accent);
  }
  .note {
    margin-top: 4px;
  }
</style>
