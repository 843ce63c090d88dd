<script lang="ts">
  import { baseName } from '#shared/base/wording';
  import Bar from '../../components/Bar.svelte';
  import { useWorkbench } from '../../state/workbench';

  const workbench = useWorkbench();
  const { messages, intake, projects } = workbench;

  const { par, tim, ini } = $derived(intake.waiting);
  const held = $derived(par ?? tim ?? ini);
  const lacking = $derived(par ? 'tim file' : tim ? 'par file' : 'par and tim files');
</script>

{#if messages.error}
  <Bar tone="error">
    <p class="grow"><strong>Error:</strong> {messages.error}</p>
    <button onclick={() => (messages.error = null)}>Dismiss</button>
  </Bar>
{/if}

{#if projects.unsaved}
  {@const { name, unixMs } = projects.unsaved}
  <Bar tone="news">
    <p class="grow">
      Glitchscope stopped with unsaved changes to <strong>{name}</strong>. A copy was kept at
      {new Date(unixMs).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}.
    </p>
    <button onclick={() => messages.attempt(() => projects.discardUnsaved())}>Discard</button>
    <button class="primary" onclick={() => messages.attempt(() => projects.recover())}>
      Recover
    </button>
  </Bar>
{/if}

{#if held}
  <Bar tone="news">
    <p class="grow">{baseName(held.name)} is waiting for its {lacking}.</p>
    <button onclick={() => workbench.obey('open')}>Add…</button>
    <button onclick={() => (intake.waiting = {})}>Forget it</button>
  </Bar>
{/if}
