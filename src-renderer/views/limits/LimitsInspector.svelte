<script lang="ts">
  import { limitName, medianFractional } from '#shared/limits/limit';
  import { limitWarnings } from '#shared/limits/limits';
  import { counted } from '#shared/base/wording';
  import { limitsTable } from '#shared/figures/limit-figures';
  import { formatFraction } from '#shared/figures/units';
  import { csvOf } from '#shared/report/csv';
  import { describeLimit } from '#shared/report/limit-text';
  import { limitsJson } from '#shared/report/limits-json';
  import Group from '../../components/Group.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';
  import InjectionForm from './InjectionForm.svelte';

  const workbench = useWorkbench();
  const session = useSession();
  const { analysis, focus, limits } = session;
  const { rows, options } = $derived(limits);
  const row = $derived(focus.section && limits.of(focus.section));
  const finished = $derived(rows.map(({ isFinished, limit }) => (isFinished ? limit : null)));
  const done = $derived(finished.filter((limit) => limit !== null));
  const middle = $derived(medianFractional(done));

  function json(): string {
    const places = finished.flatMap((limit, place) => (limit ? place : []));
    const warnings = [...session.warnings, ...limitWarnings(done, places)];
    const cadences = row?.cadences.length
      ? { section: rows.indexOf(row), limits: row.cadences }
      : undefined;
    const pulsarName = analysis.opened.name;
    return JSON.stringify(
      limitsJson({ pulsarName, options, limits: done, places, cadences, warnings }),
    );
  }
</script>

<InjectionForm />

{#if row?.shown?.sigmoid}
  <Group title="Section {rows.indexOf(row) + 1}" label="This section's limit" stale={!row.limit}>
    <p>{describeLimit(row.shown, row.shown.sigmoid.confidence)}</p>
    {#if row.isFinished}
      {#each row.shown.warnings as warning (warning)}<p class="small warning">⚠ {warning}</p>{/each}
    {:else if row.limit}
      <p class="muted small">This rests on the trials so far.</p>
    {/if}
  </Group>
{/if}

{#if done.length > 0}
  <Group title="All sections">
    {#if middle !== null}
      <p>
        The median {limitName(options.confidence)}/f is <strong>{formatFraction(middle)}</strong>,
        from
        {done.filter(({ deltaF90 }) => deltaF90).length} of {counted(rows.length, 'section')}.
      </p>
    {/if}
    <div class="row">
      <span class="muted">Export</span>
      <button onclick={() => workbench.export('limits', 'csv', () => csvOf(limitsTable(finished)))}>
        CSV
      </button>
      <button onclick={() => workbench.export('limits', 'json', json)}>JSON</button>
    </div>
  </Group>
{/if}
