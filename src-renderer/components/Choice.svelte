<script lang="ts" generics="Value extends string">
  interface Props {
    label: string;
    value: Value;
    options: Record<Value, string>;
    onchoose: (value: Value) => void;
  }
  let { label, value, options, onchoose }: Props = $props();
</script>

<div role="group" aria-label={label}>
  <span class="muted">{label}</span>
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
    padding: 1px 7px;
    border-radius: 0;
  }
  button:first-of-type {
    border-radius: 5px 0 0 5px;
  }
  button:last-of-type {
    border-radius: 0 5px 5px 0;
  }
  button[aria-pressed='true'] {
    border-color: var(--accent);
    background: var(--chosen);
  }
</style>
