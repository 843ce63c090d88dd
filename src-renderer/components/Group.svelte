<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    /** For screen readers, where the title changes. */
    label?: string;
    stale?: boolean;
    actions?: Snippet;
    children: Snippet;
  }
  let { title, label = title, stale = false, actions, children }: Props = $props();
</script>

<section aria-label={label}>
  <header class="row">
    <h2 class="grow cut">{title}</h2>
    {@render actions?.()}
  </header>
  <div class:stale>{@render children()}</div>
</section>

<style>
  section {
    flex: none;
    padding: 9px 12px 11px;
    border-bottom: 1px solid var(--line);
  }
  section:last-child {
    border-bottom: 0;
  }
  header {
    min-height: 22px;
    margin-bottom: 4px;
  }

  div {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 7px;
    overflow-wrap: break-word;
  }
</style>
