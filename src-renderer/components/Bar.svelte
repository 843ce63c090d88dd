<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    tone: 'error' | 'warning' | 'news';
    label?: string;
    children: Snippet;
  }
  let { tone, label, children }: Props = $props();

  const ROLES = { error: 'alert', warning: 'region', news: 'status' };
</script>

<div class="small {tone}" role={ROLES[tone]} aria-label={label}>{@render children()}</div>

<style>
  div {
    display: flex;
    flex: none;
    align-items: baseline;
    gap: 8px;
    padding: 4px 10px 4px 12px;
    border-bottom: 1px solid var(--line);
    overflow-wrap: anywhere;
  }
  div :global(button) {
    padding: 1px 7px;
  }
  div :global(button:not(.primary)) {
    color: var(--text);
  }
  .error {
    background: var(--error-fill);
    color: var(--error);
  }
  .warning {
    background: var(--warning-fill);
  }
  .news {
    background: var(--chosen);
  }
</style>
