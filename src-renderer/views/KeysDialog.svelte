<script lang="ts">
  import Dialog from '../components/Dialog.svelte';
  import { SHORTCUTS } from '../state/keys';

  let { onclose }: { onclose: () => void } = $props();

  const ROWS = [
    ...SHORTCUTS,
    { label: '?', does: 'Show this list' },
    { label: 'Click', does: 'Place the cursor' },
    { label: 'Drag, scroll', does: 'Zoom in time; the vertical axes follow' },
    { label: 'Shift + scroll', does: 'Pan' },
    { label: 'Double-click', does: 'Show the whole section' },
  ];
</script>

<Dialog title="Keys and mouse" {onclose}>
  <dl>
    {#each ROWS as { label, does } (label)}
      <dt>{label}</dt>
      <dd>{does}</dd>
    {/each}
  </dl>
</Dialog>

<style>
  dl {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: 6px 24px;
  }
  dt {
    font-weight: 600;
    white-space: pre;
  }
</style>
