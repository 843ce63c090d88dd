<script lang="ts">
  import { candidateName } from '#shared/report/fit-text';
  import ColumnChoice from '../../components/ColumnChoice.svelte';
  import Group from '../../components/Group.svelte';
  import { EXPORTS } from '../../state/exports';
  import { journal } from '../../state/journal.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';
  import ReviewForm from '../ReviewForm.svelte';

  const workbench = useWorkbench();
  const session = useSession();
  const { analysis, document, focus } = session;
</script>

<Group title="Export">
  {#each Object.values(EXPORTS) as { label, about, run } (label)}
    <div class="row">
      <button
        disabled={!analysis.isComplete || workbench.projects.busy !== null}
        onclick={() => workbench.messages.attempt(async () => run(workbench, session))}
      >
        {label}
      </button>
      <span class="muted small grow">{about}</span>
    </div>
  {/each}
  <p class="muted small">
    {analysis.isComplete
      ? 'Each plot exports itself as PDF, SVG, PNG or CSV, from the arrow at its top right.'
      : 'These wait until every search, veto and fit is done.'}
  </p>
</Group>

<Group title="For a journal">
  <div class="small"><ColumnChoice /></div>
  <label class="row small">
    <input type="checkbox" bind:checked={journal.withNotes} />
    Put my tags and notes in the LaTeX table
  </label>
</Group>

<Group title="Notes on the project">
  <textarea
    aria-label="Project notes"
    placeholder="They head the report."
    rows="3"
    value={document.project.notes}
    oninput={({ currentTarget: { value: notes } }) =>
      document.edit('Write a note', (project) => ({ ...project, notes }), 'project notes')}
  ></textarea>
</Group>

{#if focus.candidate}<ReviewForm
    candidate={focus.candidate}
    title="Your verdict on {candidateName(focus.candidate)}"
  />{/if}

<style>
  .row {
    gap: 9px;
  }
  button {
    width: 112px;
  }
</style>
