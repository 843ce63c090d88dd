<script lang="ts">
  import { tabulate } from '#shared/base/numbers';
  import { MAX_CORES } from '#shared/protocol/pool';
  import { THEMES, type PathSetting, type Settings } from '#shared/protocol/settings';
  import Dialog from '../../components/Dialog.svelte';
  import { useWorkbench } from '../../state/workbench';

  let { onclose }: { onclose: () => void } = $props();

  const workbench = useWorkbench();
  const { preferences, messages, host } = workbench;
  const THEME_NAMES = { system: 'As the system', light: 'Light', dark: 'Dark' };
  const { settings, launch } = $derived(preferences);
  const coreCounts = $derived(
    tabulate(Math.min(MAX_CORES, Math.max(launch.machineCores, preferences.cores)), (i) => i + 1),
  );
</script>

{#snippet path(setting: PathSetting, label: string, fallback: string, help: string)}
  <span class="label">{label}</span>
  <div role="group" aria-label={label}>
    <div class="row">
      <span class="value" class:muted={!settings[setting]}>{settings[setting] ?? fallback}</span>
      <button onclick={() => workbench.choosePath(setting)}> Choose… </button>
      <button
        disabled={!settings[setting]}
        onclick={() => workbench.changeSettings({ [setting]: null })}
      >
        Clear
      </button>
    </div>
    <p class="muted small">{help}</p>
  </div>
{/snippet}

<Dialog title="Settings" {onclose}>
  <div class="settings">
    {@render path(
      'clockDir',
      'Clock folder',
      launch.defaultClockDir ? `$TEMPO2: ${launch.defaultClockDir}` : 'None',
      "tempo2's .clk files, and observatories.dat for sites of your own. A project keeps its own copy of those that it uses. Get clock files from ipta.github.io/pulsar-clock-corrections.",
    )}
    {@render path(
      'ephemeris',
      'Ephemeris',
      'DE405, bundled',
      "Any SPK file, such as JPL's de440.bsp.",
    )}
    {@render path(
      'catalogue',
      'Catalogue',
      'None',
      "ATNF's glitch.db, or Jodrell Bank's table as CSV or TSV. Candidates are then marked as listed or new.",
    )}

    <label class="label" for="cores">Cores</label>
    <select
      id="cores"
      value={String(settings.cores ?? 0)}
      onchange={({ currentTarget }) =>
        workbench.changeSettings({ cores: Number(currentTarget.value) || null })}
    >
      <option value="0">All {launch.machineCores}</option>
      {#each coreCounts as count (count)}<option value={String(count)}>{count}</option>{/each}
    </select>

    <label class="label" for="theme">Theme</label>
    <select
      id="theme"
      value={settings.theme}
      onchange={({ currentTarget }) =>
        workbench.changeSettings({ theme: currentTarget.value as Settings['theme'] })}
    >
      {#each THEMES as theme (theme)}<option value={theme}>{THEME_NAMES[theme]}</option>{/each}
    </select>
  </div>
  {#if !host.remembersPaths}
    <p class="muted small note">
      A browser forgets the clock folder, the ephemeris and the catalogue when the page closes.
    </p>
  {/if}
  {#if messages.error}<p class="problem small note" role="alert">{messages.error}</p>{/if}
</Dialog>

<style>
  .settings {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    align-items: baseline;
    gap: 14px 18px;
  }
  .label {
    font-weight: 600;
  }
  .row {
    margin-bottom: 4px;
  }
  .value {
    flex: 1;
    overflow-wrap: anywhere;
  }
  select {
    width: 160px;
  }
  .note {
    margin-top: 14px;
  }
</style>
