import type { Section } from './section.svelte';
import type { Workbench } from './workbench.svelte';

export interface Shortcut {
  /** As KeyboardEvent names them. */
  keys: string[];
  label: string;
  does: string;
  act(workbench: Workbench, section: Section, key: string): void;
}

const ZOOM_STEP = 1.6;

export const SHORTCUTS: Shortcut[] = [
  {
    keys: ['j', 'k'],
    label: 'j  k',
    does: 'Go to the next or the last candidate',
    act: (workbench, _, key) => workbench.stepCandidate(key === 'j' ? 1 : -1),
  },
  {
    keys: ['ArrowLeft', 'ArrowRight'],
    label: '←  →',
    does: 'Move the cursor by one gap',
    act: (_, section, key) => section.pin(section.cursorGap + (key === 'ArrowRight' ? 1 : -1)),
  },
  {
    keys: ['z'],
    label: 'z',
    does: 'Zoom to the cursor',
    act: (_, section) => section.zoomToCursor(),
  },
  {
    keys: ['+', '=', '-'],
    label: '+  −',
    does: 'Zoom in or out',
    act: (_, section, key) => section.zoomBy(key === '-' ? 1 / ZOOM_STEP : ZOOM_STEP),
  },
  {
    keys: ['r'],
    label: 'r',
    does: 'Show the whole section',
    act: (_, section) => section.view(null),
  },
  {
    keys: ['Escape'],
    label: 'Esc',
    does: 'Cancel the search',
    act: (workbench) => workbench.cancel(),
  },
];

/** Whether a key press is meant for a field, a dialog or the menus, and not for the plots. */
export function isTyping(event: KeyboardEvent): boolean {
  const inField = event.target instanceof Element && event.target.closest('input, select, dialog');
  return Boolean(inField) || event.ctrlKey || event.metaKey || event.altKey;
}
