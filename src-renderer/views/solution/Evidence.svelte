<!-- How good the solution is, what the last edit did to that, and whether the search has had its say. -->
<script lang="ts">
  import { oneDecimal } from '#shared/base/wording';
  import { useSession } from '../../state/workbench';

  /** Two searches for the best noise differ by about this. */
  const SAME_NATS = 0.1;

  const { solution, analysis } = useSession();
  const { shown, lnEvidenceChange: change } = $derived(solution);
  const stage = $derived.by(() => {
    if (solution.isStale) return 'Refitting…';
    return analysis.planning.progress ? 'Refitted. Searching round your edit…' : '';
  });
</script>

{#if shown}
  <p class="row figures" role="status" aria-label="Evidence" aria-busy={!solution.isSettled}>
    <span class="muted">ln evidence</span>
    <strong class:stale={solution.isStale}>{oneDecimal(shown.lnEvidence)}</strong>
    {#if change !== null}
      {@const verdict = Math.abs(change) < SAME_NATS ? 'same' : change > 0 ? 'better' : 'worse'}
      <span class="change {verdict}" title="Against the solution before the last edit">
        {verdict === 'same'
          ? 'no change'
          : `${change > 0 ? '+' : ''}${oneDecimal(change)}, ${verdict}`}
      </span>
    {/if}
    <span class="muted">{stage}</span>
  </p>
{/if}

<style>
  .change {
    padding: 0 7px;
    border-radius: 9px;
    background: var(--hover);
  }
  .better {
    background: var(--good-fill);
    color: var(--good);
  }
  .worse {
    background: var(--error-fill);
    color: var(--error);
  }
</style>
