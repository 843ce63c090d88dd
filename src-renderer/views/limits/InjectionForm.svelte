<script lang="ts">
  import {
    CONFIDENCE_RANGE,
    DEFAULT_DESIGN,
    PRECISION_RANGE,
    TRIALS_RANGE,
  } from '#shared/limits/design';
  import { percentOf } from '#shared/limits/limit';
  import { RED_NOISE_RANGES } from '#shared/limits/limits';
  import { describeInjections } from '#shared/report/limit-text';
  import Group from '../../components/Group.svelte';
  import NumberField from '../../components/NumberField.svelte';
  import Select from '../../components/Select.svelte';
  import { useSession } from '../../state/workbench';
  import PercentField from './PercentField.svelte';

  /** Where typed values start from. */
  const USUAL_RED_NOISE = { log10A: -10, beta: 4 };
  const USUAL_TAU_DAYS = 10;

  const { analysis, limits } = useSession();
  const { choices, options } = $derived(limits);
  const { redNoise, recovery } = $derived(choices);
  const fromPar = $derived(analysis.opened.redNoise);
  const source: 'typed' | 'par' | 'fitted' | undefined = $derived(
    typeof redNoise === 'object'
      ? 'typed'
      : redNoise && (fromPar && redNoise !== 'fitted' ? 'par' : 'fitted'),
  );
  const sources = $derived([
    [undefined, 'none'],
    ['fitted', 'fitted to each section'],
    ...(fromPar ? [['par', "the par file's"] as const] : []),
    ['typed', 'a power law, typed in'],
  ] as const);
</script>

<Group title="Injections">
  <div class="pairs">
    <span>Red noise</span>
    <Select
      label="Red noise"
      value={source}
      options={sources}
      onchoose={(chosen) =>
        limits.choose({ redNoise: chosen === 'typed' ? (fromPar ?? USUAL_RED_NOISE) : chosen })}
    />
    {#if typeof redNoise === 'object'}
      {#each [['log10A', 'log A', 'TNRedAmp'], ['beta', 'β', 'TNRedGam']] as const as [field, label, unit] (field)}
        <span>{label}</span>
        <NumberField
          {label}
          {unit}
          value={redNoise[field]}
          range={RED_NOISE_RANGES[field]}
          onenter={(value) => limits.choose({ redNoise: { ...redNoise, [field]: value } })}
        />
      {/each}
    {/if}
    <span>Δḟ</span>
    <NumberField
      label="Δḟ"
      unit="Hz/s"
      placeholder="none"
      value={choices.deltaFdot}
      onenter={(deltaFdot) => limits.choose({ deltaFdot })}
    />
    <span>Recovery</span>
    <PercentField
      label="Recovering share"
      unit="% of Δf"
      placeholder="none"
      range={[0, 1]}
      share={recovery?.fraction}
      onenter={(fraction) =>
        limits.choose({
          recovery: fraction ? { tauDays: USUAL_TAU_DAYS, ...recovery, fraction } : undefined,
        })}
    />
    {#if recovery}
      <span>τ</span>
      <NumberField
        label="τ"
        unit="days"
        least="above zero"
        value={recovery.tauDays}
        onenter={(tauDays = USUAL_TAU_DAYS) =>
          limits.choose({ recovery: { ...recovery, tauDays } })}
      />
    {/if}
  </div>
  <p class="muted small">{describeInjections(options)}</p>
</Group>

<Group title="Statistics">
  <div class="pairs">
    <span>Confidence</span>
    <PercentField
      label="Confidence"
      unit="% detected"
      placeholder={String(percentOf(DEFAULT_DESIGN.confidence))}
      range={CONFIDENCE_RANGE}
      share={choices.confidence}
      onenter={(confidence) => limits.choose({ confidence })}
    />
    <span>Precision</span>
    <PercentField
      label="Precision"
      unit="% of limit"
      placeholder={choices.trials
        ? 'set by the trials'
        : String(percentOf(DEFAULT_DESIGN.precision))}
      range={PRECISION_RANGE}
      share={choices.precision}
      onenter={(precision) => limits.choose({ precision, trials: undefined })}
    />
    <span>Trials</span>
    <NumberField
      label="Trials"
      unit="a section"
      placeholder="as needed"
      whole
      range={TRIALS_RANGE}
      value={choices.trials}
      onenter={(trials) => limits.choose({ trials, precision: undefined })}
    />
    <span>Seed</span>
    <NumberField
      label="Seed"
      unit=" "
      placeholder={String(options.seed)}
      whole
      range={[0, 2 ** 31 - 1]}
      value={choices.seed}
      onenter={(seed) => limits.choose({ seed })}
    />
  </div>
</Group>

<style>
  .pairs {
    grid-template-columns: 70px minmax(0, 1fr);
    --unit-width: 66px;
  }
</style>
