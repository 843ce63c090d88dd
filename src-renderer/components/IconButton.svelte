<script lang="ts">
  import type { Component } from 'svelte';

  interface Props {
    label: string;
    icon: Component<{ size?: number }>;
    onclick: (event: MouseEvent) => unknown;
    disabled?: boolean;
    /** Shown beside the icon. */
    text?: string;
    size?: number;
  }
  let { label, icon: Icon, onclick, disabled, text, size = 15 }: Props = $props();
</script>

<button class="quiet" aria-label={label} title={label} {onclick} {disabled}>
  <Icon {size} />{text}
</button>

<style>
  button {
    padding: 3px 5px;
  }
</style>
