<script lang="ts">
  import ListItem from '../../components/ListItem.svelte';
  import Plot from '../../components/Plot.svelte';
  import StatusMark from '../../components/StatusMark.svelte';
  import { useWorkbench } from '../../state/workbench';

  const { survey, messages } = useWorkbench();
  const { concerns, concern } = $derived(survey);
  const figure = $derived(concern?.figure());

  function obey(event: KeyboardEvent): void {
    const { key, target, ctrlKey, metaKey, altKey } = event;
    const isTyped = target instanceof Element && target.matches('input:not([type=checkbox])');
    if (isTyped || ctrlKey || metaKey || altKey || messages.dialog || messages.question) return;
    const entry = survey.chosen ?? concern?.entry;
    if (key === 'j' || key === 'k') survey.step(key === 'j' ? 1 : -1);
    else if (key === 'o' && entry) void survey.open(entry);
    else return;
    event.preventDefault();
  }
</script>

<svelte:window onkeydown={obey} />

{#if concern}
  <section aria-label="Changes and doubts">
    <div class="list">
      <h3>
        Changes and doubts
        <span class="muted figures">{concerns.indexOf(concern) + 1} of {concerns.length}</span>
      </h3>
      <ul>
        {#each concerns as one (one.key)}
          <li>
            <ListItem current={one === concern} onclick={() => survey.show(one)}>
              <span class="item">
                <span class="cut">{one.entry.row.pulsar}</span>
                <span class="cut" class:change={one.isChange}>{one.title}</span>
                {#if one.isDoubted}<StatusMark status="doubted" />{:else}<span></span>{/if}
                <span class="muted mjd">{one.mjd?.toFixed(1)}</span>
              </span>
            </ListItem>
          </li>
        {/each}
      </ul>
      <p class="muted small">j and k step through them · o opens the pulsar</p>
    </div>
    <div class="detail">
      {#if figure}<div class="plot"><Plot {figure} /></div>{/if}
      <div class="texts small" aria-live="polite">
        {#each concern.texts as text, i (i)}<p>{text}</p>{/each}
      </div>
    </div>
  </section>
{/if}

<style>
  section {
    display: grid;
    flex: none;
    grid-template: minmax(0, 1fr) / minmax(0, 390px) minmax(280px, 1fr);
    height: min(300px, 42vh);
    border-bottom: 1px solid var(--line);
  }
  .list,
  .detail {
    display: flex;
    flex-direction: column;
  }
  .list {
    border-right: 1px solid var(--line);
  }
  h3 {
    display: flex;
    justify-content: space-between;
    margin: 0;
    padding: 7px 12px;
    font-size: 12.5px;
  }
  h3 span {
    font-weight: 400;
  }
  ul {
    flex: 1;
    margin: 0;
    padding: 0 6px;
    overflow-y: auto;
    list-style: none;
  }
  .item {
    display: grid;
    grid-template-columns: minmax(0, 1fr) minmax(0, 1.05fr) 68px 52px;
    gap: 8px;
  }
  .change {
    font-weight: 650;
  }
  .mjd {
    text-align: right;
  }
  .list p {
    padding: 4px 12px;
  }
  .plot {
    position: relative;
    flex: none;
    height: 66%;
  }
  .texts {
    padding: 6px 12px;
    overflow-y: auto;
    overflow-wrap: anywhere;
  }
</style>
