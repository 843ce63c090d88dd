<script lang="ts" generics="Id extends string">
  interface Props {
    label: string;
    tabs: readonly { id: Id; label: string }[];
    current: Id;
  }
  let { label, tabs, current = $bindable() }: Props = $props();
</script>

<div role="tablist" aria-label={label}>
  {#each tabs as tab (tab.id)}
    <button role="tab" aria-selected={tab.id === current} onclick={() => (current = tab.id)}>
      {tab.label}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    height: 100%;
  }
  button {
    padding: 0 14px;
    border: 0;
    border-block: 2px solid transparent;
    border-radius: 0;
    background: none;
    color: var(--muted);
    font-weight: 500;
  }
  button[aria-selected='true'] {
    border-bottom-color: var(--accent);
    color: var(--text);
  }
</style>
