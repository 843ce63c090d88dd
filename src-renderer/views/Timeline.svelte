<!-- The whole span, on which sections are chosen, drawn, moved and stretched. -->
<script lang="ts">
  import { clamp } from '#shared/base/numbers';
  import type { Area } from '#shared/figures/areas';
  import type { Figure } from '#shared/figures/figure';
  import { fractionOf, valueAt, type Range } from '#shared/figures/style';
  import {
    roomBesideLegend,
    sectionBars,
    timelineFigure,
    timelineHeight,
    uncoveredSpans,
    type Timeline,
  } from '#shared/figures/timeline-figure';
  import { epochOf } from '#shared/report/fit-text';
  import { calendarDate } from '#shared/time/mjd';
  import Plot from '../components/Plot.svelte';
  import type { CandidateState } from '../state/candidate.svelte';
  import type { Section } from '../state/section.svelte';
  import { shifted, wheelMove } from '../state/viewport.svelte';
  import { useSession, useWorkbench } from '../state/workbench';
  import SectionTools from './SectionTools.svelte';
  import SplitNote from './SplitNote.svelte';

  const { preferences } = useWorkbench();
  const { analysis, focus, document, sectionEdits, toas } = useSession();

  const CLICK_PIXELS = 4;
  const EDGE_PIXELS = 6;

  /** With no section, a new one is being drawn. `ends` says which of the two follow the pointer. */
  let drag = $state.raw<{
    section?: Section;
    ends: [boolean, boolean];
    fromMjd: number;
    range: Range | null;
  } | null>(null);
  let width = $state(0);
  let pointerMjd: number | null = $state(null);

  const viewMjd = $derived(focus.timeline.mjd);
  const sections = $derived(
    analysis.sections.map((section) => ({
      range: section.range,
      selected: section === focus.section,
    })),
  );
  const skipDays = $derived(document.project.preparation.skipAfterGlitchDays);
  const skipped = $derived(
    skipDays
      ? (analysis.plan?.glitches ?? []).map(({ after }): Range => [after, after + skipDays])
      : [],
  );
  const lost = $derived(analysis.plan?.lostSpans ?? []);
  const unsearched = $derived(
    analysis.planning.current
      ? uncoveredSpans(toas.mjds, [...sections.map(({ range }) => range), ...skipped, ...lost])
      : [],
  );
  const timeline: Timeline = $derived({
    viewMjd,
    toaMjds: toas.mjds,
    sections,
    parGlitchMjds: analysis.opened.parGlitchMjds,
    candidates: analysis.candidates.map((candidate) => ({
      mjd: epochOf(candidate),
      look: lookOf(candidate),
    })),
    skipped,
    lost,
    unsearched,
  });
  const height = $derived(timelineHeight(sections));
  const figure: Figure = {
    name: 'sections',
    caption: 'The whole span, with its ToAs, sections and glitches.',
    get size() {
      return { width: 900, height };
    },
    draw: (canvas) => timelineFigure(canvas, timeline),
    table: () => ({ columns: ['from_mjd', 'to_mjd'], rows: sections.map(({ range }) => range) }),
  };

  function lookOf({ stands, verdict, doubts }: CandidateState): Timeline['candidates'][0]['look'] {
    if (stands) return doubts.length > 0 ? 'doubted' : 'glitch';
    return verdict === 'reject' ? 'rejected' : 'vetoed';
  }

  const percent = (mjd: number): number => 100 * clamp(fractionOf(viewMjd, mjd), 0, 1);
  const across = ([from, to]: Range): string =>
    `left: ${percent(from)}%; right: ${100 - percent(to)}%`;

  function mjdAt({ clientX, currentTarget }: MouseEvent): number {
    const { left, width } = (currentTarget as HTMLElement).getBoundingClientRect();
    return valueAt(viewMjd, clamp((clientX - left) / width, 0, 1));
  }

  /** To about a pixel, so that dragged dates are not written with a dozen digits. */
  function rounded(mjd: number): number {
    const decimals = Math.ceil(-Math.log10((viewMjd[1] - viewMjd[0]) / 1000));
    return Number(mjd.toFixed(clamp(decimals, 0, 6)));
  }

  function onpointerdown(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (event.button !== 0) return;
    const bar = (event.target as HTMLElement).closest<HTMLElement>('[data-section]');
    const section = analysis.sections[Number(bar?.dataset.section)];
    const { left = 0, right = 0, width = 0 } = bar?.getBoundingClientRect() ?? {};
    const edge = Math.min(EDGE_PIXELS, width / 4);
    event.currentTarget.setPointerCapture(event.pointerId);
    drag = {
      section,
      ends: [event.clientX < right - edge, event.clientX > left + edge],
      fromMjd: mjdAt(event),
      range: null,
    };
  }

  function follow(event: PointerEvent, { box }: Area): void {
    const mjd = (pointerMjd = mjdAt(event));
    if (!drag) return;
    const { section, ends, fromMjd } = drag;
    const pixels = (Math.abs(mjd - fromMjd) / (viewMjd[1] - viewMjd[0])) * box.width;
    if (!drag.range && pixels < CLICK_PIXELS) return;
    const [a, b] = section
      ? section.range.map((end, i) => (ends[i] ? rounded(end + mjd - fromMjd) : end))
      : [fromMjd, mjd].map(rounded);
    drag = { ...drag, range: [Math.min(a, b), Math.max(a, b)] };
  }

  function onpointerup(): void {
    const { section, range } = drag ?? {};
    drag = null;
    if (!range || range[0] === range[1]) return section && focus.showSection(section);
    if (section) {
      sectionEdits.change(section, 'Move a section', { fromMjd: range[0], toMjd: range[1] });
    } else sectionEdits.add(range);
  }

  function onwheel(event: WheelEvent): void {
    event.preventDefault();
    const move = wheelMove(event);
    if ('pixels' in move) focus.timeline.show(shifted(viewMjd, move.pixels / width));
    else focus.timeline.zoomBy(move.factor, mjdAt(event));
  }
</script>

<section aria-label="Timeline" bind:clientWidth={width} style:height="{height + 6}px">
  <div class="plot">
    <Plot {figure}>
      {#snippet overlay([area])}
        {#if area}
          {@const { box } = area}
          <div
            class="surface"
            role="presentation"
            data-panel="timeline"
            data-x={viewMjd.join(' ')}
            style="left: {box.left}px; top: {box.top}px; width: {box.width}px; height: {box.height}px"
            onpointermove={(event) => follow(event, area)}
            onpointerleave={() => (pointerMjd = null)}
            onpointercancel={() => (drag = null)}
            ondblclick={() => focus.timeline.reset()}
            {onpointerdown}
            {onpointerup}
            {onwheel}
          >
            {#if focus.viewport?.zoomed}<div
                class="shown"
                style={across(focus.viewport.mjd)}
              ></div>{/if}
            {#each sectionBars(timeline, box.width) as bar, i (i)}
              {@const section = analysis.sections[i]}
              <button
                data-section={i}
                aria-label="Section {i + 1}"
                tabindex="-1"
                hidden={bar.width === 0}
                style="left: {bar.left}px; top: {bar.top}px; width: {bar.width}px; height: {bar.height}px"
                onclick={() => focus.showSection(section)}
              ></button>
            {/each}
            {#if drag?.range}<div class="dragged" style={across(drag.range)}></div>{/if}
            {#if pointerMjd !== null}
              <span
                class="date small figures"
                style:left="clamp(70px, {percent(pointerMjd)}%, 100% - 70px)"
              >
                {drag?.range
                  ? `MJD ${drag.range.join(' to ')}`
                  : `MJD ${pointerMjd.toFixed(1)} · ${calendarDate(pointerMjd)}`}
              </span>
            {/if}
          </div>
        {/if}
      {/snippet}
    </Plot>
  </div>
  <SectionTools room={roomBesideLegend({ theme: preferences.theme, width }, timeline)} />
</section>
<SplitNote />

<style>
  section {
    position: relative;
    flex: none;
    border-bottom: 1px solid var(--line);
  }
  .plot {
    position: absolute;
    inset: 5px 0 0;
  }
  .surface,
  .surface > * {
    position: absolute;
  }
  .surface {
    cursor: crosshair;
    touch-action: none;
    user-select: none;
  }
  button {
    padding: 0;
    border: 0;
    border-radius: 3px;
    background: none;
    cursor: grab;
  }
  button[hidden] {
    display: none;
  }
  button::before,
  button::after {
    content: '';
    position: absolute;
    inset-block: 0;
    left: 0;
    width: min(6px, 25%);
    cursor: ew-resize;
  }
  button::after {
    right: 0;
    left: auto;
  }
  .shown,
  .dragged {
    inset-block: 0;
    min-width: 2px;
    border: 1px solid var(--text);
    pointer-events: none;
  }
  .dragged {
    border: 1px dashed var(--accent);
    background: color-mix(in srgb, var(--accent) 20%, transparent);
  }
  .date {
    top: calc(100% + 3px);
    padding: 0 7px;
    border-radius: 4px;
    background: var(--text);
    color: var(--surface);
    white-space: nowrap;
    pointer-events: none;
    transform: translateX(-50%);
  }
</style>
