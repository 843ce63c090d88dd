<script lang="ts">
  import type { VetoName } from '#shared/detect/vetoes/veto';
  import { formatLnK } from '#shared/figures/units';
  import { VETO_TITLES } from '#shared/report/fit-text';
  import { lnKOf } from '#shared/report/glitch-table';
  import StatusMark from '../../components/StatusMark.svelte';
  import type { CandidateState } from '../../state/candidate.svelte';
  import { sentence } from '../../state/messages.svelte';
  import { useSession } from '../../state/workbench';

  let { candidate, name }: { candidate: CandidateState; name: VetoName } = $props();

  const brief = (lnK: number): string =>
    lnK < 1e5 ? formatLnK(lnK) : lnK.toExponential(1).replace('+', '');

  const { toas } = useSession();
  const task = $derived(candidate.vetoTasks[name]);
  const isOn = $derived(candidate.choices.vetoes.includes(name));
  const veto = $derived(isOn ? task.value : null);
</script>

<div role="group" aria-label={VETO_TITLES[name]}>
  <div class="row">
    <label class="row grow">
      <input type="checkbox" checked={isOn} onchange={() => candidate.toggleVeto(name)} />
      {VETO_TITLES[name]}
    </label>
    {#if veto && veto.lnK !== null && lnKOf(candidate.found) !== null}
      <span
        class="small figures"
        class:stale={!task.current}
        title="ln K as searched, and under this test"
      >
        {brief(veto.lnKBefore)} → {brief(veto.lnK)}
      </span>
    {/if}
    {#if isOn}<StatusMark status={task.current?.result ?? (task.halted ? 'halted' : 'busy')} />{/if}
  </div>
  {#if task.halted}
    <p class="small" class:problem={task.problem} role="alert">
      {sentence(task.problem ?? 'it was cancelled')}
      <button class="link" onclick={() => task.start(true)}>Try again</button>
    </p>
  {:else if veto}
    {@const { displacedToa: outlier } = veto}
    <p class="muted small" class:stale={!task.current}>
      {veto.detail}
      {#if outlier && !toas.isLeftOut(outlier.toa)}
        <button
          class="link"
          onclick={() => toas.toggleMasks(toas.observedWith(outlier.toa), 'outlier')}
        >
          Mask it
        </button>
      {/if}
    </p>
  {/if}
</div>

<style>
  label,
  span {
    white-space: nowrap;
  }
  p {
    padding-left: 19px;
  }
</style>
