<!-- Notices or marginal events. Where there is room, their dates have a column of their own. -->
<script lang="ts">
  import type { Remark } from '#shared/report/notices';

  let { remarks, wide = false }: { remarks: Remark[]; wide?: boolean } = $props();
</script>

<ul class:wide class:small={!wide}>
  {#each remarks as { title, mjds, dates, text }, i (i)}
    <li>
      <div class="figures" class:muted={!wide} title={dates}>
        {mjds}
        {#if wide}<div class="muted small">{dates}</div>{/if}
      </div>
      <p><strong>{title}.</strong> {text}</p>
    </li>
  {/each}
</ul>

<style>
  ul {
    display: grid;
    gap: 8px;
    list-style: none;
    overflow-wrap: anywhere;
  }
  .wide li {
    display: grid;
    grid-template-columns: 24ch minmax(0, 100ch);
    gap: 12px;
  }
  strong {
    font-weight: 550;
  }
</style>
