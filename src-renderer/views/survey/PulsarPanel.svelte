<script lang="ts">
  import { counted } from '#shared/base/wording';
  import { formatSize } from '#shared/figures/intervals';
  import { outcomeOf } from '#shared/report/doubt-text';
  import { remarkLists } from '#shared/report/notices';
  import { followUpText } from '#shared/survey/follow-up-text';
  import { epochMjdOf } from '#shared/survey/row';
  import { spanOf, vetoedBy } from '#shared/survey/table';
  import { ownWarnings } from '#shared/survey/warnings';
  import Group from '../../components/Group.svelte';
  import StatusMark from '../../components/StatusMark.svelte';
  import type { Entry } from '../../state/survey.svelte';
  import { useWorkbench } from '../../state/workbench';
  import Doubts from '../Doubts.svelte';
  import Remarks from '../Remarks.svelte';

  let { entry }: { entry: Entry } = $props();

  const { survey } = useWorkbench();
  const { row } = $derived(entry);
  const span = $derived(spanOf(row));
  const warnings = $derived(ownWarnings(row));
</script>

<Group title={row.pulsar} label="The chosen pulsar">
  {#snippet actions()}
    <button onclick={() => survey.open(entry)}>Open as a project</button>
  {/snippet}
  {#if row.error !== null}<p class="problem" role="alert">{row.error}</p>{/if}
  <div class="pairs figures">
    <span>Par file</span><span>{row.par}</span>
    <span>Tim file</span><span>{row.tim}</span>
    {#if span}
      <span>Searched</span>
      <span>
        MJD {span[0].toFixed(0)} to {span[1].toFixed(0)}, in {counted(
          row.sections.length,
          'section',
        )}
      </span>
    {/if}
    {#each row.candidates as candidate, i (i)}
      {@const { before, status, deltaF, doubts } = candidate}
      <span>{epochMjdOf(candidate).toFixed(1)}</span>
      <div>
        {#if deltaF}
          Δf = {formatSize(deltaF)}{doubts.length > 0 ? ', in doubt' : ''}
        {:else if status === 'vetoed'}
          vetoed: {vetoedBy(candidate).join(', ')}
        {:else}
          <StatusMark status={outcomeOf(status, doubts)} />
        {/if}
        <Doubts {doubts} />
        {#if row.fresh?.before === before}
          <p class="small">{followUpText(row.fresh.followUp, true)}</p>
        {/if}
      </div>
    {/each}
  </div>
  {#if warnings.length > 0}
    <ul class="notes">
      {#each warnings as warning, i (i)}<li>{warning}</li>{/each}
    </ul>
  {/if}
</Group>

{#each remarkLists(row) as { heading, remarks } (heading)}
  <Group title={heading}><Remarks {remarks} /></Group>
{/each}
