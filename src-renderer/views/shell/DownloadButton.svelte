<!-- It is there only if a download would mend one of these warnings. -->
<script lang="ts">
  import type { Warning } from '#shared/base/warning';
  import { DOWNLOAD_COMMAND } from '#shared/timing/published';
  import { useSession, useWorkbench } from '../../state/workbench';

  let { warnings }: { warnings: Warning[] } = $props();

  const workbench = useWorkbench();
  const session = useSession();
  let isDownloading = $state(false);

  async function download(): Promise<void> {
    isDownloading = true;
    await workbench.download(session);
    isDownloading = false;
  }
</script>

{#if workbench.host.canDownload && warnings.some(({ text }) => text.includes(DOWNLOAD_COMMAND))}
  <button
    class:primary={warnings.some(({ severity }) => severity !== 'note')}
    disabled={isDownloading}
    title="Clock files come from the IPTA, and the ephemeris from JPL"
    onclick={download}
  >
    {isDownloading ? 'Downloading…' : 'Download what is missing'}
  </button>
{/if}
