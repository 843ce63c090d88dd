<script lang="ts">
  import { COMMANDS } from '#shared/protocol/channels';
  import Dialog from '../../components/Dialog.svelte';
  import { SHORTCUTS } from '../keys';

  let { onclose }: { onclose: () => void } = $props();

  const modifier = navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl';
  const KEYS = [
    ...SHORTCUTS.map(({ keys, caps = keys, does }) => ({ caps, does })),
    { caps: ['?'], does: 'Show this list' },
    ...(['open', 'save', 'undo', 'redo'] as const).map((command) => ({
      caps: [`${modifier}+${COMMANDS[command].key}`],
      does: COMMANDS[command].label,
    })),
  ];
  const MOUSE = [
    ['Click', 'Pick a ToA or a gap'],
    ['Right-click', 'Mask a ToA, or bring it back'],
    ['Right-drag', 'Mask a box of ToAs'],
    ['Drag', 'Zoom to a box, or if level to its dates'],
    ['Shift + drag', 'Pan'],
    ['Scroll', 'Zoom in time'],
    ['Scroll over an axis', 'Zoom vertically (or Alt + scroll)'],
    ['Shift + scroll', 'Pan in time'],
    ['Double-click', 'Reset the zoom'],
    ['Click a glitch', 'Go to its HMM evidence'],
    ['Drag a glitch', 'Move its epoch'],
    ['Drag a section', 'Move it, or one of its ends'],
    ['Drag beside one', 'Add a section'],
  ];
</script>

<Dialog title="Keys and mouse" width={880} {onclose}>
  <div>
    <dl class="pairs">
      {#each KEYS as { caps, does } (does)}
        <dt class="row">
          {#each caps as cap (cap)}<kbd>{cap}</kbd>{/each}
        </dt>
        <dd>{does}</dd>
      {/each}
    </dl>
    <dl class="pairs">
      {#each MOUSE as [gesture, does] (gesture)}<dt>{gesture}</dt>
        <dd>{does}</dd>{/each}
    </dl>
  </div>
</Dialog>

<style>
  div {
    display: grid;
    grid-template-columns: auto auto;
    align-items: start;
    gap: 32px;
  }
  dl {
    gap: 6px 14px;
  }
  dt {
    gap: 3px;
  }
</style>
