<script lang="ts">
  import Group from '../../components/Group.svelte';
  import { EXPORTS } from '../../state/exports';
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
      ? 'Each plot exports itself as SVG, PNG or CSV, from the arrow at its top right.'
      : 'These wait until every search, veto and fit is done.'}
  </p>
</Group>

<Group title="Notes on the project">
  <textarea
    aria-label="Project notes"
    placeholder="They head the report."
    rows="5"
    value={document.project.notes}
    oninput={({ currentTarget: { value: notes } }) =>
      document.edit('Write a note', (project) => ({ ...project, notes }), 'project notes')}
  ></textarea>
</Group>

{#if focus.candidate}<ReviewForm
    candidate={focus.candidate}
    title="Your verdict on {focus.candidate.before.toFixed(1)}"
  />{/if}

<style>
  .row {
    gap: 9px;
  }
  button {
    width: 104px;
  }
</style>
