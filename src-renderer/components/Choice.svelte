<script lang="ts" generics="Value extends string">
  interface Props {
    label: string;
    value: Value | null;
    options: Partial<Record<Value, string>>;
    onchoose: (value: Value) => void;
    /** Fills its row, and leaves its label to screen readers. */
    wide?: boolean;
  }
  let { label, value, options, onchoose, wide = false }: Props = $props();
</script>

<div role="group" aria-label={label} class:wide>
  {#if !wide}<span class="muted">{label}</span>{/if}
  {#each Object.keys(options) as Value[] as option (option)}
    <button aria-pressed={option === value} onclick={() => onchoose(option)}>
      {options[option]}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    align-items: center;
  }
  span {
    margin-right: 6px;
  }
  button {
    margin-left: -1px;
    padding: 2px 7px;
    border-radius: 0;
  }
  .wide button {
    flex: 1;
    padding-block: 3px;
  }
  button:first-of-type {
    margin-left: 0;
    border-radius: 5px 0 0 5px;
  }
  button:last-of-type {
    border-radius: 0 5px 5px 0;
  }
  button[aria-pressed='true'] {
    z-index: 1;
    border-color: var(--accent);
    background: var(--chosen);
  }
</style>
