<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Measurement } from '#shared/solution/measurement';
  import type { Interval } from '#shared/base/interval';
  import { formatEpoch, formatInterval } from '#shared/figures/intervals';
  import { withReview } from '#shared/project/reviews';
  import { LISTED_HEADING, listingCell } from '#shared/report/completeness-text';
  import { outcomeOf } from '#shared/report/doubt-text';
  import { evidenceCell } from '#shared/report/fit-text';
  import { fractionalDeltaF, fractionalDeltaFdot, lnKOf } from '#shared/report/glitch-table';
  import { remarkLists } from '#shared/report/notices';
  import IconButton from '../../components/IconButton.svelte';
  import Notice from '../../components/Notice.svelte';
  import SortHeading, { compared, type Sort } from '../../components/SortHeading.svelte';
  import StatusMark from '../../components/StatusMark.svelte';
  import type { CandidateState } from '../../state/candidate.svelte';
  import { useSession } from '../../state/workbench';
  import CandidateMark from '../CandidateMark.svelte';
  import Doubts from '../Doubts.svelte';
  import Remarks from '../Remarks.svelte';

  interface Column {
    heading: string;
    keyOf: (candidate: CandidateState) => number | string | null;
    /** Without it, the cell shows the candidate's status. */
    textOf?: (candidate: CandidateState) => string;
    isMeasured?: boolean;
  }

  /** It may break only after its value. */
  const breakable = (interval: string): string => interval.replace(/(?<=[±+][\d.]*) /, '\u00a0');

  /** With a line for each interval. The first is the one to sort by. */
  function measured(
    heading: string,
    size: number,
    of: (m: Measurement) => Interval[] | Interval | null,
  ): Column {
    const intervalsOf = ({ stands, measurement }: CandidateState): Interval[] =>
      [(stands && measurement && of(measurement)) || []].flat();
    return {
      heading,
      keyOf: (candidate) => intervalsOf(candidate)[0]?.value ?? null,
      textOf: (candidate) =>
        intervalsOf(candidate)
          .map((interval) => breakable(formatInterval(interval, { size, label: '' })))
          .join('\n'),
      isMeasured: true,
    };
  }

  const { analysis, focus, document } = useSession();

  const listed: Column = {
    heading: LISTED_HEADING,
    keyOf: (candidate) => analysis.listingOf(candidate)?.fractional ?? null,
    textOf: (candidate) => listingCell(analysis.listingOf(candidate)),
  };
  const columns: Column[] = $derived([
    {
      heading: 'Epoch (MJD)',
      keyOf: ({ before }) => before,
      textOf: ({ stands, measurement, before, after }) =>
        stands && measurement
          ? formatEpoch(measurement)
          : `${before.toFixed(2)} to ${after.toFixed(2)}`,
      isMeasured: true,
    },
    {
      heading: 'ln K',
      keyOf: ({ found }) => lnKOf(found),
      textOf: ({ found, vetoes }) => evidenceCell({ ...found, vetoes }),
    },
    {
      heading: 'Status',
      keyOf: ({ verdict, status, doubts }) => verdict ?? outcomeOf(status, doubts),
    },
    measured('Δf/f (10⁻⁹)', 1e-9, fractionalDeltaF),
    ...(analysis.plan?.listed ? [listed] : []),
    measured('Δḟ/ḟ (10⁻³)', 1e-3, fractionalDeltaFdot),
    measured('Q', 1, ({ timing }) => timing.recovery && timing.q),
    measured('τ (days)', 1, ({ timing }) => timing.recoveries.map(({ tauDays }) => tauDays)),
  ]);
  let sort: Sort = $state.raw({ column: 0, direction: 1 });

  const rows = $derived.by(() => {
    const { keyOf } = columns[sort.column] ?? columns[0];
    return analysis.candidates.toSorted((a, b) => compared(keyOf(a), keyOf(b), sort.direction));
  });
  const isSearched = $derived(
    analysis.sections.every(({ search }) => !search.progress) && analysis.planning.current !== null,
  );
  const lost = $derived(isSearched ? analysis.unmatchedReviews : []);
  const lists = $derived(remarkLists(analysis.noticed));
  const whyEmpty = $derived(
    analysis.sections.some(({ result }) => result)
      ? 'The search found no candidates.'
      : 'Nothing has been searched.',
  );
</script>

{#snippet words(tags: string[] = [], notes = '')}
  {#each tags as tag, i (i)}<span class="tag small">{tag}</span>{/each}
  <span class="muted">{notes}</span>
{/snippet}

<div class="canvas">
  <div class="sheet">
    {#if rows.length > 0}
      <table class="figures" aria-label="Glitch table">
        <thead>
          <tr>
            {#each columns as { heading }, column (heading)}<SortHeading
                text={heading}
                {column}
                bind:sort
              />{/each}
          </tr>
        </thead>
        {#each rows as candidate (candidate)}
          {@const { tags, notes } = candidate.choices}
          {@const warnings = (candidate.stands && candidate.measurement?.warnings) || []}
          {@const stale = analysis.isStale(candidate.section)}
          <tbody
            class:chosen={candidate === focus.candidate}
            class:stale
            onclick={() => focus.showCandidate(candidate)}
            ondblclick={() => (focus.view = 'search')}
            role="presentation"
          >
            <tr>
              {#each columns as { heading, textOf, isMeasured } (heading)}
                <td class:stale={isMeasured && candidate.isFitStale && !stale}>
                  {#if textOf}{textOf(candidate)}{:else}<CandidateMark {candidate} />{/if}
                </td>
              {/each}
            </tr>
            {#if tags.length > 0 || notes || warnings.length + candidate.doubts.length > 0}
              <tr>
                <td></td><td class="words" colspan={columns.length - 1}>
                  {@render words(tags, notes)}
                  <Doubts doubts={candidate.doubts} stale={candidate.isFitStale && !stale} />
                  {#each warnings as warning, i (i)}<p class="warning small">⚠ {warning}</p>{/each}
                </td>
              </tr>
            {/if}
          </tbody>
        {/each}
      </table>
      <p class="muted small">
        From the timing fit, with 90% intervals. Δf is the whole step at the epoch, and Q the share
        of it that decays, with a τ for each recovery. Δḟ is the step that lasts. A candidate with
        no fit has the dates of its gap.
      </p>
    {:else if lists.length > 0}
      <p class="muted">{isSearched ? whyEmpty : 'No candidates so far.'}</p>
    {/if}
    {#each lists as { heading, about, remarks } (heading)}
      <section aria-label={heading} class:stale={!analysis.planning.current}>
        <h2>{heading}</h2>
        <p class="muted small">{about}</p>
        <div class="remarks"><Remarks {remarks} wide /></div>
      </section>
    {/each}
    {#if lost.length > 0}
      <section aria-label="No longer found">
        <h2>No longer found</h2>
        <p class="muted small">
          You wrote these about candidates that the search does not find now. They come back if it
          does.
        </p>
        {#each lost as review (review)}
          <div class="row">
            <span class="figures">{review.before.toFixed(2)}</span>
            {#if review.verdict}<StatusMark status={review.verdict} />{/if}
            <span class="grow words">{@render words(review.tags, review.notes)}</span>
            <IconButton
              label="Forget this"
              icon={X}
              size={13}
              onclick={() =>
                document.edit('Forget a verdict', (project) => withReview(project, review))}
            />
          </div>
        {/each}
      </section>
    {/if}
  </div>
  <Notice
    tasks={[analysis.opening, analysis.planning, ...analysis.sections.map(({ search }) => search)]}
    hasResult={rows.length + lists.length + lost.length > 0}
  >
    <p class="muted">
      {whyEmpty}
    </p>
  </Notice>
</div>

<style>
  tbody {
    border-bottom: 1px solid var(--line);
    cursor: default;
  }

  td {
    padding: 6px 0 6px 12px;
    vertical-align: top;
    /* In a narrow window an interval goes below its value. */
    white-space: pre-line;
  }
  .words {
    padding-top: 0;
    overflow-wrap: anywhere;
  }
  .tag {
    margin-right: 5px;
    padding: 1px 7px;
    border-radius: 9px;
    background: var(--hover);
  }
  :not(td) > p,
  h2,
  .remarks,
  .row {
    padding: 6px 12px;
  }
  h2 {
    margin-top: 16px;
    padding-bottom: 0;
  }
  h2 + p {
    padding-top: 2px;
  }
</style>
