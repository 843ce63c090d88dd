<script lang="ts">
  import { fdotUnit, formatHz, formatLnK, inUnit } from '#shared/figures/units';
  import { jumpRuleIn } from '#shared/project/sections';
  import { calendarDate } from '#shared/time/mjd';
  import Choice from '../../components/Choice.svelte';
  import Group from '../../components/Group.svelte';
  import type { Searched, Section } from '../../state/section.svelte';
  import { useSession } from '../../state/workbench';
  import JointPosterior from './JointPosterior.svelte';

  let { section, searched }: { section: Section; searched: Searched } = $props();

  const { analysis, sectionEdits } = useSession();
  const { mjds, track, rounds, model, jumps } = $derived(searched.result);
  const gap = $derived(section.cursorGap);
  const dates = $derived(section.datesOf(gap));
  const stale = $derived(analysis.isStale(section));
  const jump = $derived(jumps.find((one) => one.gap === gap));
  const lnK = $derived(jump?.lnK ?? rounds[rounds.length - 1].lnK[gap]);
  const fdotScale = $derived(Math.max(Math.abs(track.fdotMode[gap]), model.grid.fdotStep));

  const lnEvidenceOf = ({ result }: Searched): number =>
    result.rounds[result.rounds.length - 1].lnEvidence;
  /** Evidences can be compared only if they are of the same ToAs. */
  const change = $derived.by(() => {
    const { previous } = section.search;
    const isComparable =
      previous?.result.mjds.length === mjds.length &&
      previous.result.mjds.every((mjd, i) => mjd === mjds[i]);
    return isComparable ? lnEvidenceOf(searched) - lnEvidenceOf(previous) : null;
  });
</script>

<Group
  title="Gap {gap + 1} of {mjds.length - 1}{jump ? ', with a jump' : ''}"
  label="Cursor"
  {stale}
>
  <dl class="pairs figures">
    <dt>MJD</dt>
    <dd>{dates.map((mjd) => mjd.toFixed(2)).join(' to ')}</dd>
    <dt>Date</dt>
    <dd>{dates.map(calendarDate).join(' to ')}</dd>
    <dt>ln K</dt>
    <dd>
      {lnK === null ? 'not tested' : formatLnK(lnK)}
      {#if lnK !== null && !jump && jumps.length > 0}<span class="muted">
          with all jumps in
        </span>{/if}
    </dd>
    <dt>f*</dt>
    <dd>
      {formatHz(track.fMode[gap], 4)} <span class="muted">± {formatHz(track.fSd[gap], 2)}</span>
    </dd>
    <dt>ḟ*</dt>
    <dd>{inUnit(track.fdotMode[gap], fdotUnit(fdotScale))}</dd>
  </dl>
</Group>

<JointPosterior {section} {searched} />

<Group title="A jump in this gap">
  {#if section.canJump(gap)}
    <Choice
      wide
      label="Jump"
      value={jumpRuleIn(section.setUp, dates)}
      options={{ search: 'As found', forced: 'Force', forbidden: 'Remove' }}
      onchoose={(rule) => sectionEdits.setJumpRule(section, dates, rule)}
    />
  {:else}
    <p class="muted small edge">The first and last gaps cannot hold one.</p>
  {/if}
  <dl class="pairs figures" class:stale>
    <dt>ln evidence</dt>
    <dd>{formatLnK(lnEvidenceOf(searched))} <span class="muted">for the section</span></dd>
    {#if change !== null}
      <dt>Last change</dt>
      <dd><strong>{change >= 0 ? '+' : ''}{formatLnK(change)}</strong></dd>
    {/if}
  </dl>
</Group>

<style>
  dl {
    row-gap: 1px;
  }

  .edge {
    line-height: 25.5px;
  }
</style>
