<!-- What stands in a plot's place, or over it, while it is awaited, has failed, or has nothing to show. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { sentence } from '../state/messages.svelte';
  import type { AnyTask } from '../state/task.svelte';
  import { useWorkbench } from '../state/workbench';

  interface Props {
    /** The work that the view needs, in order. The first that is not done is reported. */
    tasks?: (AnyTask | undefined)[];
    /** Whether there is an earlier result to look at meanwhile. */
    hasResult?: boolean;
    /** Why there is nothing to show, once the work is done. */
    children?: Snippet;
  }
  let { tasks = [], hasResult = false, children }: Props = $props();

  // The Survey tab has notices with no project open.
  const document = useWorkbench().projects.session?.document;
  const task = $derived(tasks.find((one) => one?.progress || one?.halted));
</script>

{#if task?.halted}
  <div class="notice" role="alert">
    {#if task.problem}
      <p class="problem">{sentence(task.problem)}</p>
    {:else}
      <p>{task.cancelled ? 'This was cancelled.' : 'This has not been run with your changes.'}</p>
    {/if}
    {#if !task.refused}
      <button class="primary" onclick={() => task.start(true)}>
        {task.problem || task.cancelled ? 'Try again' : 'Run it now'}
      </button>
    {:else if document?.undoLabel}
      <button onclick={() => document.undo()}>Undo: {document.undoLabel}</button>
    {/if}
  </div>
{:else if task?.progress && !hasResult}
  <div class="notice" role="status">
    <p>{task.progress.stage}…</p>
    <progress value={task.progress.fraction}></progress>
  </div>
{:else if !hasResult && children}
  <div class="notice">{@render children()}</div>
{/if}

<style>
  .notice {
    position: absolute;
    top: 50%;
    left: 50%;
    z-index: 3;
    display: grid;
    justify-items: center;
    gap: 10px;
    width: max-content;
    min-width: min(80%, 240px);
    max-width: min(80%, 460px);
    padding: 16px 22px;
    border: 1px solid var(--line);
    border-radius: 9px;
    background: var(--page);
    text-align: center;
    overflow-wrap: anywhere;
    transform: translate(-50%, -50%);
  }
</style>
