<script lang="ts">
  import type { Progress } from '#shared/base/progress';
  import { counted } from '#shared/base/wording';
  import { useWorkbench } from '../../state/workbench';
  import { viewNamed } from '../views';

  const workbench = useWorkbench();
  const { projects, preferences, messages, survey } = workbench;
  const { session, busy: asked } = $derived(projects);

  const busy = $derived(session?.tasks.filter(({ progress }) => progress) ?? []);
  const halted = $derived(session?.analysis.tasks.filter(({ halted }) => halted) ?? []);
  const failed = $derived(halted.filter(({ problem }) => problem).length);
  const progress: Progress | null = $derived.by(() => {
    if (asked) return { stage: asked.stage, fraction: 0 };
    const task = busy.find(({ started }) => started) ?? busy[0];
    const section = session?.analysis.sections.findIndex(({ search }) => search === task) ?? -1;
    if (!task?.progress || section < 0) return task?.progress ?? null;
    return { ...task.progress, stage: `Section ${section + 1}: ${task.progress.stage}` };
  });

  function cancel(): void {
    asked?.controller.abort();
    session?.cancel();
  }
</script>

<footer class="row small" aria-busy={progress !== null}>
  {#if progress}
    <progress value={progress.fraction} aria-label="Progress"></progress>
    <button onclick={cancel}>Cancel</button>
    <span class="cut">
      {progress.stage}{busy.length > 1 ? ` · ${counted(busy.length, 'job')} left` : ''}
    </span>
  {:else if session}
    {@const { sections, candidates } = session.analysis}
    {@const fallen = candidates.filter(({ stands }) => !stands).length}
    <span role="status">
      Searched {sections.filter((one) => !session.analysis.isStale(one)).length} of {counted(
        sections.length,
        'section',
      )}: {counted(candidates.length, 'candidate')}{fallen > 0
        ? `, ${fallen} vetoed or rejected`
        : ''}
    </span>
    {#if halted.length > 0}
      <span class:problem={failed}>
        · {counted(failed || halted.length, 'job')}
        {failed ? 'failed' : 'not run'}
      </span>
      <button onclick={() => session.analysis.resume()}>
        {failed ? 'Try again' : 'Search all'}
      </button>
    {/if}
  {/if}
  <span class="grow cut end" class:muted={!messages.notice} aria-live="polite">
    {messages.notice ?? viewNamed(workbench.view)?.hint ?? `Version ${preferences.launch.version}`}
  </span>
  {#if survey.isRunning && workbench.view !== 'survey'}
    <button class="quiet figures" onclick={() => (workbench.view = 'survey')}>
      Survey: {survey.tally}
    </button>
  {/if}
  {#if session}
    {@const { focus, warningsInView: warnings } = session}
    {#if warnings.length > 0 && warnings.every((text) => focus.hiddenWarnings.includes(text))}
      <button class="quiet warning" onclick={() => (focus.hiddenWarnings = [])}>
        ⚠ {counted(warnings.length, 'warning')}
      </button>
    {/if}
    <label
      class="row muted"
      title="Turn this off to make several edits, and then search one section or all"
    >
      <input type="checkbox" bind:checked={preferences.rerun} /> Search after each edit
    </label>
  {/if}
</footer>

<style>
  footer {
    flex: none;
    gap: 8px;
    height: 27px;
    padding: 0 12px;
    border-top: 1px solid var(--line);
    white-space: nowrap;
  }
  progress {
    flex: none;
    width: 110px;
  }
  button {
    padding: 0 7px;
  }

  .end {
    text-align: right;
  }
  label {
    padding-left: 10px;
    border-left: 1px solid var(--line);
  }
</style>
