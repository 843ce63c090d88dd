<!-- The JUMPs that the solution has besides the par file's. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import Group from '../../components/Group.svelte';
  import IconButton from '../../components/IconButton.svelte';
  import type { Shown } from '../../state/solution.svelte';
  import { useSession } from '../../state/workbench';
  import { formatSeconds } from '../readouts';
  import JumpForm from './JumpForm.svelte';

  let { shown }: { shown: Shown } = $props();

  const { solutionEdits } = useSession();
  let isAdding = $state(false);
</script>

<Group title="JUMPs">
  {#snippet actions()}
    <button class="small" aria-expanded={isAdding} onclick={() => (isAdding = !isAdding)}>
      {isAdding ? 'Cancel' : 'Add a JUMP…'}
    </button>
  {/snippet}
  {#if isAdding}<JumpForm {shown} ondone={() => (isAdding = false)} />{/if}
  {#each shown.offsets as offset, j (j)}
    {@const name = 'group' in offset ? offset.group : `After ${offset.gap.fromMjd.toFixed(1)}`}
    {@const { lateSeconds, sdSeconds } = offset}
    <p class="row small figures">
      <span class="grow cut" title={name}>{name}</span>
      <span>
        {formatSeconds(Math.abs(lateSeconds))} ± {formatSeconds(sdSeconds)}
        {lateSeconds > 0 ? 'late' : 'early'}
      </span>
      <IconButton
        label="Remove the JUMP: {name}"
        icon={X}
        size={13}
        onclick={() => solutionEdits.removeJump(offset)}
      />
    </p>
  {:else}
    {#if !isAdding}<p class="muted small">None, besides any in the par file.</p>{/if}
  {/each}
</Group>
