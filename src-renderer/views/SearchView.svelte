<script lang="ts">
  import Choice from '../components/Choice.svelte';
  import type { Preferences } from '../state/preferences.svelte';
  import type { Section } from '../state/section.svelte';
  import type { Opened, Workbench } from '../state/workbench.svelte';
  import Timeline from './Timeline.svelte';

  interface Props {
    workbench: Workbench;
    preferences: Preferences;
    section: Section;
    opened: Opened;
  }
  let { workbench, preferences, section, opened }: Props = $props();
</script>

<div class="tools small">
  <Choice
    label="Residuals"
    value={preferences.residuals}
    onchoose={(residuals) => preferences.draw({ residuals })}
    options={{ connected: 'HMM', par: 'Par file' }}
  />
  <Choice
    label="ln K"
    value={preferences.lnKScale}
    onchoose={(lnKScale) => preferences.draw({ lnKScale })}
    options={{ log: 'Log', linear: 'Linear' }}
  />
  <Choice
    label="Colour"
    value={preferences.colourScale}
    onchoose={(colourScale) => preferences.draw({ colourScale })}
    options={{ log: 'Log', linear: 'Linear' }}
  />
  <Choice
    label="Track"
    value={preferences.track}
    onchoose={(track) => preferences.draw({ track })}
    options={{ mode: 'MAP', viterbi: 'Viterbi' }}
  />
  <button disabled={!section.zoomed} onclick={() => section.view(null)}>Zoom out</button>
</div>

<div class="plots">
  <Timeline {section} {preferences} pulsar={opened.pulsar} />
  {#if section.problem}
    <div class="notice" role="alert">
      <p>{section.problem[0].toUpperCase() + section.problem.slice(1).replace(/\.?$/, '.')}</p>
      <button onclick={() => workbench.changeSetUp(section, section.plan.setUp)}>
        Search again
      </button>
    </div>
  {:else if !section.result}
    <div class="notice muted">Searching…</div>
  {/if}
</div>

<style>
  .tools {
    display: flex;
    flex-wrap: wrap;
    gap: 4px 12px;
    padding: 7px 12px 2px;
  }
  .tools button {
    margin-left: auto;
    padding: 1px 7px;
  }
  .plots {
    position: relative;
    flex: 1;
    min-height: 0;
  }
  .notice {
    position: absolute;
    top: 50%;
    left: 50%;
    display: grid;
    justify-items: center;
    gap: 10px;
    max-width: 70%;
    padding: 14px 20px;
    border: 1px solid var(--line);
    border-radius: 8px;
    background: var(--page);
    text-align: center;
    transform: translate(-50%, -50%);
  }
</style>
