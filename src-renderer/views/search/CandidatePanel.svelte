<script lang="ts">
  import { VETO_NAMES } from '#shared/detect/vetoes/veto';
  import { formatEpoch, formatSize } from '#shared/figures/intervals';
  import { quietGapsFigure } from '#shared/figures/quiet-gaps-figure';
  import { formatHz, formatLnK } from '#shared/figures/units';
  import { withVetoesForAll } from '#shared/project/reviews';
  import { describeListing } from '#shared/report/completeness-text';
  import { candidateName, epochOf, howFound, lnKText, scanEvidence } from '#shared/report/fit-text';
  import { lnKOf } from '#shared/report/glitch-table';
  import { calendarDate } from '#shared/time/mjd';
  import Group from '../../components/Group.svelte';
  import Plot from '../../components/Plot.svelte';
  import type { CandidateState } from '../../state/candidate.svelte';
  import { useSession } from '../../state/workbench';
  import CandidateMark from '../CandidateMark.svelte';
  import Doubts from '../Doubts.svelte';
  import FalseAlarm from '../limits/FalseAlarm.svelte';
  import ReviewForm from '../ReviewForm.svelte';
  import VetoRow from './VetoRow.svelte';

  let { candidate }: { candidate: CandidateState } = $props();

  const { analysis, document, focus } = useSession();
  const { found, formerLnK, choices } = $derived(candidate);
  const stale = $derived(analysis.isStale(candidate.section));
  const measurement = $derived(candidate.stands ? candidate.measurement : null);
  const isFitStale = $derived(candidate.isFitStale && !stale);
  const hasLnK = $derived(lnKOf(found) !== null);
  const scanned = $derived(scanEvidence({ ...found, vetoes: candidate.vetoes }));
  const listing = $derived(describeListing(analysis.listingOf(candidate)));
  const differs = $derived(
    analysis.candidates.some((other) => other.choices.vetoes.join() !== choices.vetoes.join()),
  );
  const quietGaps = $derived(
    quietGapsFigure(
      analysis.sections.map(({ result }) => result),
      found,
    ),
  );
</script>

<Group title="MJD {candidateName(candidate)}" label="Candidate" {stale}>
  {#snippet actions()}<CandidateMark {candidate} />{/snippet}
  <dl class="pairs">
    <dt>Date</dt>
    <dd>
      about {calendarDate(epochOf(candidate))}
      <span class="muted">· {found.kind}</span>
    </dd>
    <dt>Gap</dt>
    <dd>MJD {found.before.toFixed(2)} to {found.after.toFixed(2)}</dd>
    {#if scanned}<dt>Coherent scan</dt>
      <dd><strong>{scanned}</strong></dd>{/if}
    <dt>ln K</dt>
    <dd>
      {#if scanned}{lnKText(found)}{:else}<strong>{lnKText(found)}</strong>{/if}
      {#if formerLnK !== null}<span class="muted">· was {formatLnK(formerLnK)}</span>{/if}
    </dd>
    {#if measurement}
      <dt>Epoch (90%)</dt>
      <dd class:stale={isFitStale}>{formatEpoch(measurement)}</dd>
      <dt>Δf (90%)</dt>
      <dd class:stale={isFitStale}>{formatSize(measurement.timing.deltaF)}</dd>
    {:else}
      <dt>Δf</dt>
      <dd>≈ {formatHz(found.trackStepHz, 2)} <span class="muted">· the track's step</span></dd>
    {/if}
    {#if hasLnK}<FalseAlarm {candidate} />{/if}
  </dl>
  {#if listing}<p class="small">{listing}</p>{/if}
  <Doubts doubts={candidate.doubts} stale={isFitStale} />
  {#each measurement?.warnings ?? [] as warning, i (i)}
    <p class="warning small">
      ⚠ {warning} <button class="link" onclick={() => (focus.view = 'fit')}>See the fit</button>
    </p>
  {/each}
  {#if howFound(found)}<p class="muted small">{howFound(found)}</p>{/if}
</Group>

<Group title="Vetoes" {stale}>
  {#snippet actions()}
    {#if differs}
      <button
        class="link"
        onclick={() =>
          document.edit('Use these vetoes for all', (project) =>
            withVetoesForAll(project, choices.vetoes),
          )}
      >
        Use for all candidates
      </button>
    {/if}
  {/snippet}
  {#each VETO_NAMES as name (name)}<VetoRow {candidate} {name} />{/each}
</Group>

<ReviewForm {candidate} />

{#if hasLnK}
  <Group title="Against the quiet gaps" {stale}>
    <div class="frame"><Plot figure={quietGaps} /></div>
    <p class="muted small">{quietGaps.caption}</p>
  </Group>
{/if}

<style>
  dl {
    row-gap: 1px;
  }

  .frame {
    position: relative;
    height: clamp(180px, 22vh, 260px);
    --export-top: -26px;
  }
</style>
