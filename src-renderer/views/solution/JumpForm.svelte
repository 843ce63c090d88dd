<script lang="ts">
  import { parLine } from '#shared/formats/par-writer';
  import Choice from '../../components/Choice.svelte';
  import NumberField from '../../components/NumberField.svelte';
  import Select from '../../components/Select.svelte';
  import type { Shown } from '../../state/solution.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';

  let { shown, ondone }: { shown: Shown; ondone: () => void } = $props();

  const { intake, messages } = useWorkbench();
  const session = useSession();
  const { document, focus, solutionEdits, toas } = session;

  const { groups } = $derived(shown.solution);
  const flags = $derived(
    toas.table.columns.filter(
      ({ name, values, codes }) => name !== 'site' && (values.length > 1 || codes.includes(-1)),
    ),
  );
  const kinds = $derived({
    dates: 'Dates',
    ...(groups.length > 1 && { group: 'Band' }),
    ...(flags.length > 0 && { flag: 'Flag' }),
  });

  let kind: 'dates' | 'group' | 'flag' = $state('dates');
  let fromMjd: number | undefined = $state();
  let toMjd: number | undefined = $state();
  let group = $derived(groups[0]);
  let flag = $derived(flags[0]?.name);
  const values = $derived(flags.find(({ name }) => name === flag)?.values ?? []);
  let value = $derived(values[0]);

  const optionsOf = (names: string[]): [string, string][] => names.map((name) => [name, name]);

  /** ToAs are averaged apart only under a JUMP of the par file, so one by any flag must be written there. */
  function addToPar(): Promise<void> {
    const { par } = document.project.source;
    const text = `${par.text.trimEnd()}\n${parLine('JUMP', flag, value, 0, 1)}\n`;
    return intake.changeSource(session, 'Add a JUMP', { par: { ...par, text } });
  }

  async function add(): Promise<void> {
    if (kind === 'flag') await addToPar();
    else if (kind === 'group') solutionEdits.addJump({ group });
    else solutionEdits.addJumpOver(fromMjd ?? -Infinity, toMjd ?? Infinity);
    ondone();
  }

  function drag(): void {
    focus.isDraggingJump = true;
    ondone();
  }
</script>

<Choice label="JUMP by" wide value={kind} options={kinds} onchoose={(chosen) => (kind = chosen)} />
<div class="pairs">
  {#if kind === 'dates'}
    <span>From</span>
    <NumberField
      label="JUMP from"
      placeholder="the start"
      unit="MJD"
      value={fromMjd}
      onenter={(mjd) => (fromMjd = mjd)}
    />
    <span>To</span>
    <NumberField
      label="JUMP to"
      placeholder="the end"
      unit="MJD"
      value={toMjd}
      onenter={(mjd) => (toMjd = mjd)}
    />
  {:else if kind === 'group'}
    <span>ToAs of</span>
    <Select
      label="Band or backend"
      value={group}
      options={optionsOf(groups)}
      onchoose={(name) => (group = name)}
    />
  {:else}
    <span>Flag</span>
    <Select
      label="Flag"
      value={flag}
      options={optionsOf(flags.map(({ name }) => name))}
      onchoose={(name) => (flag = name)}
    />
    <span>Value</span>
    <Select
      label="Value of the flag"
      {value}
      options={optionsOf(values)}
      onchoose={(text) => (value = text)}
    />
  {/if}
</div>
<div class="row">
  <button class="primary" onclick={() => messages.attempt(add)}>
    {kind === 'flag' ? 'Add it to the par file' : 'Add it'}
  </button>
  {#if kind === 'dates'}<button onclick={drag}>Drag the dates…</button>{/if}
</div>

<style>
  .pairs {
    --unit-width: 26px;
  }
</style>
