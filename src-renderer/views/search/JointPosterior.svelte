<script lang="ts">
  import { untrack } from 'svelte';
  import { messageOf } from '#shared/base/input-error';
  import { valueOf, type Area, type Point } from '#shared/figures/areas';
  import type { Figure } from '#shared/figures/figure';
  import { lnGammaAt, visibleCells } from '#shared/figures/heatmap';
  import { jointCells, jointFigure, type JointFigure } from '#shared/figures/joint-figure';
  import { formatLnK } from '#shared/figures/units';
  import type { LogValues } from '#shared/hmm/engine';
  import Group from '../../components/Group.svelte';
  import Notice from '../../components/Notice.svelte';
  import Plot from '../../components/Plot.svelte';
  import Surface from '../../components/Surface.svelte';
  import { sentence } from '../../state/messages.svelte';
  import type { Searched, Section } from '../../state/section.svelte';
  import type { Zoomable } from '../../state/viewport.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';
  import { axisLine } from '../readouts';

  let { section, searched }: { section: Section; searched: Searched } = $props();

  interface Shown {
    searched: Searched;
    gap: number;
    lnGamma: LogValues;
  }

  const { preferences } = useWorkbench();
  const { analysis } = useSession();
  let shown = $state.raw<Shown | null>(null);
  let problem: string | null = $state(null);
  /** It holds from gap to gap, so that the posterior can be watched moving. */
  let view: JointFigure['view'] = $derived.by(() => (void searched, {}));
  let fetching = false;

  const zoom: Zoomable = {
    showX: (x) => (view = { ...view, x }),
    showY: (y) => (view = { ...view, y }),
    reset: () => (view = {}),
  };

  /** One request at a time, so that a sweep of the pointer asks only for where it ends up. */
  async function catchUp(): Promise<void> {
    if (fetching) return;
    fetching = true;
    problem = null;
    try {
      while (isMounted && (shown?.searched !== searched || shown.gap !== section.cursorGap)) {
        const wanted = { searched, gap: section.cursorGap };
        const { key, result } = searched;
        const request = {
          key,
          model: result.model,
          jumps: result.jumps.map(({ gap }) => gap),
          gap: wanted.gap,
        };
        shown = { ...wanted, lnGamma: await analysis.run('joint', request, { urgent: true }) };
      }
    } catch (error) {
      problem = messageOf(error);
    }
    fetching = false;
  }

  const cellsOf = ({ searched, lnGamma }: Shown): ReturnType<typeof jointCells> =>
    jointCells(searched.result.model.grid, lnGamma);

  function figureOf(joint: Shown): Figure {
    const { grid } = joint.searched.result.model;
    return {
      name: `joint-posterior-gap-${joint.gap + 1}`,
      caption: `The joint posterior of f and ḟ at the end of gap ${joint.gap + 1}.`,
      size: { width: 520, height: 400 },
      draw: (canvas) =>
        jointFigure({
          ...canvas,
          ...preferences.heatmapStyle(canvas),
          grid,
          lnGamma: joint.lnGamma,
          view,
        }),
      table: () => ({
        columns: ['f_hz', 'fdot_hz_s', 'ln_gamma'],
        rows: visibleCells(cellsOf(joint)).map(([from, to, ...rest]) => [(from + to) / 2, ...rest]),
      }),
    };
  }

  function readout(joint: Shown, area: Area, pixel: Point): string[] {
    const { x, y } = valueOf(area, pixel);
    const lnGamma = lnGammaAt(cellsOf(joint), x, y);
    return [
      axisLine(area, 'x', pixel),
      axisLine(area, 'y', pixel),
      lnGamma === null ? '' : `ln γ ${formatLnK(lnGamma)}`,
    ];
  }

  let isMounted = true;
  $effect(() => () => (isMounted = false));
  $effect(() => {
    void [searched, section.cursorGap];
    void untrack(catchUp);
  });
</script>

<Group
  title="Joint posterior at its end"
  stale={analysis.isStale(section) || shown?.searched !== searched}
>
  <div class="frame" data-gap={shown && shown.gap + 1}>
    {#if shown && !problem}
      {@const joint = shown}
      <Plot figure={figureOf(joint)}>
        {#snippet overlay([area])}
          {#if area}<Surface
              name="joint"
              isMap
              {area}
              {zoom}
              readout={(pixel) => readout(joint, area, pixel)}
            />{/if}
        {/snippet}
      </Plot>
    {:else if problem}
      <Notice>
        <p class="problem small">{sentence(problem)}</p>
        <button onclick={catchUp}>Try again</button>
      </Notice>
    {/if}
  </div>
</Group>

<style>
  .frame {
    position: relative;
    height: clamp(200px, 34vh, 380px);
    --export-top: -26px;
    background: var(--surface);
  }
</style>
