<!-- Warnings that cannot matter at these ToAs' precision. They get no banner. -->
<script lang="ts">
  import { typedWarnings } from '#shared/base/warning';
  import { counted } from '#shared/base/wording';
  import { useSession } from '../../state/workbench';
  import DownloadButton from './DownloadButton.svelte';

  const session = useSession();
  const id = $props.id();
  const notes = $derived(
    typedWarnings(session.warnings).filter(({ severity }) => severity === 'note'),
  );
</script>

{#if notes.length > 0}
  <button class="link small" popovertarget={id}>
    {counted(notes.length, 'note')} on the input
  </button>
  <section {id} popover aria-label="Notes on the input">
    {#each notes as { text }, i (i)}<p>{text}</p>{/each}
    <DownloadButton warnings={notes} />
  </section>
{/if}

<style>
  .link {
    padding: 0;
    color: var(--muted);
    text-decoration: underline dotted;
  }
  section {
    inset: 110px auto auto 12px;
    width: 420px;
    margin: 0;
    padding: 10px 12px;
    overflow-wrap: anywhere;
  }
  p {
    margin-bottom: 8px;
  }
</style>
