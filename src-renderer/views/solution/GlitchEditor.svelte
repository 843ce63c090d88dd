<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { formatEpoch, formatSize } from '#shared/figures/intervals';
  import { formatHz } from '#shared/figures/units';
  import { TAU_RANGE_DAYS } from '#shared/project/schema';
  import Group from '../../components/Group.svelte';
  import IconButton from '../../components/IconButton.svelte';
  import NumberField from '../../components/NumberField.svelte';
  import type { ShownGlitch } from '../../state/solution.svelte';
  import { useSession } from '../../state/workbench';
  import CandidateMark from '../CandidateMark.svelte';
  import Doubts from '../Doubts.svelte';
  import Rivals from './Rivals.svelte';

  let { glitch }: { glitch: ShownGlitch } = $props();

  const { focus, solution, solutionEdits: edits } = useSession();

  const { candidate, pin, recoveries } = $derived(glitch);
  const measured = $derived(solution.isSettled ? candidate?.fit.current : null);
  const isEpochFixed = $derived(pin !== undefined && !pin.isEpochFree);
  const tausDays = $derived(recoveries.map(({ tauDays }) => tauDays));
</script>

<Group label="Glitch" title="Glitch at {glitch.epochMjd.toFixed(1)}">
  {#snippet actions()}
    {#if candidate}<CandidateMark {candidate} />{/if}
  {/snippet}
  <div class="pairs figures">
    <span>Δf</span>
    <output aria-label="Δf" class:stale={solution.isStale}>
      {measured ? formatSize(measured.timing.deltaF) : formatHz(glitch.deltaFHz, 4)}
    </output>
    <span>Epoch</span>
    <div class="row" title={measured ? `MJD ${formatEpoch(measured)}` : null}>
      <div class="grow">
        <NumberField
          label="Epoch"
          digits={isEpochFixed ? 11 : 7}
          value={glitch.epochMjd}
          onenter={(mjd) => edits.setEpoch(glitch, mjd as number)}
        />
      </div>
      <label class="row">
        <input
          type="checkbox"
          aria-label="Fix the epoch"
          checked={isEpochFixed}
          onchange={() =>
            isEpochFixed ? edits.freeEpoch(glitch) : edits.setEpoch(glitch, glitch.epochMjd)}
        />
        fixed
      </label>
    </div>
    {#each recoveries as { tauDays, deltaFHz }, k (k)}
      <span>τ<sub>{k + 1}</sub></span>
      <div class="row">
        <div class="grow">
          <NumberField
            label="τ of recovery {k + 1}"
            unit="d"
            digits={pin?.tausDays ? 8 : 3}
            range={TAU_RANGE_DAYS}
            value={tauDays}
            onenter={(days) => edits.setTaus(glitch, tausDays.with(k, days as number))}
          />
        </div>
        <span class="muted small size" title="The step in f that decays">{formatHz(deltaFHz)}</span>
        {#if pin?.tausDays}
          <IconButton
            label="Remove recovery {k + 1}"
            icon={X}
            size={13}
            onclick={() => edits.removeRecovery(glitch, k)}
          />
        {/if}
      </div>
    {/each}
    <span>Recovery</span>
    <div class="row">
      <button
        aria-label="Add a recovery"
        title={recoveries.length < glitch.mostRecoveries
          ? null
          : 'The ToAs after it can tell no more'}
        disabled={recoveries.length >= glitch.mostRecoveries || solution.isStale}
        onclick={() => edits.addRecovery(glitch)}
      >
        Add
      </button>
      <button
        aria-label="Remove a recovery"
        disabled={recoveries.length === 0 || solution.isStale}
        onclick={() => edits.removeRecovery(glitch, recoveries.length - 1)}
      >
        Remove
      </button>
      {#if recoveries.length > 0}
        <label class="row end">
          <input
            type="checkbox"
            aria-label="Fix τ"
            checked={pin?.tausDays !== undefined}
            onchange={() => edits.setTaus(glitch, pin?.tausDays ? null : tausDays)}
          />
          τ fixed
        </label>
      {/if}
    </div>
  </div>
  <div class="row">
    <button disabled={!candidate} onclick={() => candidate && focus.showEvidence(candidate)}>
      HMM evidence
    </button>
    <button onclick={() => edits.deleteGlitch(glitch)}>Delete the glitch</button>
  </div>
  {#if candidate}
    {#if pin && candidate.isVetted && !candidate.stands}
      <p class="small">
        It is pinned, so it stays in the solution, but it is not measured unless you
        <button class="link" onclick={() => candidate.judge('accept')}>accept it</button>.
      </p>
    {/if}
    <Rivals {glitch} {candidate} />
    <Doubts doubts={candidate.doubts} stale={candidate.isFitStale} />
  {/if}
</Group>

<style>
  .pairs {
    --unit-width: 0;
    row-gap: 6px;
  }
  .size {
    min-width: 62px;
    text-align: right;
  }
  .end {
    margin-left: auto;
  }
</style>
