<script lang="ts" module>
  import { RULE_QUANTITIES, type MaskRule } from '#shared/project/schema';

  const QUANTITIES = {
    errorUs: { name: 'error', unit: 'µs' },
    mjd: { name: 'MJD', unit: '' },
    freqMhz: { name: 'frequency', unit: 'MHz' },
  };

  export function describeRule(rule: MaskRule): string {
    if ('column' in rule) return `${rule.column} ${rule.value}`;
    const { from, to } = rule;
    const { name, unit } = QUANTITIES[rule.quantity];
    const bounds =
      to === undefined ? `≥ ${from}` : from === undefined ? `≤ ${to}` : `${from} to ${to}`;
    return `${name} ${bounds} ${unit}`.trim();
  }
</script>

<script lang="ts">
  import { counted } from '#shared/base/wording';
  import { ruleTest } from '#shared/project/masks';
  import NumberField from '../../components/NumberField.svelte';
  import Select from '../../components/Select.svelte';
  import { useSession } from '../../state/workbench';

  let { onadd }: { onadd: (rule: MaskRule) => void } = $props();

  const MAX_SUGGESTIONS = 200;
  const { toas } = useSession();
  const id = $props.id();

  let by = $state('errorUs');
  let from: number | undefined = $state();
  let to: number | undefined = $state();
  let value = $state('');

  const quantity = $derived(RULE_QUANTITIES.find((name) => name === by));
  const options = $derived([
    ...Object.entries(QUANTITIES).map(([key, { name }]) => [key, name] as const),
    ...toas.table.columns.map(({ name }) => [name, name] as const),
  ]);
  const rule: MaskRule = $derived({
    ...(quantity ? { quantity, from, to } : { column: by, value: value.trim() }),
    reason: toas.reason.trim(),
  });
  const isWhole = $derived(!quantity || from !== undefined || to !== undefined);
  const count = $derived(isWhole ? toas.order.filter(ruleTest(rule, toas.table)).length : 0);
</script>

<div class="pairs" role="group" aria-label="New rule">
  <span>Mask by</span>
  <Select label="Mask by" value={by} {options} onchoose={(chosen) => (by = chosen)} />
  {#if quantity}
    {@const { unit } = QUANTITIES[quantity]}
    <span>From</span>
    <NumberField
      label="From"
      {unit}
      placeholder="any"
      value={from}
      onenter={(number) => (from = number)}
    />
    <span>To</span>
    <NumberField
      label="To"
      {unit}
      placeholder="any"
      value={to}
      onenter={(number) => (to = number)}
    />
  {:else}
    <span>Value</span>
    <input aria-label="Value" list={id} maxlength="200" bind:value />
  {/if}
  <span></span>
  <div class="row">
    <span class="grow muted small">
      {isWhole ? `It masks ${counted(count, 'ToA')}` : 'Give a bound'}
    </span>
    <button class="primary small" onclick={() => isWhole && onadd(rule)}>Add the rule</button>
  </div>
</div>
<datalist {id}>
  {#each toas.table.columns
    .find(({ name }) => name === by)
    ?.values.slice(0, MAX_SUGGESTIONS) ?? [] as text (text)}
    <option value={text}></option>
  {/each}
</datalist>

<style>
  .pairs {
    padding: 8px;
    border: 1px solid var(--line);
    border-radius: 7px;
  }
</style>
