<script lang="ts">
  import { counted } from '#shared/base/wording';
  import { DOWNLOAD_COMMAND } from '#shared/timing/published';
  import Bar from '../../components/Bar.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';

  /** These warnings can change the answer, so they are shown in full, with the way to mend them. */
  const REMEDIES = [
    { words: '--clock-dir', setting: 'clockDir', label: 'Choose the clock folder…' },
    { words: 'made with the ephemeris', setting: 'ephemeris', label: 'Choose the ephemeris…' },
  ] as const;

  const workbench = useWorkbench();
  const session = useSession();
  const { focus } = session;
  let expanded = $state(false);
  let isDownloading = $state(false);

  const warnings = $derived(session.warningsInView);
  const unread = $derived(warnings.filter((text) => !focus.hiddenWarnings.includes(text)));
  const remedy = $derived(
    REMEDIES.find(({ words }) => warnings.some((text) => text.includes(words))),
  );
  const first = $derived(
    (remedy && warnings.find((text) => text.includes(remedy.words))) ?? unread[0],
  );
  const shown = $derived(expanded ? warnings : remedy ? [first] : []);
  const offersDownload = $derived(
    workbench.host.canDownload && warnings.some((text) => text.includes(DOWNLOAD_COMMAND)),
  );

  async function download(): Promise<void> {
    isDownloading = true;
    await workbench.download(session);
    isDownloading = false;
  }
</script>

{#if unread.length > 0}
  <Bar tone="warning" label="Warnings">
    <div class="grow">
      <div class="row">
        <strong>⚠ {counted(warnings.length, 'warning')}</strong>
        <span class="grow cut">{shown.length > 0 ? '' : first}</span>
        {#if offersDownload}
          <button
            class="primary"
            disabled={isDownloading}
            title="Clock files come from the IPTA, and the ephemeris from JPL"
            onclick={download}
          >
            {isDownloading ? 'Downloading…' : 'Download what is missing'}
          </button>
        {/if}
        {#if remedy}
          <button
            class:primary={!offersDownload}
            onclick={() => workbench.choosePath(remedy.setting)}
          >
            {remedy.label}
          </button>
        {/if}
        {#if !remedy || warnings.length > 1}
          <button aria-expanded={expanded} onclick={() => (expanded = !expanded)}>
            {expanded ? 'Less' : 'More'}
          </button>
        {/if}
        <button onclick={() => (focus.hiddenWarnings = [...focus.hiddenWarnings, ...warnings])}>
          Hide
        </button>
      </div>
      <ul>
        {#each shown as warning, i (i)}<li>{warning}</li>{/each}
      </ul>
    </div>
  </Bar>
{/if}

<style>
  strong {
    white-space: nowrap;
  }
  ul {
    max-height: 30vh;
    overflow-y: auto;
    list-style: none;
  }
  li {
    margin-top: 4px;
  }
</style>
