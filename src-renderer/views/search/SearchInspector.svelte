<script lang="ts">
  import Tabs from '../../components/Tabs.svelte';
  import { useSession } from '../../state/workbench';
  import CandidatePanel from './CandidatePanel.svelte';
  import GapPanel from './GapPanel.svelte';
  import SetUpForm from './SetUpForm.svelte';

  const { focus } = useSession();
  const { section, candidate } = $derived(focus);
  const TABS = [
    { id: 'candidate', label: 'Candidate' },
    { id: 'gap', label: 'Gap' },
    { id: 'section', label: 'Section' },
  ] as const;
</script>

<header><Tabs label="Inspect" tabs={TABS} bind:current={focus.inspecting} /></header>
{#if focus.inspecting === 'section' && section}
  {#key section}<SetUpForm {section} />{/key}
{:else if focus.inspecting === 'candidate' && candidate}
  <CandidatePanel {candidate} />
{:else if focus.inspecting === 'gap' && section?.search.value}
  <GapPanel {section} searched={section.search.value} />
{:else if section?.result}
  <p class="muted">
    No candidate in this section. Click any gap to look into it, or to force a jump there.
  </p>
{:else}
  <p class="muted">Nothing has been searched here yet.</p>
{/if}

<style>
  header {
    position: sticky;
    top: 0;
    z-index: 5;
    flex: none;
    height: 32px;
    border-bottom: 1px solid var(--line);
    background: var(--page);
  }
  header :global(button) {
    flex: 1;
  }
  p {
    padding: 14px 12px;
  }
</style>
