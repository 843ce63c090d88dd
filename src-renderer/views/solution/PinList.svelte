<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { PinPlace } from '#shared/solution/pins';
  import Group from '../../components/Group.svelte';
  import IconButton from '../../components/IconButton.svelte';
  import { useSession } from '../../state/workbench';
  import { pinTexts } from './pin-text';

  const { document, solution, solutionEdits } = useSession();

  const pins = $derived(pinTexts(document.project.pins));
  const unmet = $derived((solution.isSettled && solution.shown?.unmetPins) || []);
  const isUnmet = ({ kind, index }: PinPlace): boolean =>
    unmet.some((other) => other.kind === kind && other.index === index);
</script>

<Group title="Pins">
  {#snippet actions()}
    {#if pins.length > 1}
      <button class="small" onclick={() => solutionEdits.unpinAll()}>Remove all</button>
    {/if}
  {/snippet}
  {#if pins.length > 0}
    <ul class="small figures">
      {#each pins as pin, i (i)}
        <li class="row">
          <span class="grow">
            {pin.text}
            {#if isUnmet(pin)}<span class="warning">
                ⚠ Not in force: the search cannot meet it.
              </span>{/if}
          </span>
          <IconButton
            label="Remove the pin: {pin.text}"
            icon={X}
            size={13}
            onclick={() => solutionEdits.unpin(pin)}
          />
        </li>
      {/each}
    </ul>
  {:else}
    <p class="muted small">None. Each of your edits becomes a pin, which the search works round.</p>
  {/if}
</Group>

<style>
  ul {
    display: grid;
    gap: 4px;
  }
  .warning {
    display: block;
  }
</style>
