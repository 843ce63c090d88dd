<script lang="ts">
  import { cadenceOf } from '#shared/detect/cadence';
  import { readable } from '#shared/figures/units';
  import { describeCadence } from '#shared/report/cadence-text';
  import Group from '../../components/Group.svelte';
  import NumberField from '../../components/NumberField.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';
  import { dateLine } from '../readouts';
  import Masks from './Masks.svelte';

  const workbench = useWorkbench();
  const { analysis, focus, toas, document, sectionEdits } = useSession();

  const { preparation, source } = $derived(document.project);
  const { opened } = $derived(analysis);
  const toa = $derived(
    focus.pickedToa !== null && focus.pickedToa < toas.order.length ? focus.pickedToa : null,
  );
  const cadence = $derived.by(() => {
    const result = focus.section?.result;
    return result && cadenceOf(result);
  });
</script>

<Group title={toa === null ? 'ToA' : `ToA ${toa + 1}`} label="Picked ToA">
  {#snippet actions()}
    {#if toa !== null}
      {@const mask = analysis.masked.get(toa)}
      <button
        class="small"
        disabled={toas.isLeftOut(toa) && !(mask && 'siteMjd' in mask)}
        onclick={() => toas.toggleMasks([toa])}
      >
        {toas.isLeftOut(toa) ? 'Unmask' : 'Mask'}
      </button>
    {/if}
  {/snippet}
  {#if toa === null}
    <p class="muted small two">
      Click a ToA, or step through them with ← and →. Right-click one to mask it.
    </p>
  {:else}
    {@const { mjd, freqMhz, errorUs } = toas.table}
    <p class="figures two">
      {dateLine(mjd[toa], 5)}<br />
      <span class="muted">{freqMhz[toa].toFixed(1)} MHz · ± {readable(errorUs[toa])} µs</span>
    </p>
  {/if}
</Group>

<Masks />

<Group title="Averaging and thinning">
  <div class="pairs">
    <span>Average within</span>
    <NumberField
      label="Averaging time"
      unit="hours"
      placeholder="automatic"
      least="zero"
      value={preparation.averageHours}
      onenter={(averageHours) => document.prepare('Change the averaging', { averageHours })}
    />
    <span>Thin to one in</span>
    <NumberField
      label="Least gap"
      unit="days"
      placeholder="no thinning"
      least="zero"
      value={sectionEdits.thinningDays}
      onenter={(days) => sectionEdits.thin(days)}
    />
    <span>Skip after a glitch</span>
    <NumberField
      label="Days left out after a glitch"
      unit="days"
      placeholder="none"
      least="zero"
      value={preparation.skipAfterGlitchDays}
      onenter={(skipAfterGlitchDays) =>
        document.prepare('Change the days left out', { skipAfterGlitchDays })}
    />
  </div>
  <ul class="notes">
    {#each analysis.plan?.reasons ?? [] as reason, i (i)}<li>{reason}</li>{/each}
    {#if preparation.skipAfterGlitchDays && !analysis.isAutomatic}
      <li>Only automatic sections skip those days. Yours have them marked on the timeline.</li>
    {/if}
    {#if cadence && focus.section}
      {@const days = Number(cadence.thinningDays.toPrecision(2))}
      <li>
        Section {analysis.sections.indexOf(focus.section) + 1}: {describeCadence(cadence)}
        {#if cadence.isMeasured && days > cadence.presentDays}
          {@const { section } = focus}
          <button
            class="link"
            onclick={() => sectionEdits.change(section, 'Thin a section', { minToaGapDays: days })}
          >
            Thin it to {days} days
          </button>
        {/if}
      </li>
    {/if}
  </ul>
</Group>

<Group title="Files">
  {#snippet actions()}
    <button class="small" onclick={() => workbench.obey('addToas')}>Add ToAs…</button>
  {/snippet}
  <dl class="pairs small">
    <dt>Model</dt>
    <dd>{source.par.name}</dd>
    <dt>ToAs</dt>
    <dd>{source.tims.map(({ name }) => name).join(', ')}</dd>
    <dt>Clocks</dt>
    <dd>{source.clocks.map(({ name }) => name).join(', ') || 'none'}</dd>
    <dt>Frame</dt>
    <dd>{opened.timeScale}{opened.ephemeris ? `, ${opened.ephemeris}` : ''}</dd>
  </dl>
</Group>

<style>
  .two {
    min-height: 35px;
  }
</style>
