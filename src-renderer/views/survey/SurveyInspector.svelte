<script lang="ts">
  import { TRIALS_RANGE } from '#shared/limits/design';
  import { SURVEY_ENDINGS } from '#shared/survey/files';
  import { folderWarnings, gatheredWarnings } from '#shared/survey/warnings';
  import Group from '../../components/Group.svelte';
  import NumberField from '../../components/NumberField.svelte';
  import { useWorkbench } from '../../state/workbench';
  import PulsarPanel from './PulsarPanel.svelte';

  const workbench = useWorkbench();
  const { survey, preferences } = workbench;
  const clockDir = $derived(preferences.settings.clockDir ?? preferences.launch.defaultClockDir);
  const warnings = $derived(
    survey.folder ? [...gatheredWarnings(survey.rows), ...folderWarnings(survey.folder)] : [],
  );
</script>

<Group title="Survey">
  <fieldset disabled={survey.isRunning}>
    <div class="pairs">
      <span>Clock files</span>
      <div class="row">
        <span class="grow cut" class:warning={!clockDir} title={clockDir}>
          {clockDir ?? 'None chosen'}
        </span>
        <button
          class="link"
          aria-label="Choose the clock folder"
          onclick={() => workbench.choosePath('clockDir')}
        >
          Choose…
        </button>
      </div>
      <span>Threshold</span>
      <NumberField
        label="Threshold"
        unit="ln K"
        placeholder="automatic"
        value={survey.threshold}
        onenter={(threshold) => (survey.threshold = threshold)}
      />
      <span>Limits</span>
      <label class="row">
        <input type="checkbox" bind:checked={survey.withLimits} /> Find upper limits (much slower)
      </label>
      {#if survey.withLimits}
        <span>Injections</span>
        <NumberField
          label="Injections"
          unit="a section"
          placeholder="as needed"
          value={survey.limitChoices.trials}
          whole
          range={TRIALS_RANGE}
          onenter={(trials) => (survey.limitChoices = { ...survey.limitChoices, trials })}
        />
        <span>Red noise</span>
        <label class="row">
          <input
            type="checkbox"
            checked={survey.limitChoices.redNoise !== undefined}
            onchange={({ currentTarget: { checked } }) =>
              (survey.limitChoices = {
                ...survey.limitChoices,
                redNoise: checked ? 'auto' : undefined,
              })}
          /> The par file's, or else fitted
        </label>
      {/if}
    </div>
  </fieldset>
  {#if survey.folder}
    <div class="row">
      <button onclick={() => survey.choose()}>Choose another folder…</button>
      <button
        title="Look for new files, search them all, and say what has changed"
        onclick={() => survey.startAgain()}
      >
        Search again
      </button>
    </div>
  {/if}
</Group>

{#if survey.folder}
  <Group title="Export the table">
    <div class="row">
      {#each SURVEY_ENDINGS as ending (ending)}
        <button
          class="grow"
          disabled={survey.isRunning || survey.rows.length === 0}
          onclick={() => survey.export(ending)}
        >
          {ending.toUpperCase()}
        </button>
      {/each}
    </div>
  </Group>
{/if}

{#if survey.chosen}<PulsarPanel entry={survey.chosen} />{/if}

{#if warnings.length > 0}
  <Group title="Warnings in the whole survey">
    <ul class="notes">
      {#each warnings as warning, i (i)}<li>{warning}</li>{/each}
    </ul>
  </Group>
{/if}

<style>
  fieldset {
    min-width: 0;
    margin: 0;
    padding: 0;
    border: 0;
  }
  .pairs {
    align-items: center;
    row-gap: 6px;
  }

  button.grow {
    flex: 1;
  }
</style>
