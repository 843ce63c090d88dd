<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { dmAt, type DmModel } from '#shared/dm/model';
  import { valueAt } from '#shared/figures/style';
  import Group from '../../components/Group.svelte';
  import IconButton from '../../components/IconButton.svelte';
  import NumberField from '../../components/NumberField.svelte';
  import { useSession } from '../../state/workbench';
  import { throughKnots } from './dm-models';

  let { model }: { model: DmModel } = $props();

  const POWERS = ['', '', '²', '³', '⁴', '⁵'];
  const { document, focus } = useSession();
  const set = (dm: DmModel): void => document.prepare('Change the DM model', { dm });
</script>

<Group title="Values">
  {#snippet actions()}
    {#if model.form === 'piecewise'}
      {@const mjd = Number(valueAt(focus.dm.mjd, 0.5).toFixed(2))}
      <button
        class="small"
        onclick={() => set(throughKnots([...model.knots, { mjd, dm: dmAt(model, mjd) }]))}
      >
        Add a knot
      </button>
    {/if}
  {/snippet}
  {#if model.form === 'polynomial'}
    <div class="pairs terms">
      {#each model.series as term, k (k)}
        <span>DM{k || ''}</span>
        <NumberField
          label="DM{k || ''}"
          unit="pc/cm³{k ? `/yr${POWERS[k] ?? `^${k}`}` : ''}"
          digits={8}
          value={term}
          onenter={(value = 0) => set({ ...model, series: model.series.with(k, value) })}
        />
      {/each}
      {#if model.series.length > 1}
        <span>Epoch</span>
        <NumberField
          label="DM epoch"
          unit="MJD"
          value={model.epochMjd}
          onenter={(epochMjd = 0) => set({ ...model, epochMjd })}
        />
      {/if}
    </div>
  {:else}
    {@const { knots } = model}
    <div class="knots">
      <span class="muted small">MJD</span><span class="muted small">DM (pc/cm³)</span><span></span>
      {#each knots as knot, i (i)}
        <NumberField
          label="Date of knot {i + 1}"
          digits={7}
          value={knot.mjd}
          onenter={(mjd = 0) => set(throughKnots(knots.with(i, { ...knot, mjd })))}
        />
        <NumberField
          label="DM at knot {i + 1}"
          digits={8}
          value={knot.dm}
          onenter={(dm = 0) => set(throughKnots(knots.with(i, { ...knot, dm })))}
        />
        <IconButton
          label="Remove knot {i + 1}"
          icon={X}
          size={13}
          disabled={knots.length <= 2}
          onclick={() => set(throughKnots(knots.toSpliced(i, 1)))}
        />
      {/each}
    </div>
  {/if}
</Group>

<style>
  .terms {
    --unit-width: 66px;
  }
  .knots {
    display: grid;
    grid-template-columns: 1fr 1fr auto;
    align-items: start;
    gap: 3px 5px;
  }
</style>
