<script lang="ts">
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import Choice from '../components/Choice.svelte';
  import IconButton from '../components/IconButton.svelte';
  import { useSession, useWorkbench } from '../state/workbench';

  let { masks = true }: { masks?: boolean } = $props();

  const { preferences } = useWorkbench();
  const { focus } = useSession();
</script>

<div class="row">
  <Choice
    label="Drag"
    value={preferences.tool === 'mask' && !masks ? 'zoom' : preferences.tool}
    onchoose={(tool) => (preferences.tool = tool)}
    options={{ zoom: 'Zoom', pan: 'Pan', ...(masks && { mask: 'Mask' }) }}
  />
  <IconButton
    label="Reset the zoom"
    icon={ZoomOut}
    size={14}
    disabled={!focus.zoom?.zoomed}
    onclick={() => focus.zoom?.reset()}
  />
</div>

<style>
  div {
    gap: 3px;
    margin-left: auto;
  }
</style>
