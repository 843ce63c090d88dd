<script lang="ts">
  import { messageOf } from '#shared/base/input-error';
  import Dialog from '../../components/Dialog.svelte';
  import { sentence } from '../../state/messages.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';

  let { onclose }: { onclose: () => void } = $props();

  const { intake, projects } = useWorkbench();
  const session = useSession();
  const { par } = session.document.project.source;
  let text = $state(par.text);
  let problem: string | null = $state(null);

  async function apply(): Promise<void> {
    try {
      await intake.changeSource(session, 'Edit the par file', { par: { ...par, text } });
      onclose();
    } catch (error) {
      problem = messageOf(error);
    }
  }
</script>

<Dialog title="Edit {par.name}" width={760} {onclose}>
  <p class="muted">
    This is the project's own copy, from which every fit starts. The file on disk is not changed.
  </p>
  <textarea aria-label="Par file" spellcheck="false" bind:value={text}></textarea>
  {#if problem}<p class="problem" role="alert">{sentence(`not applied: ${problem}`)}</p>{/if}
  {#snippet buttons()}
    <button onclick={onclose}>Cancel</button>
    <button class="primary" disabled={text === par.text || projects.busy !== null} onclick={apply}>
      Apply
    </button>
  {/snippet}
</Dialog>

<style>
  textarea {
    height: 55vh;
    margin-block: 8px;
    font-family: ui-monospace, monospace;
    white-space: pre;
  }
</style>
