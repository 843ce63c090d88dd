<!-- Marks a stretch of dates across one panel. -->
<script lang="ts">
  import { clamp } from '#shared/base/numbers';
  import type { Area } from '#shared/figures/areas';
  import { fractionOf, type Range } from '#shared/figures/style';

  interface Props {
    area: Area;
    dates: Range;
    kind?: 'cursor' | 'note' | 'outlier' | 'glitch';
    label?: string;
  }
  let { area, dates, kind = 'cursor', label }: Props = $props();

  const [from, to] = $derived(dates.map((mjd) => 100 * fractionOf(area.x.range, mjd)));
</script>

{#if to > 0 && from < 100}
  <div class={kind} style="left: {clamp(from, 0, 100)}%; right: {100 - clamp(to, 0, 100)}%">
    {#if label}<span class="small" class:before={to > 85}>{label}</span>{/if}
  </div>
{/if}

<style>
  div {
    position: absolute;
    inset-block: 0;
    min-width: 1px;
    pointer-events: none;
  }
  .cursor {
    border-inline: 1px solid #8c96a899;
    background: #8c96a826;
  }
  .note {
    border-inline: 1px dashed var(--warning);
    color: var(--warning);
  }
  .outlier {
    border-left: 1px dotted var(--muted);
    color: var(--muted);
  }
  .glitch {
    border-left: 1px dashed var(--error);
    opacity: 0.6;
  }
  span {
    position: absolute;
    top: 1px;
    left: calc(100% + 4px);
    background: color-mix(in srgb, var(--surface) 80%, transparent);
    white-space: nowrap;
  }
  .before {
    right: calc(100% + 4px);
    left: auto;
  }
</style>
