<script lang="ts">
  import { surveySummary } from '#shared/survey/table';
  import Notice from '../../components/Notice.svelte';
  import { useWorkbench } from '../../state/workbench';
  import Concerns from './Concerns.svelte';
  import SurveyTable from './SurveyTable.svelte';

  const { survey } = useWorkbench();
  const { entries, rows } = $derived(survey);
  const isStale = $derived(entries.some((entry) => entry.result && !survey.isCurrent(entry)));
</script>

{#if survey.folder}
  <div class="toolbar">
    <strong class="cut">{survey.folder.name}</strong>
    <div class="row grow">
      {#if survey.isRunning}
        <progress value={survey.fraction} aria-label="Progress of the survey"></progress>
        <button onclick={() => survey.cancel()}>Cancel</button>
        <span class="cut figures">{survey.tally}</span>
      {:else if rows.length < entries.length}
        <button class="primary" onclick={() => survey.resume()}>
          {isStale ? 'Bring up to date' : 'Resume'}
        </button>
        <span class="cut" role="status">
          {isStale ? 'The choices have changed.' : `Stopped after ${survey.tally}.`}
        </span>
      {:else}
        <span class="cut" role="status">{surveySummary(rows)}</span>
      {/if}
    </div>
    <label class="row muted">
      <input type="checkbox" bind:checked={survey.hidesQuiet} /> Hide quiet and vetoed
    </label>
  </div>
  <Concerns />
  <div class="canvas">
    {#key survey.folder}<SurveyTable />{/key}
  </div>
{:else}
  <div class="canvas">
    <Notice>
      <h2>Search many pulsars at once</h2>
      <p class="muted">
        Every par file with its tim file, in a folder or anywhere below it, is searched for
        glitches. A click on a pulsar then opens it as a project.
      </p>
      <button class="primary large" onclick={() => survey.choose()}>Choose a folder…</button>
    </Notice>
  </div>
{/if}

<style>
  .toolbar {
    flex-wrap: nowrap;
    height: 36px;
  }
  strong {
    max-width: 25%;
    font-size: 12.5px;
  }
  .grow {
    gap: 8px;
  }
  progress {
    flex: none;
    width: 160px;
  }
  label {
    flex: none;
  }
  h2 {
    font-size: 15px;
  }
  .large {
    margin: 4px 0;
    padding: 7px 14px;
  }
</style>
