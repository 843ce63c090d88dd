<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    current: boolean;
    stale?: boolean;
    onclick: () => void;
    children: Snippet;
  }
  let { current, stale = false, onclick, children }: Props = $props();
</script>

<button
  class="quiet figures"
  class:stale
  aria-current={current}
  {onclick}
  {@attach (element) => void (current && element.scrollIntoView({ block: 'nearest' }))}
>
  {@render children()}
</button>

<style>
  button {
    display: block;
    width: 100%;
    padding: 3px 6px;
    text-align: left;
  }
  button[aria-current='true'] {
    background: var(--chosen);
  }
</style>
