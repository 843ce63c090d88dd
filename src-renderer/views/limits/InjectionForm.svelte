<script lang="ts">
  import { CONFIDENCE_RANGE, DEFAULT_DESIGN } from '#shared/analysis/limits/design';
  import { PRECISION_RANGE, TRIALS_RANGE } from '#shared/analysis/limits/design';
  import { percentOf } from '#shared/analysis/limits/limit';
  import { RED_NOISE_RANGES } from '#shared/analysis/limits/limits';
  import { grouped } from '#shared/base/numbers';
  import { describeInjections } from '#shared/report/limit-text';
  import Group from '../../components/Group.svelte';
  import NumberField from '../../components/NumberField.svelte';
  import Select from '../../components/Select.svelte';
  import { useSession } from '../../state/workbench';

  type Range = readonly [number, number];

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

  function within(name: string, value: number, [low, high]: Range, whole = false): number {
    if (value >= low && value <= high && (!whole || Number.isInteger(value))) return value;
    throw new Error(
      `${name} must be ${whole ? 'a whole number ' : ''}from ${grouped(low)} to ${grouped(high)}`,
    );
  }

  const share = (
    name: string,
    percent: number | undefined,
    [low, high]: Range,
  ): number | undefined =>
    percent === undefined
      ? undefined
      : Number((within(name, percent, [percentOf(low), percentOf(high)]) / 100).toPrecision(12));
  const count = (name: string, value: number | undefined, range: Range): number | undefined =>
    value === undefined ? undefined : within(name, value, range, true);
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
          onenter={(value = NaN) =>
            limits.choose({
              redNoise: { ...redNoise, [field]: within(label, value, RED_NOISE_RANGES[field]) },
            })}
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
    <NumberField
      label="Recovering share"
      unit="% of Δf"
      placeholder="none"
      value={recovery && 100 * recovery.fraction}
      onenter={(percent) => {
        const fraction = share('the recovering share', percent, [0, 1]);
        limits.choose({
          recovery: fraction
            ? { fraction, tauDays: recovery?.tauDays ?? USUAL_TAU_DAYS }
            : undefined,
        });
      }}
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
    <NumberField
      label="Confidence"
      unit="% detected"
      placeholder={String(percentOf(DEFAULT_DESIGN.confidence))}
      value={choices.confidence && 100 * choices.confidence}
      onenter={(percent) =>
        limits.choose({ confidence: share('the confidence', percent, CONFIDENCE_RANGE) })}
    />
    <span>Precision</span>
    <NumberField
      label="Precision"
      unit="% of limit"
      placeholder={choices.trials
        ? 'set by the trials'
        : String(percentOf(DEFAULT_DESIGN.precision))}
      value={choices.precision && 100 * choices.precision}
      onenter={(percent) =>
        limits.choose({
          precision: share('the precision', percent, PRECISION_RANGE),
          trials: undefined,
        })}
    />
    <span>Trials</span>
    <NumberField
      label="Trials"
      unit="a section"
      placeholder="as needed"
      value={choices.trials}
      onenter={(value) =>
        limits.choose({
          trials: count('the number of trials', value, TRIALS_RANGE),
          precision: undefined,
        })}
    />
    <span>Seed</span>
    <NumberField
      label="Seed"
      unit=" "
      placeholder={String(options.seed)}
      value={choices.seed}
      onenter={(value) => limits.choose({ seed: count('the seed', value, [0, 2 ** 31 - 1]) })}
    />
  </div>
</Group>

<style>
  .pairs {
    grid-template-columns: 70px minmax(0, 1fr);
    --unit-width: 66px;
  }
</style>
