<script lang="ts">
  import type { DmForm } from '#shared/dm/fit';
  import { dmAt, type DmModel } from '#shared/dm/model';
  import type { SectionResult } from '#shared/detect/search';
  import { extent, sum, tabulate } from '#shared/base/numbers';
  import { counted } from '#shared/base/wording';
  import { formatLnK } from '#shared/figures/units';
  import { candidateName, lnKText } from '#shared/report/fit-text';
  import Group from '../../components/Group.svelte';
  import Select from '../../components/Select.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';
  import CandidateMark from '../CandidateMark.svelte';
  import { formOf, parFileModel, startingModel } from './dm-models';
  import DmValues from './DmValues.svelte';

  const FORMS = [
    [undefined, "none: the par file's DM"],
    ['constant', 'constant'],
    ['linear', 'linear'],
    ['polynomial', 'polynomial'],
    ['piecewise', 'piecewise linear'],
  ] as const;
  const USUAL_SIZES = { constant: 0, linear: 1, polynomial: 2, piecewise: 3 };
  const MAX_DEGREE = 5;
  const MAX_PLACED_KNOTS = 12;

  const { messages } = useWorkbench();
  const { analysis, focus, toas, document } = useSession();
  let isFitting = $state(false);

  const model = $derived(document.project.preparation.dm);
  const form = $derived(model && formOf(model));
  const size = $derived(
    model?.form === 'piecewise' ? model.knots.length : (model?.series.length ?? 1) - 1,
  );
  const sizes = $derived(
    tabulate(
      Math.max(size, form === 'piecewise' ? MAX_PLACED_KNOTS : MAX_DEGREE) - 1,
      (i) => [i + 2, String(i + 2)] as const,
    ),
  );
  const parFile = $derived(parFileModel(toas));
  const points = $derived(
    (analysis.plan?.dmPoints ?? []).filter(
      ({ mjd }) => mjd >= focus.dm.mjd[0] && mjd <= focus.dm.mjd[1],
    ),
  );
  const chi2 = $derived(
    sum(points.map(({ mjd, dm, error }) => ((dm - dmAt(model ?? parFile, mjd)) / error) ** 2)),
  );
  let chosen = $state.raw<{ model: DmModel; reason?: string } | null>(null);

  const highest = ({ rounds }: SectionResult): string =>
    formatLnK(extent(rounds[0].lnK.map((lnK) => lnK ?? -Infinity))[1]);

  async function fit(wanted: DmForm | 'best', shape?: number | number[]): Promise<void> {
    isFitting = true;
    await messages.attempt(async () => {
      chosen = await analysis.run('fitDm', { points, form: wanted, size: shape }, { urgent: true });
      if (chosen) document.prepare('Fit the DM model', { dm: chosen.model });
    });
    isFitting = false;
  }

  function reshape(wanted: DmForm | undefined, count = wanted ? USUAL_SIZES[wanted] : 0): void {
    // Knots start evenly spread among the measurements, from where they are easily dragged.
    const spread = (): number[] =>
      tabulate(count, (i) => points[Math.round((i * (points.length - 1)) / (count - 1))].mjd);
    if (wanted && points.length > 0) {
      return void fit(wanted, wanted === 'piecewise' ? spread() : count);
    }
    document.prepare('Change the DM model', {
      dm: wanted && startingModel(wanted, count, model ?? parFile, focus.dm.mjd),
    });
  }
</script>

<Group title="DM model">
  <div class="pairs">
    <span>Form</span>
    <Select
      label="Form"
      value={form}
      options={FORMS}
      disabled={isFitting}
      onchoose={(wanted) => reshape(wanted)}
    />
    {#if form === 'polynomial' || form === 'piecewise'}
      {@const label = form === 'polynomial' ? 'Degree' : 'Knots'}
      <span>{label}</span>
      <Select
        {label}
        value={size}
        options={sizes}
        disabled={isFitting}
        onchoose={(count) => reshape(form, count)}
      />
    {/if}
  </div>
  <div class="row">
    <button
      class="grow"
      disabled={!form || isFitting || points.length === 0}
      title="Knots keep their dates"
      onclick={() =>
        form && fit(form, model?.form === 'piecewise' ? model.knots.map(({ mjd }) => mjd) : size)}
    >
      Fit its values
    </button>
    <button class="grow" disabled={isFitting || points.length === 0} onclick={() => fit('best')}>
      Find the best form
    </button>
  </div>
  <ul class="notes">
    {#if points.length > 0}
      <li>
        χ² = {chi2.toFixed(1)} for the {counted(points.length, 'measurement')} in view. Fits use only
        those.
      </li>
    {:else}
      <li>No DM is measured in view, so there is nothing to fit. You can still type a model.</li>
    {/if}
    {#if chosen?.reason && chosen.model === model}<li>{chosen.reason}</li>{/if}
    <li>
      {model
        ? "It replaces the par file's DM for every ToA, in the search, the vetoes and the fits."
        : 'Without a model of yours, the dispersion veto fits its own.'}
    </li>
  </ul>
</Group>

{#if model}<DmValues {model} />{/if}

{#if focus.section}
  {@const candidates = analysis.candidates.filter(({ section }) => section === focus.section)}
  <Group
    title="Effect on section {analysis.sections.indexOf(focus.section) + 1}"
    label="Effect"
    stale={analysis.isStale(focus.section)}
  >
    {@const { value, previous } = focus.section.search}
    {#if value}
      <p class="figures">
        Highest ln K {highest(value.result)}
        {#if previous}<span class="muted small">was {highest(previous.result)}</span>{/if}
      </p>
    {/if}
    {#each candidates as candidate (candidate)}
      {@const { found, formerLnK } = candidate}
      <p class="row figures">
        <span>{candidateName(candidate)}</span>
        <span class="grow">
          ln K {lnKText(found)}
          {#if formerLnK !== null}<span class="muted small">was {formatLnK(formerLnK)}</span>{/if}
        </span>
        <CandidateMark {candidate} />
      </p>
    {:else}
      <p class="muted small">
        {focus.section.result ? 'No candidates.' : 'It has not been searched yet.'}
      </p>
    {/each}
  </Group>
{/if}
