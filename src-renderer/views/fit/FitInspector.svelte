<script lang="ts">
  import type { FitOptions } from '#shared/solution/measurement';
  import { formatFraction, formatHz, formatLnK } from '#shared/figures/units';
  import { candidateName, fitRemarks } from '#shared/report/fit-text';
  import Group from '../../components/Group.svelte';
  import NumberField from '../../components/NumberField.svelte';
  import Select from '../../components/Select.svelte';
  import { useSession } from '../../state/workbench';
  import CandidateMark from '../CandidateMark.svelte';
  import Doubts from '../Doubts.svelte';
  import ReviewForm from '../ReviewForm.svelte';

  const MAX_ALIASES = 6;

  const { focus } = useSession();
  const { candidate } = $derived(focus);

  function change(changed: FitOptions): void {
    candidate?.decide('Change the fit', { fit: { ...candidate.choices.fit, ...changed } });
  }
</script>

{#if candidate}
  {@const options = candidate.choices.fit}
  {@const { measurement } = candidate}
  <Group title="MJD {candidateName(candidate)}" label="Fit options">
    {#snippet actions()}<CandidateMark {candidate} />{/snippet}
    <div class="pairs">
      <span>Recovery</span>
      <Select
        label="Recovery"
        value={options.recovery}
        options={[
          [undefined, 'as the evidence says'],
          [true, 'at least one'],
          [false, 'none'],
        ]}
        onchoose={(recovery) => change({ recovery })}
      />
      <span>Track window</span>
      <NumberField
        label="Window of the track fit"
        unit="days after"
        least="above zero"
        placeholder="all"
        value={options.windowDays}
        onenter={(windowDays) => change({ windowDays })}
      />
      <span>Timing fit</span>
      <div class="row boxes">
        <label class="row">
          <input
            type="checkbox"
            checked={options.redNoise !== false}
            onchange={({ currentTarget }) =>
              change({ redNoise: currentTarget.checked ? undefined : false })}
          />
          Red noise
        </label>
        <label class="row">
          <input
            type="checkbox"
            checked={options.secondDerivative === true}
            onchange={({ currentTarget }) =>
              change({ secondDerivative: currentTarget.checked || undefined })}
          />
          <span>Δf̈<sub>p</sub></span>
        </label>
      </div>
    </div>
  </Group>

  {#if measurement}
    {@const { aliases, frequencyHz, warnings } = measurement}
    {@const stale = !candidate.fit.current}
    <Group title="About the fit" {stale}>
      <Doubts doubts={candidate.fitDoubts} />
      <ul class="notes">
        {#each warnings as warning, i (i)}<li class="warning">⚠ {warning}</li>{/each}
        {#each fitRemarks({ ...measurement, aliases: [] }, candidate.found) as remark, i (i)}<li>
            {remark}
          </li>{/each}
      </ul>
    </Group>
    <Group title="Aliases" {stale}>
      {#if aliases.length > 0}
        <table class="small figures">
          <thead><tr><th>Δf</th><th>Δf/f</th><th>ln likelihood</th></tr></thead>
          <tbody>
            {#each aliases.slice(0, MAX_ALIASES) as { deltaF, lnLikelihoodRatio }, i (i)}
              <tr>
                <td>{formatHz(deltaF, 5)}</td><td>{formatFraction(deltaF / frequencyHz)}</td><td>
                  {formatLnK(lnLikelihoodRatio)}
                </td>
              </tr>
            {/each}
          </tbody>
        </table>
      {/if}
      <p class="muted small">
        {aliases.length > 0
          ? 'A regular schedule lets other sizes fit too. The likeliest are here, each against the measured size.'
          : 'No alias of this size fits these ToAs.'}
      </p>
    </Group>
  {/if}
  <ReviewForm {candidate} />
{:else}
  <Group title="Fit"><p class="muted">Choose a candidate on the left.</p></Group>
{/if}

<style>
  .boxes {
    gap: 14px;
  }
</style>
