<script lang="ts">
  import { messageOf } from '#shared/base/input-error';
  import { grouped } from '#shared/base/wording';
  import { linesOf, parseNumber } from '#shared/formats/text';
  import { sentence } from '../state/messages.svelte';

  interface Props {
    label: string;
    value: number | undefined;
    /** It may throw, to refuse the value. */
    onenter: (value: number | undefined) => void;
    /** What an empty field means. Without it the field cannot be left empty. */
    placeholder?: string;
    unit?: string;
    least?: 'zero' | 'above zero';
    /** The least and the most that it takes. */
    range?: readonly [number, number];
    whole?: boolean;
    digits?: number;
  }
  let {
    label,
    value,
    onenter,
    placeholder,
    unit,
    least,
    range,
    whole,
    digits = 10,
  }: Props = $props();

  const shown = $derived.by(() => {
    if (value === undefined) return '';
    const rounded = Number(value.toPrecision(digits));
    return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
  });
  /** What has been typed and refused. A new value from outside takes its place. */
  let refused: { text: string; cause: string } | null = $derived.by(() => (void shown, null));

  function check(number: number): void {
    if (least && (least === 'zero' ? number < 0 : number <= 0)) {
      throw new Error(`${label} must be ${least === 'zero' ? 'zero or more' : least}`);
    }
    if (range && (number < range[0] || number > range[1] || (whole && !Number.isInteger(number)))) {
      throw new Error(
        `${label} must be ${whole ? 'a whole number ' : ''}from ${range.map((end) => grouped(end)).join(' to ')}`,
      );
    }
  }

  function enter(field: HTMLInputElement): void {
    const text = linesOf(field.value)[0].trim();
    try {
      const number = text === '' && placeholder ? undefined : parseNumber(text, label);
      if (number !== undefined) check(number);
      if (number !== value) onenter(number);
      refused = null;
      field.value = shown;
    } catch (error) {
      refused = { text, cause: messageOf(error) };
    }
  }

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    if (event.key !== 'Escape') return;
    refused = null;
    event.currentTarget.value = shown;
  }
</script>

<div>
  <div class="row">
    <input
      class="grow"
      aria-label={label}
      aria-invalid={refused !== null}
      value={refused?.text ?? shown}
      {placeholder}
      spellcheck="false"
      onchange={({ currentTarget }) => enter(currentTarget)}
      {onkeydown}
    />
    {#if unit}<span class="muted small">{unit}</span>{/if}
  </div>
  {#if refused}<p class="problem small" role="alert">
      {sentence(`not applied: ${refused.cause}`)}
    </p>{/if}
</div>

<style>
  div {
    min-width: 0;
  }
  input {
    width: 0;
    padding: 2px 6px;
  }
  span {
    min-width: var(--unit-width, 56px);
    white-space: nowrap;
  }
</style>
