<script lang="ts">
  import { onDestroy } from 'svelte';
  import Tabs from '../../components/Tabs.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';
  import GapEditor from './GapEditor.svelte';
  import GlitchEditor from './GlitchEditor.svelte';
  import Jumps from './Jumps.svelte';
  import Notices from './Notices.svelte';
  import ParameterTable from './ParameterTable.svelte';
  import ParDialog from './ParDialog.svelte';
  import PinList from './PinList.svelte';

  const PANES = [
    { id: 'edit', label: 'Edit' },
    { id: 'parameters', label: 'Parameters' },
  ] as const;

  const { messages } = useWorkbench();
  const { focus, solution } = useSession();

  // The keys are off for as long as a dialog counts as open.
  onDestroy(() => messages.dialog === 'par' && (messages.dialog = null));
</script>

<div><Tabs label="Inspect" tabs={PANES} bind:current={focus.solutionPane} /></div>
{#if focus.solutionPane === 'parameters'}
  <ParameterTable />
{:else if solution.shown}
  <!-- Unlike an if, this leaves the editor its glitch while a field that is being removed is entered. -->
  {#each solution.glitch ? [solution.glitch] : [] as glitch, i (i)}<GlitchEditor {glitch} />{/each}
  <GapEditor />
  <Notices shown={solution.shown} />
  <Jumps shown={solution.shown} />
{/if}
<PinList />
{#if messages.dialog === 'par'}<ParDialog onclose={() => (messages.dialog = null)} />{/if}

<style>
  div {
    flex: none;
    height: 32px;
    border-bottom: 1px solid var(--line);
  }
</style>
