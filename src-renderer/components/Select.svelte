<script lang="ts" generics="const Value">
  interface Props {
    label: string;
    value: Value;
    options: readonly (readonly [value: Value, text: string])[];
    onchoose: (value: Value) => void;
    disabled?: boolean;
  }
  let { label, value, options, onchoose, disabled }: Props = $props();
</script>

<select
  aria-label={label}
  {disabled}
  bind:value={
    () => options.findIndex(([other]) => other === value), (index) => onchoose(options[index][0])
  }
>
  {#each options as [, text], index (index)}<option value={index}>{text}</option>{/each}
</select>
