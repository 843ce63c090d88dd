<script lang="ts">
  import icon from '../../resources/icon.svg';
  import type { Preferences } from '../state/preferences.svelte';
  import type { Workbench } from '../state/workbench.svelte';

  let { workbench, preferences }: { workbench: Workbench; preferences: Preferences } = $props();

  const clockDir = $derived(preferences.settings.clockDir ?? preferences.launch.defaultClockDir);
</script>

<div class="welcome">
  <div class="target">
    <img src={icon} alt="" width="64" height="64" />
    <h1>Drop a par file and a tim file here</h1>
    <p class="muted">The ToAs are barycentred and searched for glitches at once.</p>
    <div class="buttons">
      <button class="primary" onclick={() => workbench.chooseFiles()}>Open files…</button>
      <button onclick={() => workbench.openExample()}>Try the simulated example</button>
    </div>
  </div>
  <p class="muted">
    {#if clockDir}Clock files: {clockDir}{:else}Real ToAs need their observatory's clock file.{/if}
    <button onclick={() => workbench.withSettings(() => preferences.choosePath('clockDir'))}>
      Choose the clock folder…
    </button>
  </p>
</div>

<style>
  .welcome {
    flex: 1;
    display: grid;
    place-content: center;
    gap: 20px;
    text-align: center;
  }
  .target {
    display: grid;
    justify-items: center;
    gap: 10px;
    padding: 56px 90px;
    border: 2px dashed var(--line);
    border-radius: 14px;
  }
  h1 {
    font-size: 21px;
    font-weight: 600;
  }
  .buttons {
    display: flex;
    gap: 10px;
    margin-top: 14px;
  }
  .buttons button {
    padding: 7px 14px;
  }
  p button {
    margin-left: 8px;
    color: var(--text);
  }
</style>
