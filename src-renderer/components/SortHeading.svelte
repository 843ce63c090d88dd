<script lang="ts" module>
  export interface Sort {
    column: number;
    direction: 1 | -1;
  }

  /** Missing values come last in either direction. */
  export function compared(
    a: string | number | null,
    b: string | number | null,
    direction: number,
  ): number {
    const isMissing = (value: typeof a): boolean => value === null || Number.isNaN(value);
    if (a === null || b === null || isMissing(a) || isMissing(b)) {
      return Number(isMissing(a)) - Number(isMissing(b));
    }
    return a < b ? -direction : a > b ? direction : 0;
  }
</script>

<script lang="ts">
  interface Props {
    text: string;
    column: number;
    sort: Sort;
    numeric?: boolean;
  }
  let { text, column, sort = $bindable(), numeric = false }: Props = $props();

  const direction = $derived(sort.column === column ? sort.direction : 0);
</script>

<th aria-sort={direction === 0 ? 'none' : direction > 0 ? 'ascending' : 'descending'}>
  <button
    class="quiet"
    class:numeric
    onclick={() => (sort = { column, direction: direction > 0 ? -1 : 1 })}
  >
    <span class="cut">{text}</span>
    {#if direction !== 0}<span aria-hidden="true">{direction > 0 ? '↑' : '↓'}</span>{/if}
  </button>
</th>

<style>
  th {
    padding: 0;
  }
  button {
    justify-content: start;
    gap: 3px;
    width: 100%;
    border-radius: 0;
  }
  .numeric {
    flex-direction: row-reverse;
    justify-content: flex-start;
  }
</style>
