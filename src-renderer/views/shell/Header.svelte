<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import Keyboard from '@lucide/svelte/icons/keyboard';
  import PanelLeft from '@lucide/svelte/icons/panel-left';
  import PanelRight from '@lucide/svelte/icons/panel-right';
  import Redo from '@lucide/svelte/icons/redo-2';
  import Save from '@lucide/svelte/icons/save';
  import Settings from '@lucide/svelte/icons/settings';
  import Undo from '@lucide/svelte/icons/undo-2';
  import icon from '../../../resources/icon.svg';
  import IconButton from '../../components/IconButton.svelte';
  import Tabs from '../../components/Tabs.svelte';
  import { useWorkbench } from '../../state/workbench';
  import { START_TABS, VIEWS } from '../views';

  const workbench = useWorkbench();
  const { preferences } = workbench;
  const { session } = $derived(workbench.projects);
</script>

<header class="row">
  <div class="row side">
    <button
      class="quiet home"
      aria-label="New project"
      title="New project"
      onclick={() => workbench.obey('new')}
    >
      <img src={icon} alt="" width="20" height="20" />
    </button>
    <strong class="cut" title={session?.document.file?.folder}>
      {session?.stem ?? 'Glitchscope'}
    </strong>
    {#if session?.document.edited}
      <span class="warning small">● Unsaved changes</span>
    {:else if session && !session.document.file}
      <span class="muted small">Not saved yet</span>
    {/if}
  </div>
  <Tabs label="Views" tabs={session ? VIEWS : START_TABS} bind:current={workbench.view} />
  <div class="row side end">
    {#if session}
      {@const { undoLabel, redoLabel } = session.document}
      <IconButton
        label="Undo{undoLabel ? `: ${undoLabel}` : ''}"
        icon={Undo}
        disabled={!undoLabel}
        onclick={() => workbench.obey('undo')}
      />
      <IconButton
        label="Redo{redoLabel ? `: ${redoLabel}` : ''}"
        icon={Redo}
        disabled={!redoLabel}
        onclick={() => workbench.obey('redo')}
      />
      <hr />
      <IconButton label="Open…" icon={FolderOpen} onclick={() => workbench.obey('open')} />
      <IconButton label="Save" icon={Save} onclick={() => workbench.obey('save')} />
      <hr />
      <IconButton
        label="Hide or show the left pane"
        icon={PanelLeft}
        onclick={() => (preferences.showsSidebar = !preferences.showsSidebar)}
      />
      <IconButton
        label="Hide or show the right pane"
        icon={PanelRight}
        onclick={() => (preferences.showsInspector = !preferences.showsInspector)}
      />
      <hr />
    {/if}
    <IconButton label="Keys and mouse" icon={Keyboard} onclick={() => workbench.obey('keys')} />
    <IconButton label="Settings" icon={Settings} onclick={() => workbench.obey('settings')} />
  </div>
</header>

<style>
  header {
    flex: none;
    height: 38px;
    padding: 0 8px;
    border-bottom: 1px solid var(--line);
  }
  .side {
    flex: 1;
    min-width: 0;
    white-space: nowrap;
  }
  .end {
    justify-content: end;
    gap: 2px;
  }
  .home {
    padding: 3px;
  }
  strong {
    margin-right: 4px;
  }

  hr {
    height: 16px;
    margin: 0 5px;
    border: 0;
    border-left: 1px solid var(--line);
  }
</style>
