<script lang="ts">
  import { fdotUnit, formatHz, formatLnK, inUnit } from '#shared/figures/units';
  import { calendarDate } from '#shared/time/mjd';
  import type { Preferences } from '../state/preferences.svelte';
  import type { Section } from '../state/section.svelte';
  import type { Workbench } from '../state/workbench.svelte';
  import JointPosterior from './JointPosterior.svelte';
  import SetUpForm from './SetUpForm.svelte';

  interface Props {
    workbench: Workbench;
    preferences: Preferences;
    section: Section;
  }
  let { workbench, preferences, section }: Props = $props();

  const { result, cursorGap: gap } = $derived(section);
</script>

<aside aria-label="Inspector">
  {#if result}
    {@const { mjds, track, rounds, model } = result}
    {@const round = result.jumps.findIndex((jump) => jump.gap === gap)}
    {@const lnK = rounds[round < 0 ? rounds.length - 1 : round].lnK[gap]}
    {@const fdotScale = Math.max(Math.abs(track.fdotMode[gap]), model.grid.fdotStep)}
    <section class:stale={section.stale} aria-label="Cursor">
      <h2>
        Gap {gap + 1} of {mjds.length - 1}{round < 0 ? '' : `, the jump of round ${round + 1}`}
      </h2>
      <dl>
        <dt>MJD</dt>
        <dd>{mjds[gap].toFixed(2)} to {mjds[gap + 1].toFixed(2)}</dd>
        <dt>Date</dt>
        <dd>{calendarDate(mjds[gap])} to {calendarDate(mjds[gap + 1])}</dd>
        <dt>ln K</dt>
        <dd>
          {lnK === null ? 'not tested at either end' : formatLnK(lnK)}
          {#if lnK !== null && round < 0 && rounds.length > 1}<span class="muted">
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
    </section>
    <JointPosterior {section} {result} {preferences} />
  {/if}
  <SetUpForm {workbench} {section} />
</aside>

<style>
  aside {
    display: flex;
    flex-direction: column;
    gap: 12px;
    padding: 12px;
    overflow-y: auto;
    border-left: 1px solid var(--line);
  }
  dl {
    display: grid;
    grid-template-columns: 44px 1fr;
  }
  dt {
    color: var(--muted);
  }
</style>
