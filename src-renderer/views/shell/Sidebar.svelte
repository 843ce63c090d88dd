<script lang="ts">
  import { counted } from '#shared/base/wording';
  import { remarksOf } from '#shared/report/notices';
  import ListItem from '../../components/ListItem.svelte';
  import Select from '../../components/Select.svelte';
  import { ORDERS } from '../../state/focus.svelte';
  import type { Section } from '../../state/section.svelte';
  import { useSession } from '../../state/workbench';
  import CandidateList from './CandidateList.svelte';
  import QuietNotes from './QuietNotes.svelte';
  import RemarkList from './RemarkList.svelte';

  const { analysis, focus, document } = useSession();
  const { opened } = $derived(analysis);
  const isSimulated = $derived(
    /^#.*simulated/i.test(document.project.source.par.text.slice(0, 80)),
  );
  const remarks = $derived(remarksOf(analysis.noticed));
  const orders = Object.entries(ORDERS).map(
    ([order, { label }]) => [order as keyof typeof ORDERS, label] as const,
  );

  function stateOf(section: Section): [text: string, meaning?: string] {
    const { search, result } = section;
    if (search.progress) return ['…'];
    if (search.problem) return ['⚠ failed', search.problem];
    if (!section.plan && analysis.planning.current) return ['too few', 'Too few ToAs to search'];
    if (search.halted || !result) return ['not run'];
    const here = analysis.candidates.filter((candidate) => candidate.section === section);
    const standing = here.filter(({ stands }) => stands);
    const doubted = standing.filter(({ doubts }) => doubts.length > 0).length;
    const sure = standing.length - doubted;
    const mark = result.warnings.length > 0 ? '⚠ ' : '';
    if (standing.length > 0) {
      const counts = [sure > 0 && `◆ ${sure}`, doubted > 0 && `◇ ${doubted}`].filter(Boolean);
      const doubts = doubted > 0 ? `, ${doubted} in doubt` : '';
      return [
        mark + counts.join(' '),
        `${counted(standing.length, 'candidate')} standing${doubts}`,
      ];
    }
    if (here.some(({ verdict }) => verdict === 'reject')) {
      return [`${mark}rejected`, 'You have rejected what the vetoes left'];
    }
    if (here.length > 0) return [`${mark}vetoed`, 'Its candidates are vetoed'];
    return result.candidates.length > 0
      ? [`${mark}shared`, 'Its candidate is listed under an overlapping section']
      : [`${mark}quiet`, 'No gap passes the threshold'];
  }
</script>

<nav aria-label="Project">
  <header>
    <h1 class="cut" title={opened.name}>{opened.name}</h1>
    <p class="muted small">
      {counted(opened.table.mjd.length, 'ToA')} · {opened.frequencyHz.toPrecision(6)} Hz
    </p>
    {#if isSimulated}<p class="badge small">Simulated data</p>{/if}
    <QuietNotes />
  </header>

  <section aria-label="Candidates">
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

  <section aria-label="Sections">
    <div class="row heading">
      <h2 class="grow">Sections</h2>
      <span class="muted small">{analysis.isAutomatic ? 'automatic' : 'yours'}</span>
    </div>
    <div class="list">
      {#each analysis.sections as section, index (section)}
        {@const [state, title] = stateOf(section)}
        <ListItem current={section === focus.section} onclick={() => focus.showSection(section)}>
          <span class="row">
            <span class="number muted small">{index + 1}</span>
            <span class="grow cut">{section.range.map(Math.floor).join('–')}</span>
            <span class="state muted small" {title}>{state}</span>
          </span>
        </ListItem>
      {:else}
        <p class="muted small">{analysis.planning.progress ? 'Being cut…' : 'None.'}</p>
      {/each}
    </div>
  </section>

  {#if remarks.length > 0}
    <section aria-label="Also in the data">
      <h2 class="row heading">Also in the data</h2>
      <div class="list" class:stale={!analysis.planning.current}>
        <RemarkList {remarks} />
      </div>
    </section>
  {/if}
</nav>

<style>
  nav {
    display: grid;
    flex: none;
    grid-template:
      max-content minmax(0, max-content) minmax(0, max-content) minmax(0, auto)
      / minmax(0, 1fr);
    width: clamp(190px, 15vw, 250px);
    border-right: 1px solid var(--line);
  }
  header {
    padding: 10px 12px;
  }
  h1 {
    font-size: 15px;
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
  .heading {
    flex: none;
    height: 34px;
    padding: 0 10px 0 12px;
  }

  .list {
    padding: 0 5px 8px;
    overflow-y: auto;
  }
  .list :global(p) {
    padding: 2px 7px;
  }
  .state {
    white-space: nowrap;
  }
  .number {
    min-width: 13px;
  }
</style>
