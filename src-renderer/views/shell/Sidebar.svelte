<script lang="ts">
  import { counted } from '#shared/base/numbers';
  import ListItem from '../../components/ListItem.svelte';
  import Select from '../../components/Select.svelte';
  import { ORDERS } from '../../state/focus.svelte';
  import type { Section } from '../../state/section.svelte';
  import { useSession } from '../../state/workbench';
  import CandidateList from './CandidateList.svelte';

  const { analysis, focus, document } = useSession();
  const { opened } = $derived(analysis);
  const isSimulated = $derived(
    /^#.*simulated/i.test(document.project.source.par.text.slice(0, 80)),
  );
  const orders = Object.entries(ORDERS).map(
    ([order, { label }]) => [order as keyof typeof ORDERS, label] as const,
  );

  function stateOf(section: Section): string {
    const { search, result } = section;
    if (search.progress) return '…';
    if (search.halted || !result) return search.problem ? '⚠ failed' : 'not run';
    const here = analysis.inquiries.filter((inquiry) => inquiry.section === section);
    const standing = here.filter(({ stands }) => stands).length;
    const found = standing
      ? `◆ ${standing}`
      : here.length
        ? 'vetoed'
        : result.candidates.length
          ? 'shared'
          : 'quiet';
    return `${result.warnings.length > 0 ? '⚠ ' : ''}${found}`;
  }
</script>

<nav aria-label="Project">
  <header>
    <h1 class="cut" title={opened.name}>{opened.name}</h1>
    <p class="muted small">
      {counted(opened.table.mjd.length, 'ToA')} · {opened.frequencyHz.toPrecision(6)} Hz
    </p>
    {#if isSimulated}<p class="badge small">Simulated data</p>{/if}
  </header>

  <section class="sections" aria-label="Sections">
    <div class="row heading">
      <h2 class="grow">Sections</h2>
      <span class="muted small">{analysis.isAutomatic ? 'automatic' : 'yours'}</span>
    </div>
    <div class="list">
      {#each analysis.sections as section, index (section)}
        <ListItem current={section === focus.section} onclick={() => focus.showSection(section)}>
          <span class="row">
            <span class="number muted small">{index + 1}</span>
            <span class="grow">{section.range.map(Math.floor).join('–')}</span>
            <span class="muted small">{stateOf(section)}</span>
          </span>
        </ListItem>
      {:else}
        <p class="muted small">{analysis.planning.progress ? 'Being cut…' : 'None.'}</p>
      {/each}
    </div>
  </section>

  <section class="candidates" aria-label="Candidates">
    <div class="row heading small">
      <h2 class="grow">Candidates</h2>
      <Select
        label="Sort by"
        value={focus.order}
        options={orders}
        onchoose={(order) => (focus.order = order)}
      />
    </div>
    <div class="list"><CandidateList /></div>
  </section>
</nav>

<style>
  nav {
    display: flex;
    flex: none;
    flex-direction: column;
    width: clamp(212px, 13vw, 250px);
    border-right: 1px solid var(--line);
  }
  header {
    padding: 10px 12px;
  }
  h1 {
    font-size: 15px;
    font-weight: 600;
  }
  .badge {
    width: fit-content;
    margin-top: 4px;
    padding: 0 7px;
    border-radius: 9px;
    background: var(--warning-fill);
    color: var(--warning);
  }
  section {
    display: flex;
    flex-direction: column;
    min-height: 0;
    border-top: 1px solid var(--line);
  }
  .sections {
    flex: none;
    max-height: 34%;
  }
  .candidates {
    flex: 1;
  }
  .heading {
    flex: none;
    height: 34px;
    padding: 0 10px 0 12px;
  }
  h2 {
    font-size: 12.5px;
    font-weight: 600;
  }
  .list {
    padding: 0 5px 8px;
    overflow-y: auto;
  }
  .list :global(p) {
    padding: 2px 7px;
  }
  .number {
    min-width: 13px;
  }
</style>
