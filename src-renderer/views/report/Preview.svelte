<!-- What an export would write, made by the same code, and made again as the project changes. -->
<script lang="ts">
  import { messageOf } from '#shared/base/input-error';
  import { counted } from '#shared/base/wording';
  import Notice from '../../components/Notice.svelte';
  import type { Export } from '../../state/exports';
  import { journal } from '../../state/journal.svelte';
  import { sentence } from '../../state/messages.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';

  let { chosen }: { chosen: Export } = $props();

  /** Typing a note must not draw the report again at every key. */
  const PAUSE_MS = 500;
  const MOST_LINES = 400;

  const { preferences } = useWorkbench();
  const session = useSession();
  const { analysis, document } = session;
  let text: string | null = $state(null);
  let problem: string | null = $state(null);
  let isCurrent = $state(false);
  let hasBegun = false;

  const lines = $derived.by(() => text?.trimEnd().split('\n') ?? []);
  /** In a frame with no address of its own, a link to a part of the page would lead out of it. */
  const framed = (page: string): string => page.replaceAll(' href="#', ' href="about:srcdoc#');

  $effect(() => {
    void [document.project, journal.columns, journal.withNotes];
    isCurrent = false;
    if (!analysis.isComplete) return;
    const controller = new AbortController();
    const { signal } = controller;
    async function make(): Promise<void> {
      try {
        const made = await chosen.preview({
          session,
          version: preferences.launch.version,
          run: (name, request) => analysis.run(name, request, { signal, urgent: true }),
        });
        if (!signal.aborted) [text, problem, isCurrent] = [made, null, true];
      } catch (error) {
        if (!signal.aborted) [text, problem] = [null, messageOf(error)];
      }
    }
    const timer = setTimeout(make, hasBegun ? PAUSE_MS : 0);
    hasBegun = true;
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  });
</script>

<section class="canvas" aria-label="Preview">
  {#if text === null}
    <Notice>
      <p class={problem ? 'problem' : 'muted'}>
        {#if problem}{sentence(problem)}
        {:else if analysis.isComplete}Making the preview…
        {:else}This waits until every search, veto and fit is done.{/if}
      </p>
    </Notice>
  {:else if chosen.ending === 'html'}
    <iframe title={chosen.label} sandbox="" srcdoc={framed(text)} class:stale={!isCurrent}></iframe>
  {:else if chosen.ending === 'pdf'}
    <div class="sheet desk" class:stale={!isCurrent}>
      <img alt={chosen.label} src="data:image/svg+xml,{encodeURIComponent(text)}" />
    </div>
  {:else}
    <div class="sheet" class:stale={!isCurrent}>
      <pre class:wraps={chosen.ending === 'tex'}>{lines.slice(0, MOST_LINES).join('\n')}</pre>
      {#if lines.length > MOST_LINES}
        <p class="muted small">And {counted(lines.length - MOST_LINES, 'more line')}.</p>
      {/if}
    </div>
  {/if}
</section>

<style>
  iframe {
    position: absolute;
    width: 100%;
    height: 100%;
    border: 0;
    background: #fff;
  }
  .desk {
    padding: 16px;
    background: var(--page);
    text-align: center;
  }
  img {
    max-width: 100%;
    outline: 1px solid var(--line);
  }
  pre,
  .sheet > p {
    margin: 0;
    padding: 10px 12px;
  }
  pre {
    font-size: 12px;
    user-select: text;
  }
  .wraps {
    white-space: pre-wrap;
  }
</style>
