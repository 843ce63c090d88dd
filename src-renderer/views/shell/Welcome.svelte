<script lang="ts">
  import icon from '../../../resources/icon.svg';
  import { useWorkbench } from '../../state/workbench';

  const workbench = useWorkbench();
  const { preferences, projects, host, intake, messages } = workbench;
  const clockDir = $derived(preferences.settings.clockDir ?? preferences.launch.defaultClockDir);
</script>

<main>
  <div class="target">
    <img src={icon} alt="" width="60" height="60" />
    <h1>Drop a par file and a tim file here</h1>
    <p class="muted">
      {projects.busy
        ? `${projects.busy.stage}…`
        : 'The ToAs are barycentred and searched for glitches at once.'}
    </p>
    <div class="row buttons">
      <button class="primary" onclick={() => workbench.obey('open')}>
        Open files or a project…
      </button>
    </div>
    <div class="row buttons">
      <button onclick={() => messages.attempt(() => intake.openGiantExample())}>
        Try a simulated giant glitch
      </button>
      <button onclick={() => workbench.obey('example')}>Try the simulated example</button>
    </div>
  </div>
  <p class="row">
    {#if clockDir}
      <span class="muted grow cut">Clock files: {clockDir}</span>
    {:else}
      <span class="muted grow">
        Real ToAs need their observatory's clock file.
        {workbench.host.canDownload
          ? 'If one is missing, a button offers to download it.'
          : "It is in tempo2's clock folder, or `glitchscope clocks` downloads it."}
      </span>
    {/if}
    <button onclick={() => workbench.choosePath('clockDir')}>Choose the clock folder…</button>
  </p>
  {#if projects.recent.length > 0}
    <section aria-label="Recent projects">
      <h2>Recent projects</h2>
      {#each projects.recent.slice(0, 6) as { id, name, folder } (id)}
        <button class="quiet" onclick={() => workbench.open(host.call('readKnown', id))}>
          <span class="cut name">{name}</span><span class="muted small grow cut">{folder}</span>
        </button>
      {/each}
    </section>
  {/if}
</main>

<style>
  main {
    display: grid;
    flex: 1;
    grid-template-columns: 580px;
    place-content: center;
    gap: 20px;
    min-height: 0;
    background: var(--surface);
  }
  .target {
    display: grid;
    justify-items: center;
    gap: 10px;
    padding: 44px 0;
    border: 2px dashed var(--line);
    border-radius: 14px;
  }
  h1 {
    font-size: 21px;
  }
  .buttons {
    gap: 10px;
    margin-top: 14px;
  }
  .buttons + .buttons {
    margin-top: 0;
  }
  .buttons button {
    padding: 7px 14px;
  }
  h2 {
    margin-bottom: 4px;
  }
  section button {
    display: flex;
    gap: 16px;
    width: calc(100% + 16px);
    margin: 0 -8px;
    text-align: right;
  }
  .name {
    color: var(--accent);
  }
</style>
