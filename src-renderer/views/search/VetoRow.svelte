<script lang="ts">
  import type { VetoName } from '#shared/detect/vetoes/veto';
  import { vetoColour } from '#shared/figures/panels/ln-k';
  import { VETO_TITLES } from '#shared/figures/veto-titles';
  import { vetoComparison } from '#shared/report/veto-text';
  import StatusMark from '../../components/StatusMark.svelte';
  import type { CandidateState } from '../../state/candidate.svelte';
  import { sentence } from '../../state/messages.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';
  import { overlaidVeto, overlay } from './overlay.svelte';

  let { candidate, name }: { candidate: CandidateState; name: VetoName } = $props();

  const { preferences } = useWorkbench();
  const { toas } = useSession();
  const task = $derived(candidate.vetoTasks[name]);
  const isOn = $derived(candidate.choices.vetoes.includes(name));
  const veto = $derived(isOn ? task.value : null);
  const comparison = $derived(veto && vetoComparison(veto));

  function toggle(): void {
    if (!isOn) overlay.chosen = name;
    candidate.toggleVeto(name);
  }
</script>

<div role="group" aria-label={VETO_TITLES[name]}>
  <div class="row">
    <label class="row grow">
      <input type="checkbox" checked={isOn} onchange={toggle} />
      {VETO_TITLES[name]}
    </label>
    {#if isOn}<StatusMark status={task.current?.result ?? (task.halted ? 'halted' : 'busy')} />{/if}
  </div>
  {#if task.halted}
    <p class="small" class:problem={task.problem} role="alert">
      {sentence(task.problem ?? 'it was cancelled')}
      <button class="link" onclick={() => task.start(true)}>Try again</button>
    </p>
  {:else if veto}
    {@const { displacedToa: outlier } = veto}
    {#if comparison}
      <p class="row small" class:stale={!task.current}>
        <span class="grow figures">{comparison}</span>
        {#if overlaidVeto(candidate.vetoes)?.name === name}
          <span class="muted">
            <i style:background={vetoColour(preferences.theme, name)}></i> plotted
          </span>
        {:else if veto.curve}
          <button class="link" onclick={() => (overlay.chosen = name)}>Plot it</button>
        {/if}
      </p>
    {/if}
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
  i {
    display: inline-block;
    width: 18px;
    height: 4px;
    opacity: 0.55;
    vertical-align: middle;
  }
  p {
    padding-left: 19px;
  }
</style>
