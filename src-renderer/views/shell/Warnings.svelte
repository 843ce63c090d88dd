<script lang="ts">
  import { typedWarnings, withRemedy, type Warning } from '#shared/base/warning';
  import { counted } from '#shared/base/wording';
  import Bar from '../../components/Bar.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';
  import DownloadButton from './DownloadButton.svelte';

  const CHOICES = [
    {
      codes: ['missing-clock', 'gps-clock', 'clock-standard', 'short-clock'],
      setting: 'clockDir',
      label: 'Choose the clock folder…',
    },
    {
      codes: ['project-ephemeris', 'ephemeris'],
      setting: 'ephemeris',
      label: 'Choose the ephemeris…',
    },
  ] as const;

  const workbench = useWorkbench();
  const session = useSession();
  const { focus } = session;
  let expanded = $state(false);

  const choiceFor = ({ code }: Warning): (typeof CHOICES)[number] | undefined =>
    CHOICES.find(({ codes }) => codes.some((own) => own === code));

  const warnings = $derived(
    typedWarnings(session.warningsInView).filter(({ severity }) => severity !== 'note'),
  );
  const unread = $derived(warnings.filter(({ text }) => !focus.hiddenWarnings.includes(text)));
  /** One that can change the answer is shown in full. */
  const isSerious = $derived(unread[0]?.severity === 'serious');
  const shown = $derived(expanded ? warnings : isSerious ? [unread[0]] : []);
  const choice = $derived((expanded ? warnings : unread.slice(0, 1)).map(choiceFor).find(Boolean));

  function hide(): void {
    focus.hiddenWarnings = [...focus.hiddenWarnings, ...warnings.map(({ text }) => text)];
  }
</script>

{#if unread.length > 0}
  <Bar tone="warning" label="Warnings">
    <div class="grow">
      <div class="row">
        <strong>⚠ {counted(warnings.length, 'warning')}</strong>
        <span class="grow cut">{shown.length > 0 ? '' : unread[0].text}</span>
        <DownloadButton {warnings} />
        {#if choice}
          <button onclick={() => workbench.choosePath(choice.setting)}>{choice.label}</button>
        {/if}
        {#if !isSerious || warnings.length > 1}
          <button aria-expanded={expanded} onclick={() => (expanded = !expanded)}>
            {expanded ? 'Less' : 'More'}
          </button>
        {/if}
        <button onclick={hide}> Hide </button>
      </div>
      <ul>
        {#each shown as warning, i (i)}<li>{withRemedy(warning)}</li>{/each}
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
