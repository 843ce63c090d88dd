<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import { messageOf } from '#shared/base/input-error';
  import { DARK } from '#shared/figures/style';
  import { provideWorkbench, type Workbench } from './state/workbench';
  import { noteTyping, obeyCommand, obeyKey } from './views/keys';
  import Header from './views/shell/Header.svelte';
  import KeysDialog from './views/shell/KeysDialog.svelte';
  import Messages from './views/shell/Messages.svelte';
  import Panes from './views/shell/Panes.svelte';
  import QuestionDialog from './views/shell/QuestionDialog.svelte';
  import SettingsDialog from './views/shell/SettingsDialog.svelte';
  import StatusBar from './views/shell/StatusBar.svelte';
  import Welcome from './views/shell/Welcome.svelte';

  let props: { workbench: Workbench } = $props();

  const workbench = provideWorkbench(untrack(() => props.workbench));
  const { host, messages, preferences, projects } = workbench;
  const { session } = $derived(projects);
  let dragging = $state(false);

  function ondragover(event: DragEvent): void {
    dragging = event.dataTransfer?.types.includes('Files') ?? false;
    if (dragging) event.preventDefault();
  }

  function ondrop(event: DragEvent): void {
    const files = [...(event.dataTransfer?.files ?? [])];
    dragging = false;
    if (files.length === 0) return;
    event.preventDefault();
    void workbench.open(host.readDropped(files));
  }

  onMount(() =>
    host.listen((event) => {
      if (event.type === 'command') obeyCommand(workbench, event.command);
      else void workbench.open(host.call('readKnown', event.fileId));
    }),
  );
  const isUnsaved = $derived(workbench.isUnsaved);
  $effect(() => void host.call('setEdited', isUnsaved));

  $effect(() => {
    document.documentElement.dataset.theme = preferences.theme === DARK ? 'dark' : 'light';
  });
</script>

<svelte:head>
  <title
    >{session ? `${session.document.edited ? '● ' : ''}${session.stem} – ` : ''}Glitchscope</title
  >
</svelte:head>
<svelte:window
  onkeydown={(event) => obeyKey(workbench, event)}
  onerror={(event) => {
    if (event instanceof ErrorEvent && event.error) messages.error = messageOf(event.error);
  }}
  oninput={noteTyping}
  onchange={noteTyping}
  {ondragover}
  {ondrop}
  ondragleave={() => (dragging = false)}
/>

<div class="app">
  <Header />
  <Messages />
  {#if session || workbench.view !== 'start'}
    {#key session}<Panes {session} />{/key}
  {:else}
    <Welcome />
  {/if}
  <StatusBar />
</div>

{#if dragging}<div class="drop">Drop a project, or par, tim, ini and clock files</div>{/if}
{#if messages.dialog === 'settings'}
  <SettingsDialog onclose={() => (messages.dialog = null)} />
{:else if messages.dialog === 'keys'}
  <KeysDialog onclose={() => (messages.dialog = null)} />
{/if}
{#key messages.question}<QuestionDialog />{/key}

<style>
  .app {
    display: flex;
    flex-direction: column;
    height: 100vh;
  }
  .drop {
    position: fixed;
    inset: 10px;
    z-index: 10;
    display: grid;
    place-items: center;
    border: 2px dashed var(--accent);
    border-radius: 12px;
    background: color-mix(in srgb, var(--chosen) 88%, transparent);
    font-size: 20px;
    pointer-events: none;
  }
</style>
