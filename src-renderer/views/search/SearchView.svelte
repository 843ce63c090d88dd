<script lang="ts">
  import { giantSteps } from '#shared/figures/panels/followed';
  import Choice from '../../components/Choice.svelte';
  import Notice from '../../components/Notice.svelte';
  import { useSession, useWorkbench } from '../../state/workbench';
  import PlotTools from '../PlotTools.svelte';
  import Timeline from '../Timeline.svelte';
  import AwaitedPlots from './AwaitedPlots.svelte';
  import SearchPlots from './SearchPlots.svelte';

  const { preferences } = useWorkbench();
  const { analysis, focus } = useSession();
  const { section } = $derived(focus);
  const SCALES = { log: 'Log', linear: 'Linear' };
  let follows = $state(true);
  const hasGiant = $derived(section?.result && giantSteps(section.result).length > 0);
</script>

<Timeline />
<div class="toolbar">
  <Choice
    label="ln K"
    value={preferences.lnKScale}
    onchoose={(scale) => {
      preferences.lnKScale = scale;
      section?.viewport.resetY();
    }}
    options={SCALES}
  />
  <Choice
    label="Colour"
    value={preferences.colourScale}
    onchoose={(scale) => (preferences.colourScale = scale)}
    options={SCALES}
  />
  <Choice
    label="Track"
    value={preferences.track}
    onchoose={(track) => (preferences.track = track)}
    options={{ mode: 'MAP', viterbi: 'Viterbi' }}
  />
  {#if hasGiant}
    <label
      class="row"
      title="Draw the posterior of f about its track, with the giant step taken out"
    >
      <input type="checkbox" bind:checked={follows} onchange={() => section?.viewport.resetY()} />
      Follow
    </label>
  {/if}
  <PlotTools />
</div>
<div class="canvas">
  {#if section?.result}<SearchPlots
      {section}
      result={section.result}
      {follows}
    />{:else}<AwaitedPlots />{/if}
  <Notice
    tasks={[analysis.opening, analysis.planning, section?.search]}
    hasResult={Boolean(section?.result)}
  >
    <p class="muted">
      {section
        ? 'This section has too few ToAs to search. Drag its ends to widen it.'
        : 'There is no section to search. Drag across the timeline to add one.'}
    </p>
  </Notice>
</div>
