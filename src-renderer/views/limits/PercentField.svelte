<!-- A share from 0 to 1, which is shown and typed in per cent. -->
<script lang="ts">
  import { percentOf } from '#shared/limits/limit';
  import NumberField from '../../components/NumberField.svelte';

  interface Props {
    label: string;
    unit: string;
    placeholder: string;
    range: readonly [number, number];
    share: number | undefined;
    onenter: (share: number | undefined) => void;
  }

  let { range, share, onenter, ...texts }: Props = $props();
</script>

<NumberField
  {...texts}
  range={[percentOf(range[0]), percentOf(range[1])]}
  value={share && 100 * share}
  onenter={(percent) => onenter(percent && Number((percent / 100).toPrecision(12)))}
/>
