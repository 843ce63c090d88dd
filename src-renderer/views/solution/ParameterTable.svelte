<script lang="ts">
  import { parKey } from '#shared/formats/par';
  import type { ParameterRow } from '#shared/protocol/project-jobs';
  import { valueWithUncertainty } from '#shared/report/parameter-text';
  import Group from '../../components/Group.svelte';
  import { sentence } from '../../state/messages.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';

  /** tempo2 writes 67.99 as 67.989999999999999998. */
  const MOST_CHARACTERS = 16;

  const { messages } = useWorkbench();
  const { document, solution, solutionEdits } = useSession();
  const { listing } = solution;

  const { free = [], fix = [] } = $derived(document.project.pins);
  const isAsked = ({ name, free: isFitted }: ParameterRow): boolean =>
    free.includes(parKey(name)) || (isFitted && !fix.includes(parKey(name)));

  /** An uncertainty on a line that is not fitted is the par file's old one. A loose τ is fitted, though not flagged. */
  const rows = $derived(
    listing.value?.map((row) => {
      const isFitted = row.free || (!row.canChoose && row.uncertainty !== null);
      if (isFitted) return { ...row, free: true };
      const number = Number(row.value);
      const isLong = row.value.length > MOST_CHARACTERS && Number.isFinite(number);
      const value = isLong ? String(Number(number.toPrecision(MOST_CHARACTERS - 1))) : row.value;
      return { ...row, value, uncertainty: null };
    }),
  );
</script>

<Group title="Parameters" stale={listing.value !== null && !listing.current}>
  {#snippet actions()}
    <button class="small" onclick={() => (messages.dialog = 'par')}>Edit the par file…</button>
  {/snippet}
  {#if listing.problem}
    <p class="problem" role="alert">{sentence(listing.problem)}</p>
  {:else if rows && solution.shown}
    <table class="small figures" aria-label="Parameters" aria-busy={!listing.current}>
      <thead><tr><th>Fit</th><th>Name</th><th>Value (1σ in the last digits)</th></tr></thead>
      <tbody>
        {#each rows as row (row.name)}
          <tr>
            <td>
              <input
                type="checkbox"
                aria-label="Fit {row.name}"
                title={row.canChoose ? null : "This is one of the solution's own terms"}
                disabled={!row.canChoose}
                checked={isAsked(row)}
                onchange={() => solutionEdits.setFreedom([row.name], !isAsked(row))}
              />
            </td>
            <th scope="row">{row.name}</th>
            <td class="value">
              {valueWithUncertainty(row)}
              <span class="muted">{row.value.includes(':') ? '' : row.unit}</span>
              {#if listing.current && isAsked(row) && !row.free}
                <span class="warning">held: these ToAs cannot measure it</span>
              {/if}
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  {:else if listing.progress}
    <p class="muted" role="status">Working them out…</p>
  {:else}
    <p class="muted">
      {solution.shown ? 'They come when the candidates are vetted.' : 'There is no solution yet.'}
    </p>
  {/if}
</Group>

<style>
  th,
  td {
    padding: 2px 7px 2px 0;
    vertical-align: top;
  }
  tbody tr {
    border-top: 1px solid var(--line);
  }
  tbody th {
    color: inherit;
  }
  input {
    display: block;
    margin-top: 2px;
  }
  .value {
    width: 100%;
    padding-right: 0;
    overflow-wrap: anywhere;
  }
  .value .muted {
    white-space: nowrap;
  }
</style>
