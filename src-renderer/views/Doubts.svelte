<script lang="ts">
  import { DOUBT_TITLES } from '#shared/report/doubt-text';
  import type { Doubt } from '#shared/report/json';

  let { doubts, stale = false }: { doubts: Doubt[]; stale?: boolean } = $props();
</script>

{#if doubts.length > 0}
  <ul class="small" class:stale aria-label="Doubts">
    {#each doubts as { code, text }, i (i)}
      <li><strong class="warning">{DOUBT_TITLES[code]}</strong> {text}</li>
    {/each}
  </ul>
{/if}

<style>
  ul {
    display: grid;
    gap: 4px;
    margin-block: 2px;
    padding-left: 8px;
    border-left: 2px solid var(--warning);
    list-style: none;
    white-space: normal;
  }
  strong {
    font-weight: 550;
  }
</style>
