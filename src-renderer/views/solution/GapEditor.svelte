<!-- The edits that can be made in the gap at the cursor. -->
<script lang="ts">
  import { readable } from '#shared/figures/units';
  import Group from '../../components/Group.svelte';
  import NumberField from '../../components/NumberField.svelte';
  import { useSession } from '../../state/workbench';

  const { focus, solution, solutionEdits: edits } = useSession();
  const { gap, glitch, offset, isBroken, hasStep } = $derived(solution);

  function goTo(mjd: number | undefined): void {
    if (mjd !== undefined) edits.gapHolding(mjd);
    focus.cursorMjd = mjd ?? null;
    if (mjd !== undefined) focus.solution.reveal(mjd);
  }
</script>

<Group
  label="Gap"
  title={gap ? `Gap from ${gap.fromMjd.toFixed(2)} to ${gap.toMjd.toFixed(2)}` : 'No gap is picked'}
>
  {#snippet actions()}
    {#if gap}<span class="muted small">{readable(gap.toMjd - gap.fromMjd)} d</span>{/if}
  {/snippet}
  {#if !gap}
    <p class="muted">
      Click a ToA, a gap or a glitch's line to correct the solution there. The arrow keys step from
      gap to gap.
    </p>
  {/if}
  <div class="pairs">
    <span>Go to</span>
    <NumberField
      label="Go to MJD"
      placeholder="a date"
      unit="MJD"
      digits={8}
      value={focus.cursorMjd ?? undefined}
      onenter={goTo}
    />
    {#if gap}
      <span>Turns</span>
      {#if hasStep}
        <p class="muted small">Taken up by the step in this gap.</p>
      {:else}
        <div
          class="row"
          title="Changes the pulse number of every ToA from MJD {gap.toMjd.toFixed(2)} on"
        >
          <button onclick={() => edits.addTurns(1)}>Add a turn</button>
          <button onclick={() => edits.addTurns(-1)}>Remove a turn</button>
        </div>
      {/if}
      <span>Phase</span>
      <div class="row">
        <button onclick={() => edits.toggleBreak()}>
          {isBroken ? 'Join' : 'Break'} the connection
        </button>
      </div>
      {#if !glitch}
        <span>Step</span>
        <div class="row">
          <button onclick={() => edits.addGlitch(gap)}>Add a glitch</button>
          {#if offset}
            <button onclick={() => edits.removeJump(offset)}>Remove JUMP</button>
          {:else}
            <button onclick={() => edits.addJump(gap)}>Add a JUMP</button>
          {/if}
        </div>
      {/if}
    {/if}
  </div>
</Group>

<style>
  .pairs {
    --unit-width: 26px;
    row-gap: 6px;
  }
  .row {
    flex-wrap: wrap;
  }
</style>
