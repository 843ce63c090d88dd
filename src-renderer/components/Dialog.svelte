<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    onclose: () => void;
    children: Snippet;
    /** In place of the one that closes it. */
    buttons?: Snippet;
    width?: number;
  }
  let { title, onclose, children, buttons, width = 580 }: Props = $props();
</script>

<dialog
  style:width="{width}px"
  aria-label={title}
  {onclose}
  {@attach (element) => element.showModal()}
>
  <h1>{title}</h1>
  {@render children()}
  <footer>
    {#if buttons}{@render buttons()}{:else}<button class="primary" onclick={onclose}>
        Done
      </button>{/if}
  </footer>
</dialog>

<style>
  dialog {
    padding: 20px 24px;
  }
  dialog::backdrop {
    background: #0005;
  }
  h1 {
    margin-bottom: 16px;
    font-size: 16px;

    overflow-wrap: anywhere;
  }
  footer {
    margin-top: 18px;
    display: flex;
    justify-content: end;
    gap: 8px;
  }
  footer :global(button) {
    padding: 5px 13px;
  }
</style>
