<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    onclose: () => void;
    children: Snippet;
  }
  let { title, onclose, children }: Props = $props();
</script>

<dialog aria-label={title} {onclose} {@attach (element) => element.showModal()}>
  <h1>{title}</h1>
  {@render children()}
  <footer><button class="primary" onclick={onclose}>Done</button></footer>
</dialog>

<style>
  dialog {
    width: 580px;
    padding: 20px 24px;
    border: 1px solid var(--line);
    border-radius: 10px;
    background: var(--page);
    color: inherit;
    box-shadow: 0 12px 40px #0004;
  }
  dialog::backdrop {
    background: #0005;
  }
  h1 {
    margin-bottom: 16px;
    font-size: 17px;
  }
  footer {
    margin-top: 18px;
    text-align: right;
  }
</style>
