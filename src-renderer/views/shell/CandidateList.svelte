<script lang="ts">
  import { formatHz, formatLnK } from '#shared/figures/units';
  import { inputHash } from '#shared/project/hash';
  import { matchByDate } from '#shared/project/reviews';
  import { describeListing, listingWord } from '#shared/report/completeness-text';
  import { doubtQueries, doubtText } from '#shared/report/doubt-text';
  import { candidateName, lnKText, scanEvidence } from '#shared/report/fit-text';
  import ListItem from '../../components/ListItem.svelte';
  import StatusMark from '../../components/StatusMark.svelte';
  import { useSession } from '../../state/workbench';
  import CandidateMark from '../CandidateMark.svelte';

  const { analysis, focus, document } = useSession();

  const isSearched = $derived(
    analysis.plan !== null && analysis.sections.every(({ plan, result }) => result || !plan),
  );
  /** What the file says was found, for as long as the search has not got that far. */
  const saved = $derived.by(() => {
    const candidates = isSearched ? [] : (document.project.summary?.candidates ?? []);
    const matches = matchByDate(candidates, analysis.candidates);
    return candidates.filter((_, i) => !matches[i]);
  });
  const isOutOfDate = $derived(
    saved.length > 0 && document.project.summary?.inputHash !== inputHash(document.project),
  );
</script>

{#each focus.ordered as candidate (candidate)}
  {@const { found, deltaF, choices, doubts } = candidate}
  {@const listed = analysis.listingOf(candidate)}
  {@const stale = analysis.isStale(candidate.section)}
  <ListItem
    current={candidate === focus.candidate}
    {stale}
    onclick={() => focus.showCandidate(candidate)}
  >
    <span class="row">
      <strong class="grow">
        {candidateName(candidate)}{#if choices.notes}<span class="muted" title="It has notes">
            &nbsp;✎
          </span>{/if}
      </strong>
      <CandidateMark {candidate} />
    </span>
    <span class="row muted small">
      <span class="grow">
        {scanEvidence({ ...found, vetoes: candidate.vetoes }) ?? `ln K ${lnKText(found)}`}
      </span>
      <span class:stale={candidate.isFitStale && !stale}>
        {deltaF === null ? `≈ ${formatHz(found.trackStepHz, 2)}` : formatHz(deltaF)}
      </span>
    </span>
    {#if doubts.length > 0 || listed !== undefined}
      <span class="row small">
        <span class="grow" class:muted={listed} title={describeListing(listed)}>
          {listingWord(listed)}
        </span>
        <span class="warning" title={doubts.map(doubtText).join('\n')}>{doubtQueries(doubts)}</span>
      </span>
    {/if}
  </ListItem>
{/each}

{#if saved.length > 0}
  <p class="muted small">{isOutOfDate ? 'Saved before the last changes:' : 'As saved:'}</p>
  {#each saved as { before, after, status, lnK }, i (i)}
    <p class="row stale figures" title={lnK ? `ln K ${formatLnK(lnK)}` : null}>
      <span class="grow">{candidateName({ before, after, measurement: null })}</span>
      <!-- The file keeps no doubts. -->
      <StatusMark status={status === 'passed' ? 'unmeasured' : status} />
    </p>
  {/each}
{:else if focus.ordered.length === 0}
  <p class="muted small">
    {isSearched && analysis.sections.some(({ result }) => result)
      ? 'No candidate was found.'
      : 'None so far.'}
  </p>
{/if}

{#if isSearched && analysis.unmatchedReviews.length > 0}
  <p class="small">
    <button class="link" onclick={() => (focus.view = 'report')}>
      {analysis.unmatchedReviews.length} no longer found
    </button>
  </p>
{/if}

<style>
  strong {
    font-weight: 550;
  }
</style>
