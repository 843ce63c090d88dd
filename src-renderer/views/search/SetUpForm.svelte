<script lang="ts">
  import { EFAC_RANGE, type SetUp } from '#shared/detect/set-up';
  import { InputError } from '#shared/base/input-error';
  import { counted } from '#shared/base/wording';
  import { DEFAULT_THRESHOLD } from '#shared/hmm/greedy';
  import { MAX_MJD } from '#shared/project/schema';
  import { sectionOver } from '#shared/project/sections';
  import { mjdFromDays } from '#shared/time/mjd';
  import { spinFrequencyHz } from '#shared/timing/spin';
  import Group from '../../components/Group.svelte';
  import NumberField from '../../components/NumberField.svelte';
  import Select from '../../components/Select.svelte';
  import type { Section } from '../../state/section.svelte';
  import { useSession } from '../../state/workbench';
  import GridForm from './GridForm.svelte';

  let { section }: { section: Section } = $props();

  const { analysis, sectionEdits } = useSession();
  const { setUp, result, search } = $derived(section);
  const model = $derived(result?.model);
  const stale = $derived(analysis.isStale(section));
  const usesParSpin = $derived(setUp.grid !== undefined && setUp.spin !== 'fitted');

  const change = (changed: SetUp): void => sectionEdits.change(section, 'Change a set-up', changed);
  const automatic = (chosen: string | undefined): string =>
    `automatic${chosen ? `: ${chosen}` : ''}`;

  function setDates(fromMjd = 0, toMjd = 0): void {
    if (!(fromMjd < toMjd)) throw new InputError('a section must end after it starts');
    if (Math.max(-fromMjd, toMjd) > MAX_MJD) throw new InputError('this is not an MJD');
    change({ fromMjd, toMjd });
  }

  const { fromMjd, toMjd, minToaGapDays, forcedMjds, forbiddenMjds } = $derived(setUp);
  const plain = $derived(sectionOver(fromMjd, toMjd, { minToaGapDays, forcedMjds, forbiddenMjds }));
  const isPlain = $derived(
    Object.entries(setUp).every(
      ([field, value]) =>
        field in plain || value === undefined || value === 'fitted' || value === DEFAULT_THRESHOLD,
    ),
  );
  const WALKS = { fdot: 'walk in ḟ', f: 'walk in f' };
</script>

<Group
  title="Section {analysis.sections.indexOf(section) + 1}{result
    ? `: ${counted(result.mjds.length, 'ToA')}`
    : ''}"
  label="Set-up"
>
  {#snippet actions()}
    {#if search.halted}<button class="primary small" onclick={() => search.start(true)}>
        Search it
      </button>{/if}
    <button
      class="small"
      disabled={isPlain}
      onclick={() => sectionEdits.put(section, 'Reset a set-up', plain)}
    >
      Choose for me
    </button>
  {/snippet}
  <div class="pairs">
    <span>MJD</span>
    <div class="dates">
      <NumberField
        label="First MJD"
        value={fromMjd}
        digits={12}
        onenter={(mjd) => setDates(mjd, toMjd)}
      />
      <span class="muted">to</span>
      <NumberField
        label="Last MJD"
        value={toMjd}
        digits={12}
        onenter={(mjd) => setDates(fromMjd, mjd)}
      />
    </div>
    <span>Noise</span>
    <Select
      label="Noise model"
      value={setUp.noise}
      options={[
        [undefined, automatic(model && WALKS[model.walk ?? 'fdot'])],
        ['fdot', WALKS.fdot],
        ['f', WALKS.f],
      ]}
      onchoose={(noise) => change({ noise, sigma: undefined })}
    />
    <span>σ</span>
    <NumberField
      label="σ"
      unit={(setUp.noise ?? model?.walk) === 'f' ? 'Hz s⁻¹⁄²' : 'Hz s⁻³⁄²'}
      least="above zero"
      placeholder={automatic(model?.sigma.toExponential(2))}
      value={setUp.sigma}
      onenter={(sigma) =>
        change({ sigma, noise: sigma && model?.walk === 'f' ? 'f' : setUp.noise })}
    />
    <span>Threshold</span>
    <NumberField
      label="Threshold"
      unit="in ln K"
      digits={4}
      placeholder={DEFAULT_THRESHOLD.toFixed(2)}
      value={setUp.threshold === DEFAULT_THRESHOLD ? undefined : setUp.threshold}
      onenter={(threshold) => change({ threshold })}
    />
    <span>Errors</span>
    <NumberField
      label="EFAC"
      unit="× the file's"
      range={EFAC_RANGE}
      placeholder={automatic(section.plan?.errorFactor.toPrecision(2))}
      value={setUp.efac}
      onenter={(efac) => change({ efac })}
    />
    <span>Thin to</span>
    <NumberField
      label="Least gap"
      unit="days"
      least="zero"
      placeholder="no thinning"
      value={minToaGapDays}
      onenter={(days) => change({ minToaGapDays: days })}
    />
    <span>Jumps</span>
    <Select
      label="Kind of jump"
      value={setUp.kind}
      options={[
        [undefined, automatic(model && (model.mirrored ? 'anti-glitches' : 'glitches'))],
        ['glitch', 'glitches: f rises'],
        ['anti-glitch', 'anti-glitches: f falls'],
      ]}
      onchoose={(kind) => change({ kind })}
    />
    <span>Spin</span>
    <Select
      label="Secular spin"
      value={usesParSpin ? 'par' : setUp.recoveries === false ? 'plain' : 'fitted'}
      options={[
        ['fitted', 'fitted, with recoveries'],
        ['plain', 'fitted, without recoveries'],
        ['par', "the par file's, on a fixed grid"],
      ]}
      disabled={!model && !setUp.grid}
      onchoose={(spin) =>
        change(
          spin === 'par'
            ? { spin: 'par', grid: setUp.grid ?? model?.grid }
            : { spin: 'fitted', recoveries: spin === 'plain' ? false : undefined },
        )}
    />
  </div>
</Group>

<GridForm
  grid={setUp.grid ?? model?.grid}
  isOwn={setUp.grid !== undefined}
  onenter={(grid) => change({ grid, spin: grid && usesParSpin ? 'par' : 'fitted' })}
/>

{#if section.plan}
  {@const { spin } = section.plan}
  {@const mjd = Math.round((fromMjd + toMjd) / 2)}
  <Group title="{usesParSpin ? "The par file's" : 'Fitted'} spin at MJD {mjd}" label="Spin" {stale}>
    <dl class="pairs small">
      {#each ['Hz', 'Hz/s', 'Hz/s²'] as unit, order (unit)}
        {@const value = spinFrequencyHz(spin, mjdFromDays(mjd), order)}
        <dt>F{order}</dt>
        <dd>{order === 0 ? value.toFixed(10) : value.toExponential(order === 1 ? 6 : 2)} {unit}</dd>
      {/each}
    </dl>
  </Group>
{/if}

{#if result && result.reasons.length > 0}
  <Group title="Why" {stale}>
    <ul class="notes">
      {#each result.reasons as reason, i (i)}<li>{reason}</li>{/each}
    </ul>
  </Group>
{/if}

<style>
  dl {
    row-gap: 0;
  }
  .dates {
    display: grid;
    grid-template-columns: 1fr auto 1fr;
    align-items: baseline;
    gap: 6px;
  }
</style>
