<script lang="ts">
  import { counted } from '#shared/base/wording';
  import { formatSize } from '#shared/figures/intervals';
  import { spanOf, vetoedBy } from '#shared/survey/table';
  import Group from '../../components/Group.svelte';
  import StatusMark from '../../components/StatusMark.svelte';

  import type { Entry } from '../../state/survey.svelte';
  import { useWorkbench } from '../../state/workbench';

  let { entry }: { entry: Entry } = $props();

  const { survey } = useWorkbench();
  const { row } = $derived(entry);
  const span = $derived(spanOf(row));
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
      {@const { before, status, deltaF } = candidate}
      <span>{before.toFixed(1)}</span>
      <span>
        {#if deltaF}
          Δf = {formatSize(deltaF)}
        {:else if status === 'vetoed'}
          vetoed: {vetoedBy(candidate).join(', ')}
        {:else}
          <StatusMark {status} />
        {/if}
      </span>
    {/each}
  </div>
  {#if row.warnings.length > 0}
    <ul class="notes">
      {#each row.warnings as warning, i (i)}<li>{warning}</li>{/each}
    </ul>
  {/if}
</Group>
