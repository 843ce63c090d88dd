<!-- Only the rows in view exist, so that a million ToAs cost no more than ten. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { clamp } from '#shared/base/numbers';
  import { calendarDate } from '#shared/time/mjd';
  import SortHeading, { compared, type Sort } from '../../components/SortHeading.svelte';
  import { useSession } from '../../state/workbench';

  interface Column {
    heading: string;
    width?: number;
    valueOf: (toa: number) => number | string | null;
    /** For numbers. */
    decimals?: number;
    /** The ToAs are in this order already. */
    isByDate?: boolean;
  }

  const ROW_PIXELS = 22;
  /** A browser cannot lay out anything much taller. */
  const MAX_SCROLL_PIXELS = 1e7;

  const { analysis, focus, toas } = useSession();
  const { table } = $derived(toas);
  let sort: Sort = $state.raw({ column: 1, direction: 1 });
  let scroller: HTMLElement;
  let height = $state(0);
  let scrollTop = $state(0);

  const flagsOf = (toa: number): string =>
    table.columns
      .slice(1)
      .flatMap(({ name, values, codes }) => (codes[toa] < 0 ? [] : `${name} ${values[codes[toa]]}`))
      .join(' ');
  const maskOf = (toa: number): string | null =>
    table.excluded[toa]
      ? 'cut by the tim file'
      : toas.isLeftOut(toa)
        ? analysis.masked.get(toa)?.reason || 'masked'
        : null;

  const COLUMNS: Column[] = [
    { heading: 'ToA', width: 58, valueOf: (toa) => toa + 1, decimals: 0 },
    { heading: 'MJD', width: 98, valueOf: (toa) => table.mjd[toa], decimals: 5, isByDate: true },
    { heading: 'Date', width: 98, valueOf: (toa) => calendarDate(table.mjd[toa]), isByDate: true },
    { heading: 'Freq (MHz)', width: 88, valueOf: (toa) => table.freqMhz[toa], decimals: 1 },
    { heading: 'Error (µs)', width: 80, valueOf: (toa) => table.errorUs[toa], decimals: 2 },
    {
      heading: 'Par residual (µs)',
      width: 116,
      valueOf: (toa) => table.residualSeconds[toa] * 1e6,
      decimals: 1,
    },
    {
      heading: 'Site',
      width: 50,
      valueOf: (toa) => table.columns[0].values[table.columns[0].codes[toa]],
    },
    { heading: 'Mask', valueOf: maskOf },
    { heading: 'Flags', valueOf: flagsOf },
  ];

  const sorted = $derived.by(() => {
    const { column, direction } = sort;
    const { valueOf, isByDate } = COLUMNS[column];
    if (isByDate) return direction > 0 ? toas.order : toas.order.toReversed();
    const keys = Array.from(table.mjd, (_, toa) => valueOf(toa));
    return toas.order.toSorted((a, b) => compared(keys[a], keys[b], direction));
  });
  const rowCount = $derived(Math.max(1, Math.floor(height / ROW_PIXELS) - 1));
  const lastTop = $derived(Math.max(0, sorted.length - rowCount));
  const pixelsPerRow = $derived(Math.min(ROW_PIXELS, MAX_SCROLL_PIXELS / sorted.length));
  const top = $derived(clamp(Math.round(scrollTop / pixelsPerRow), 0, lastTop));

  function textOf({ valueOf, decimals }: Column, toa: number): string {
    const value = valueOf(toa) ?? '';
    return typeof value === 'number'
      ? value
          .toFixed(decimals)
          .replace(/^-(?=[0.]*$)/, '')
          .replace('-', '−')
      : value;
  }

  function pick(toa: number): void {
    focus.pickedToa = toa;
    focus.data.reveal(table.mjd[toa]);
  }

  function onkeydown(event: KeyboardEvent): void {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!by) return;
    event.preventDefault();
    const row = focus.pickedToa === null ? top : sorted.indexOf(focus.pickedToa) + by;
    pick(sorted[clamp(row, 0, sorted.length - 1)]);
  }

  $effect(() => {
    const toa = focus.pickedToa;
    untrack(() => {
      const row = sorted.indexOf(toa ?? -1);
      if (row < 0 || (row >= top && row < top + rowCount)) return;
      scroller.scrollTop = (row - rowCount / 2) * pixelsPerRow;
    });
  });
</script>

<div
  bind:this={scroller}
  bind:clientHeight={height}
  class="sheet"
  onscroll={() => (scrollTop = scroller.scrollTop)}
>
  <div style:height="{height + lastTop * pixelsPerRow}px">
    <table
      class="small figures"
      role="grid"
      aria-label="ToAs"
      aria-rowcount={sorted.length}
      tabindex="0"
      {onkeydown}
    >
      <colgroup>
        {#each COLUMNS as { heading, width } (heading)}<col
            style:width={width && `${width}px`}
          />{/each}
      </colgroup>
      <thead>
        <tr>
          {#each COLUMNS as { heading, decimals }, column (heading)}
            <SortHeading text={heading} {column} numeric={decimals !== undefined} bind:sort />
          {/each}
        </tr>
      </thead>
      <tbody>
        {#each sorted.subarray(top, top + rowCount) as toa, row (row)}
          <tr
            aria-selected={toa === focus.pickedToa}
            class:chosen={toa === focus.pickedToa}
            class:muted={toas.isLeftOut(toa)}
            onclick={() => pick(toa)}
            oncontextmenu={(event) => (event.preventDefault(), toas.toggleMasks([toa]))}
          >
            {#each COLUMNS as column (column)}
              {@const text = textOf(column, toa)}
              <td
                class="cut"
                class:numeric={column.decimals !== undefined}
                title={column.width ? null : text}
              >
                {text}
              </td>
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
</div>

<style>
  .sheet {
    flex: none;
    height: calc(22px * 9 + 3px);

    border-top: 1px solid var(--line);
  }
  @media (max-height: 700px) {
    .sheet {
      height: calc(22px * 6 + 3px);
    }
  }
  @media (min-height: 950px) {
    .sheet {
      height: calc(22px * 13 + 3px);
    }
  }
  table {
    position: sticky;
    top: 0;
    min-width: 730px;
    table-layout: fixed;
  }

  tr {
    height: 22px;
  }
  td {
    padding: 0 8px;
  }
</style>
