<script lang="ts">
  import type { SectionResult } from '#shared/detect/search';
  import { valueOf, type Area, type Point } from '#shared/figures/areas';
  import type { Figure } from '#shared/figures/figure';
  import { lnGammaAt } from '#shared/figures/heatmap';
  import { shownCells } from '#shared/figures/panels/posterior';
  import { gapAt } from '#shared/figures/panels/steps';
  import {
    connectedResiduals,
    PANEL_NAMES,
    posteriorTable,
    searchFigure,
    type PanelName,
  } from '#shared/figures/search-figure';
  import { fractionOf, type Range } from '#shared/figures/style';
  import { polynomialTrend } from '#shared/figures/trends';
  import { formatLnK } from '#shared/figures/units';
  import { sectionFigure } from '#shared/report/figures';
  import Plot from '../../components/Plot.svelte';
  import Surface from '../../components/Surface.svelte';
  import type { Section } from '../../state/section.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';
  import DateBand from '../DateBand.svelte';
  import { axisLine, dateLine, lnKLine } from '../readouts';
  import ResidualSurface from '../ResidualSurface.svelte';
  import { overlaidVeto } from './overlay.svelte';

  interface Props {
    section: Section;
    result: SectionResult;
    /** Whether the posterior of f follows its track across a giant glitch. */
    follows: boolean;
  }
  let { section, result, follows }: Props = $props();

  const TITLES = {
    residuals: 'Residuals',
    lnK: 'ln K',
    f: 'Posterior of f',
    fdot: 'Posterior of ḟ = df/dt',
  };
  const FILE_NAMES = {
    residuals: 'section-residuals',
    lnK: 'ln-k',
    f: 'f-posterior',
    fdot: 'fdot-posterior',
  };

  const { preferences } = useWorkbench();
  const { analysis, focus, toas } = useSession();
  const { viewport } = $derived(section);
  /** Refitting them to what is in view turns even a small glitch into a cusp. */
  const residuals = $derived.by(() => {
    const whole = connectedResiduals(result);
    if (viewport.mjd.join() === section.spanMjd.join()) return whole;
    const {
      mjds,
      errorSeconds,
      viterbi: { residualSeconds: seconds },
    } = result;
    const weights = errorSeconds.map((error) => 1 / error ** 2);
    const [first, last] = viewport.mjd.map((mjd) => gapAt(mjds, mjd));
    const trend = polynomialTrend({ mjds, seconds, weights }, [first, last + 1], 2);
    return {
      ...whole,
      title: `${whole.title} in view`,
      seconds: seconds.map((value, i) => value - trend(mjds[i])),
    };
  });

  /** Beside a candidate that is in none of these gaps, a cursor at rest would pass for its gap. */
  const hasCursor = $derived(
    section.hoveredGap !== null ||
      focus.inspecting !== 'candidate' ||
      focus.candidate?.gap !== null,
  );

  const inspected = $derived({
    candidate: focus.candidate?.found,
    veto: overlaidVeto(focus.candidate?.vetoes ?? []),
  });

  const LABEL_PIXELS = 50;
  const notes = $derived.by(() => {
    const { forcedMjds = [], forbiddenMjds = [] } = section.setUp;
    const gapOf = (mjd: number): Range => section.datesOf(gapAt(result.mjds, mjd));
    return [
      ...forcedMjds.map((mjd) => ({ dates: gapOf(mjd), label: 'forced' })),
      ...forbiddenMjds.map((mjd) => ({ dates: gapOf(mjd), label: 'no jump' })),
      ...(section.plan?.outliers ?? []).map(({ mjd }) => ({
        dates: [mjd, mjd] as Range,
        label: 'outlier',
      })),
    ]
      .filter(({ dates }) => dates[1] > viewport.mjd[0] && dates[0] < viewport.mjd[1])
      .sort((a, b) => a.dates[0] - b.dates[0]);
  });

  /** Each kind of mark is named once, where there is room beside it. */
  function labelledNotes({ box, x }: Area): number[] {
    const days = (LABEL_PIXELS / box.width) * (x.range[1] - x.range[0]);
    const roomy = [...notes.keys()].filter((i) => {
      const [from, to] = notes[i].dates;
      // Near the right edge a label goes before its mark.
      return fractionOf(x.range, to) > 0.85
        ? from - (notes[i - 1]?.dates[1] ?? -Infinity) > 2 * days
        : (notes[i + 1]?.dates[0] ?? Infinity) - to > days;
    });
    return roomy.filter((i) => roomy.find((k) => notes[k].label === notes[i].label) === i);
  }

  /** As it is on the screen, zoom and all. */
  function figureOf(panels: readonly PanelName[]): Figure {
    const whole = sectionFigure(result, panels);
    const [only, second] = panels;
    return {
      ...whole,
      name: second ? whole.name : FILE_NAMES[only],
      table: only === 'f' || only === 'fdot' ? () => posteriorTable(result, only) : whole.table,
      draw: (canvas) =>
        searchFigure({
          ...canvas,
          ...preferences.heatmapStyle(canvas),
          panels,
          residuals,
          result,
          viewMjd: viewport.mjd,
          yRanges: viewport.y,
          inspected,
          follows,
          track: preferences.track,
          lnKScale: preferences.lnKScale,
        }),
    };
  }

  const gapUnder = (area: Area, pixel: Point): number => gapAt(result.mjds, valueOf(area, pixel).x);
  const hover = (area: Area) => (pixel: Point | null) =>
    (section.hoveredGap = pixel && gapUnder(area, pixel));

  function pick(area: Area, pixel: Point): void {
    const gap = gapUnder(area, pixel);
    const here = analysis.candidates.find(
      (candidate) => candidate.section === section && candidate.gap === gap,
    );
    if (here) focus.showCandidate(here, false);
    else focus.showGap(gap);
  }

  function readout(panel: Exclude<PanelName, 'residuals'>, area: Area, pixel: Point): string[] {
    const { x, y } = valueOf(area, pixel);
    if (panel === 'lnK') return [dateLine(x), lnKLine(result, x)];
    const lnGamma = lnGammaAt(shownCells(result, panel, follows), x, y);
    return [
      dateLine(x),
      axisLine(area, 'y', pixel) + (lnGamma === null ? '' : ` · ln γ ${formatLnK(lnGamma)}`),
    ];
  }
</script>

{#snippet bands(area: Area)}
  {#if hasCursor}<DateBand {area} dates={section.datesOf(section.cursorGap)} />{/if}
{/snippet}

<Plot
  figure={figureOf(PANEL_NAMES)}
  parts={Object.fromEntries(PANEL_NAMES.map((panel) => [TITLES[panel], figureOf([panel])]))}
  stale={analysis.isStale(section)}
>
  {#snippet overlay(areas)}
    {#each PANEL_NAMES as panel, i (panel)}
      {@const area = areas[i]}
      {#if area && panel === 'residuals'}
        <ResidualSurface
          {area}
          {viewport}
          {residuals}
          toasOf={(place) =>
            toas.observedWith(section.search.value?.plan.observations[place].toa ?? -1)}
          onhover={hover(area)}
          onpick={(pixel) => pick(area, pixel)}
        >
          {@const labelled = labelledNotes(area)}
          {@render bands(area)}
          {#each notes as { dates, label }, i (i)}
            <DateBand
              {area}
              {dates}
              kind={label === 'outlier' ? 'outlier' : 'note'}
              label={labelled.includes(i) ? label : undefined}
            />
          {/each}
        </ResidualSurface>
      {:else if area && panel !== 'residuals'}
        <Surface
          name={panel}
          {area}
          zoom={viewport.panel(panel)}
          readout={(pixel) => readout(panel, area, pixel)}
          onhover={hover(area)}
          onpick={(pixel) => pick(area, pixel)}
        >
          {@render bands(area)}
        </Surface>
      {/if}
    {/each}
  {/snippet}
</Plot>
