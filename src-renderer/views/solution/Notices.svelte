<script lang="ts">
  import { padded } from '#shared/figures/style';
  import { noticedIn, remarksOf } from '#shared/report/notices';
  import Group from '../../components/Group.svelte';
  import type { Shown } from '../../state/solution.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';
  import { actionsFor, type Actions } from './notice-actions';

  let { shown }: { shown: Shown } = $props();

  /** An event in one gap is shown with this many times its length on each side. */
  const MARGIN = 15;

  const { intake, messages } = useWorkbench();
  const session = useSession();
  const { analysis, focus, solutionEdits } = session;

  const noticed = $derived(noticedIn(analysis.plan));
  const stale = $derived(!analysis.planning.current || session.solution.isStale);
  const items = $derived.by(() => {
    const remarks = remarksOf(noticed);
    return [
      ...noticed.notices.map((notice) => ({
        spanMjd: [notice.start, notice.end],
        actions: actionsFor({ notice, shown, session, intake }),
      })),
      ...noticed.marginal.map(({ before: fromMjd, after: toMjd }) => ({
        spanMjd: [fromMjd, toMjd],
        actions: {
          'Make it a glitch': () => solutionEdits.addGlitch({ fromMjd, toMjd }),
        } as Actions,
      })),
    ].map((item, i) => ({ ...item, ...remarks[i] }));
  });

  function show([from, to]: number[]): void {
    focus.cursorMjd = (from + to) / 2;
    focus.zoomTo(padded([from, Math.max(to, from + 1)], MARGIN));
  }
</script>

{#if items.length > 0}
  <Group title="Notices" {stale}>
    {#each items as { title, mjds, text, spanMjd, actions }, i (i)}
      <article aria-label={title}>
        <p class="row">
          <strong class="grow cut">{title}</strong>
          <button class="link figures" title="Show these dates" onclick={() => show(spanMjd)}>
            {mjds}
          </button>
        </p>
        <p class="muted small">{text}</p>
        <p class="row small">
          {#each Object.entries(actions) as [label, act] (label)}
            <button disabled={stale} onclick={() => messages.attempt(async () => act())}>
              {label}
            </button>
          {/each}
        </p>
      </article>
    {/each}
  </Group>
{/if}

<style>
  article {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 3px;
  }
  article + article {
    margin-top: 4px;
  }
  strong {
    font-weight: 550;
  }
  .link {
    padding: 0;
    font-size: 11.5px;
  }
</style>
