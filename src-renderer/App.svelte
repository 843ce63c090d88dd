<script lang="ts">
  import type { MenuCommand } from '#shared/protocol/channels';
  import { onMount } from 'svelte';
  import icon from '../resources/icon.svg';
  import type { Host } from './host/host';
  import { isTyping, SHORTCUTS } from './state/keys';
  import type { Preferences } from './state/preferences.svelte';
  import type { Workbench } from './state/workbench.svelte';
  import Inspector from './views/Inspector.svelte';
  import KeysDialog from './views/KeysDialog.svelte';
  import Messages from './views/Messages.svelte';
  import SearchView from './views/SearchView.svelte';
  import SettingsDialog from './views/SettingsDialog.svelte';
  import Sidebar from './views/Sidebar.svelte';
  import StatusBar from './views/StatusBar.svelte';
  import Welcome from './views/Welcome.svelte';

  interface Props {
    host: Host;
    workbench: Workbench;
    preferences: Preferences;
  }
  let { host, workbench, preferences }: Props = $props();

  let dialog: 'settings' | 'keys' | null = $state(null);
  let dragging = $state(false);
  const closeDialog = (): null => (dialog = null);

  function obey(command: MenuCommand): void {
    if (command === 'open') void workbench.chooseFiles();
    else if (command === 'example') void workbench.openExample();
    else dialog = command;
  }

  function onkeydown(event: KeyboardEvent): void {
    if (isTyping(event)) return;
    const shortcut = SHORTCUTS.find(({ keys }) => keys.includes(event.key));
    if (event.key === '?') dialog = 'keys';
    else if (shortcut && workbench.section) {
      event.preventDefault();
      shortcut.act(workbench, workbench.section, event.key);
    }
  }

  function ondragover(event: DragEvent): void {
    dragging = event.dataTransfer?.types.includes('Files') ?? false;
    if (dragging) event.preventDefault();
  }

  function ondrop(event: DragEvent): void {
    const files = [...(event.dataTransfer?.files ?? [])];
    dragging = false;
    if (files.length === 0) return;
    event.preventDefault();
    void workbench.open(() => host.readDropped(files));
  }

  onMount(() => host.onMenu(obey));
  $effect(() => {
    document.documentElement.dataset.theme = preferences.dark ? 'dark' : 'light';
  });
</script>

<svelte:head>
  <title>{workbench.opened ? `${workbench.opened.pulsar.name} – ` : ''}Glitchscope</title>
</svelte:head>
<svelte:window {onkeydown} {ondragover} {ondrop} ondragleave={() => (dragging = false)} />

<div class="app">
  <header>
    <img src={icon} alt="" width="20" height="20" />
    <strong>Glitchscope</strong>
    <button onclick={() => obey('open')}>Open…</button>
    <button onclick={() => obey('example')}>Example</button>
    <span class="gap"></span>
    <button onclick={() => obey('keys')}>Keys</button>
    <button onclick={() => obey('settings')}>Settings</button>
  </header>

  {#if workbench.opened && workbench.section}
    <div class="panes">
      <Sidebar {workbench} opened={workbench.opened} />
      <main>
        <Messages {workbench} {preferences} />
        <SearchView
          {workbench}
          {preferences}
          section={workbench.section}
          opened={workbench.opened}
        />
      </main>
      {#key workbench.section}
        <Inspector {workbench} {preferences} section={workbench.section} />
      {/key}
    </div>
  {:else}
    <main>
      <Messages {workbench} {preferences} />
      <Welcome {workbench} {preferences} />
    </main>
  {/if}

  <StatusBar {workbench} version={preferences.launch.version} />
</div>

{#if dragging}<div class="drop">Drop par, tim and ini files</div>{/if}
{#if dialog === 'settings'}
  <SettingsDialog
    {workbench}
    {preferences}
    remembersPaths={host.remembersPaths}
    onclose={closeDialog}
  />
{:else if dialog === 'keys'}
  <KeysDialog onclose={closeDialog} />
{/if}

<style>
  .app {
    display: grid;
    grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
    height: 100vh;
  }
  header {
    display: flex;
    align-items: center;
    gap: 8px;
    padding: 6px 12px;
    border-bottom: 1px solid var(--line);
  }
  header strong {
    margin-right: 12px;
  }
  .gap {
    flex: 1;
  }
  .panes {
    display: grid;
    grid-template: minmax(0, 1fr) / clamp(190px, 15vw, 250px) minmax(0, 1fr) clamp(
        316px,
        22vw,
        400px
      );
  }
  main {
    display: flex;
    flex-direction: column;
    background: var(--surface);
  }
  .drop {
    position: fixed;
    inset: 10px;
    display: grid;
    place-items: center;
    border: 2px dashed var(--accent);
    border-radius: 12px;
    background: color-mix(in srgb, var(--chosen) 88%, transparent);
    font-size: 20px;
    pointer-events: none;
  }
</style>
