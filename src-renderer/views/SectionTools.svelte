<script lang="ts">
  import Import from '@lucide/svelte/icons/import';
  import Merge from '@lucide/svelte/icons/merge';
  import Plus from '@lucide/svelte/icons/plus';
  import Scissors from '@lucide/svelte/icons/scissors';
  import Trash from '@lucide/svelte/icons/trash';
  import Wand from '@lucide/svelte/icons/wand-sparkles';
  import IconButton from '../components/IconButton.svelte';
  import { useSession, useWorkbench } from '../state/workbench';

  let { room }: { room: number } = $props();

  /** With less room, the tools go without their names. */
  const NAMED_PIXELS = 360;

  const workbench = useWorkbench();
  const { analysis, focus, sectionEdits: edits } = useSession();
  const { section } = $derived(focus);

  function addInView(): void {
    const [from, to] = focus.viewport?.mjd ?? focus.spanMjd;
    edits.add([Math.floor(10 * from) / 10, Math.ceil(10 * to) / 10]);
  }

  const tools = $derived([
    { text: 'Add', label: 'Add a section over the dates in view', icon: Plus, onclick: addInView },
    {
      text: 'Split',
      label: 'Split this section at the cursor',
      icon: Scissors,
      disabled: !section,
      onclick: () => section && edits.split(section),
    },
    {
      text: 'Merge',
      label: 'Merge this section with the next',
      icon: Merge,
      disabled: !section || !edits.after(section),
      onclick: () => section && edits.mergeWithNext(section),
    },
    {
      text: 'Delete',
      label: 'Delete this section',
      icon: Trash,
      disabled: !section,
      onclick: () => section && edits.remove(section),
    },
    {
      text: 'Import',
      label: 'Import a list of sections',
      icon: Import,
      onclick: () => workbench.obey('importSections'),
    },
    {
      text: 'Auto',
      label: 'Cut sections automatically',
      icon: Wand,
      disabled: analysis.isAutomatic && !section?.setUp.grid,
      onclick: () => edits.makeAutomatic(),
    },
  ]);
</script>

<div class="small" role="toolbar" aria-label="Sections">
  {#each tools as tool (tool.label)}<IconButton
      {...tool}
      text={room < NAMED_PIXELS ? undefined : tool.text}
      size={12}
    />{/each}
</div>

<style>
  div {
    position: absolute;
    top: 1px;
    left: 7px;
    display: flex;
    gap: 1px;
  }
</style>
