<script lang="ts">
  import { untrack } from 'svelte';
  import { messageOf } from '#shared/base/input-error';
  import Notice from '../../components/Notice.svelte';
  import type { Session } from '../../state/session.svelte';
  import { provideSession, useWorkbench } from '../../state/workbench';
  import { viewNamed, VIEWS } from '../views';
  import Sidebar from './Sidebar.svelte';
  import Warnings from './Warnings.svelte';

  let { session }: { session: Session | null } = $props();

  const workbench = useWorkbench();
  const { preferences } = workbench;
  const focus = untrack(() => session && provideSession(session))?.focus;
  const view = $derived(viewNamed(workbench.view) ?? VIEWS[0]);
</script>

<!-- A fault in one view must not take the project, and the means to save it, with it. -->
{#snippet failed(error: unknown, reset: () => void)}
  <div class="canvas">
    <Notice>
      <p class="problem" role="alert">This cannot be shown: {messageOf(error)}</p>
      <button onclick={reset}>Try again</button>
    </Notice>
  </div>
{/snippet}

<!-- Once the user is at work, the view no longer moves to the first candidate that is found. -->
<div class="panes" role="presentation" onpointerdown={() => focus?.section?.result && focus.hold()}>
  {#if preferences.showsSidebar && !view.standsAlone}<Sidebar />{/if}
  {#key view}
    <main aria-label={view.label}>
      {#if !view.standsAlone}<Warnings />{/if}
      <svelte:boundary {failed} onerror={reportError}><view.main /></svelte:boundary>
    </main>
    {#if preferences.showsInspector || !session}
      <aside aria-label="Inspector">
        <svelte:boundary {failed} onerror={reportError}><view.inspector /></svelte:boundary>
      </aside>
    {/if}
  {/key}
</div>

<style>
  .panes {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  main,
  aside {
    display: flex;
    flex-direction: column;
  }
  main {
    flex: 1;
    min-width: 0;
    background: var(--surface);
  }
  aside {
    flex: none;
    width: clamp(300px, 190px + 10vw, 390px);
    overflow: hidden auto;
    border-left: 1px solid var(--line);
  }
</style>
