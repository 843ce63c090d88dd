<!-- The other gaps and sizes that a glitch could have, with their odds. A click takes one. -->
<script lang="ts">
  import { formatHz, readable } from '#shared/figures/units';
  import { isWithin, middleMjd } from '#shared/solution/pins';
  import type { CandidateState } from '../../state/candidate.svelte';
  import type { ShownGlitch } from '../../state/solution.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';

  let { glitch, candidate }: { glitch: ShownGlitch; candidate: CandidateState } = $props();

  const FIRST_FEW = 4;
  const LONGEST_ODDS = 1e4;
  /** Sizes this near are one alias, measured before an edit and after it. */
  const SAME_SHARE = 0.01;

  const { messages } = useWorkbench();
  const { solutionEdits: edits } = useSession();
  let showsAll = $state(false);

  const { measurement } = $derived(candidate);
  const choices = $derived.by(() => {
    const { rivals = [], aliases = [] } = measurement ?? {};
    const isOwnSize = (hz: number): boolean => Math.abs(hz / glitch.deltaFHz - 1) < SAME_SHARE;
    const placings = rivals.map((rival) => {
      const isHere = isWithin(glitch.gap, middleMjd({ fromMjd: rival.before, toMjd: rival.after }));
      return {
        kind: isHere ? 'Count' : 'Gap',
        text: isHere
          ? formatHz(rival.deltaF, 4)
          : `${rival.before.toFixed(1)} to ${rival.after.toFixed(1)}`,
        lnOdds: rival.lnOdds,
        isOwn: isHere && candidate.isFitStale,
        choose: () => edits.chooseRival(glitch, rival, rivals),
      };
    });
    const sizes = aliases.map((alias) => ({
      kind: 'Alias',
      text: formatHz(alias.deltaF, 4),
      lnOdds: alias.lnLikelihoodRatio,
      isOwn: candidate.isFitStale && isOwnSize(alias.deltaF),
      choose: () =>
        edits.chooseSize(
          glitch,
          alias.deltaF,
          aliases.filter((other) => other !== alias),
        ),
    }));
    return [placings, sizes].map((some) => some.filter(({ isOwn }) => !isOwn));
  });
  const hidden = $derived(choices.flatMap((some) => some.slice(FIRST_FEW)).length);

  function oddsText(lnOdds: number): string {
    const ratio = Math.exp(Math.abs(lnOdds));
    const text = ratio > LONGEST_ODDS ? `over ${LONGEST_ODDS}` : readable(ratio, 2);
    return lnOdds > 0 ? `${text} : 1` : `1 : ${text}`;
  }
</script>

{#if choices.flat().length > 0}
  <div role="group" aria-label="Rivals" class:stale={candidate.isFitStale}>
    <p class="row muted small">
      <span class="grow">Click a rival to take it</span>
      <span title="Against the glitch as it is. An alias's are from the ToAs alone.">Odds</span>
    </p>
    {#each choices.flatMap((some) => (showsAll ? some : some.slice(0, FIRST_FEW))) as choice, i (i)}
      <button class="figures rival" onclick={() => messages.attempt(async () => choice.choose())}>
        <span class="muted kind">{choice.kind}</span>
        <span class="grow">{choice.text}</span>
        <span>{oddsText(choice.lnOdds)}</span>
      </button>
    {/each}
    {#if hidden > 0}
      <button class="link" aria-expanded={showsAll} onclick={() => (showsAll = !showsAll)}>
        {showsAll ? 'Show fewer' : `Show ${hidden} more`}
      </button>
    {/if}
  </div>
{/if}

<style>
  div {
    display: grid;
    gap: 2px;
  }
  p {
    padding-right: 8px;
  }
  .rival {
    padding-block: 2px;
    text-align: left;
  }
  .kind {
    width: 38px;
  }
  .link {
    justify-self: start;
  }
</style>
