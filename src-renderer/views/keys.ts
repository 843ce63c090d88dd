import { clamp } from '#shared/base/numbers';
import { jumpRuleIn } from '#shared/project/sections';
import { COMMANDS, type Command } from '#shared/protocol/channels';
import type { Preferences } from '../state/preferences.svelte';
import type { Session } from '../state/session.svelte';
import type { Workbench } from '../state/workbench';
import { viewNamed, VIEWS } from './views';

interface Shortcut {
  /** As KeyboardEvent names them. */
  keys: string[];
  /** As the list of keys shows them, where that differs. */
  caps?: string[];
  does: string;
  /** `which` is the place in `keys` of the one pressed. */
  act(session: Session, which: number, preferences: Preferences): unknown;
}

const ZOOM_STEP = 1.6;
const CURSOR_ZOOM_GAPS = 12;
const direction = (which: number): 1 | -1 => (which === 0 ? 1 : -1);

function stepToa({ focus, toas }: Session, by: number): void {
  const from =
    focus.pickedToa === null
      ? toas.placesIn(focus.data.mjd)[0] - by
      : toas.order.indexOf(focus.pickedToa);
  const place = clamp(from + by, 0, toas.order.length - 1);
  focus.pickedToa = toas.order[place];
  focus.data.reveal(toas.mjds[place]);
}

function cursorMjd({ focus, toas }: Session): number | undefined {
  if (focus.view === 'search') return focus.section?.datesOf(focus.section.cursorGap)[0];
  if (focus.view === 'solution') return focus.cursorMjd ?? undefined;
  const toa = focus.hoveredToas[0] ?? focus.pickedToa;
  return toa === null ? undefined : toas.table.mjd[toa];
}

export const SHORTCUTS: Shortcut[] = [
  {
    keys: VIEWS.map((_, i) => String(i + 1)),
    caps: [`1–${VIEWS.length}`],
    does: 'Go to a tab',
    act: ({ focus }, which) => (focus.view = VIEWS[which].id),
  },
  {
    keys: ['j', 'k'],
    does: 'Next or last candidate',
    act: ({ focus }, which) => focus.stepCandidate(direction(which)),
  },
  {
    keys: ['n', 'p'],
    does: 'Next or last section',
    act: ({ focus }, which) => focus.stepSection(direction(which)),
  },
  {
    keys: ['ArrowRight', 'ArrowLeft'],
    caps: ['←', '→'],
    does: 'Step by one gap, or in Data by one ToA',
    act(session, which) {
      const { focus } = session;
      if (focus.view === 'data') stepToa(session, direction(which));
      else if (focus.view === 'solution') session.solution.stepCursor(direction(which));
      else if (focus.view === 'search' && focus.section) {
        focus.showGap(focus.section.cursorGap + direction(which));
      }
    },
  },
  {
    keys: ['a', 'x', 'u'],
    does: 'Accept, reject, or mark as unsure',
    act({ focus, solution }, which) {
      const candidate = focus.view === 'solution' ? solution.glitch?.candidate : focus.candidate;
      if (focus.view !== 'data') candidate?.judge((['accept', 'reject', 'unsure'] as const)[which]);
    },
  },
  {
    keys: ['f'],
    does: "In Search, force a jump in the cursor's gap, or stop",
    act({ focus: { section, view }, sectionEdits }) {
      if (view !== 'search' || !section?.canJump(section.cursorGap)) return;
      const gap = section.datesOf(section.cursorGap);
      sectionEdits.setJumpRule(
        section,
        gap,
        jumpRuleIn(section.setUp, gap) === 'forced' ? 'search' : 'forced',
      );
    },
  },
  {
    keys: ['t', 'T'],
    does: 'In Solution, add or remove a turn',
    act: ({ focus, solutionEdits }, which) =>
      focus.view === 'solution' && solutionEdits.addTurns(direction(which)),
  },
  {
    keys: ['g'],
    does: 'In Solution, add or delete a glitch',
    act: ({ focus, solutionEdits }) => focus.view === 'solution' && solutionEdits.toggleGlitch(),
  },
  {
    keys: ['b'],
    does: 'In Solution, break or join the connection',
    act: ({ focus, solutionEdits }) => focus.view === 'solution' && solutionEdits.toggleBreak(),
  },
  {
    keys: ['d'],
    does: 'Mask the ToA under the pointer, or the picked one',
    act({ focus: { hoveredToas, pickedToa, view }, toas }) {
      const picked = view === 'data' && pickedToa !== null ? [pickedToa] : [];
      toas.toggleMasks(hoveredToas.length > 0 ? hoveredToas : picked);
    },
  },
  {
    keys: ['z'],
    does: 'Zoom to the cursor',
    act: (session) =>
      session.focus.view === 'search'
        ? session.focus.section?.zoomToCursor(CURSOR_ZOOM_GAPS)
        : session.focus.viewport?.zoomBy(ZOOM_STEP ** 3, cursorMjd(session)),
  },
  {
    keys: ['-', '+', '='],
    caps: ['+', '−'],
    does: 'Zoom in or out',
    act: (session, which) =>
      session.focus.viewport?.zoomBy(ZOOM_STEP ** -direction(which), cursorMjd(session)),
  },
  { keys: ['r'], does: 'Reset the zoom', act: ({ focus }) => focus.zoom?.reset() },
  {
    keys: ['Escape'],
    caps: ['Esc'],
    does: 'Leave a field, or cancel what is running',
    act(session) {
      if (session.focus.isDraggingJump) session.focus.isDraggingJump = false;
      else session.cancel();
    },
  },
  {
    keys: ['[', ']'],
    does: 'Hide or show the left or right pane',
    act(_, which, preferences) {
      const pane = which === 0 ? 'showsSidebar' : 'showsInspector';
      preferences[pane] = !preferences[pane];
    },
  },
];

/** A list keeps only its arrows, or `p` after choosing from it would choose "polynomial". */
function belongsToField({ target, key }: KeyboardEvent): boolean {
  if (target instanceof HTMLSelectElement) return key.length > 1;
  return target instanceof Element && target.matches('input:not([type=checkbox]), textarea');
}

/** Whether undo belongs to a field: one whose text has been changed and not yet entered. */
let typedIn: EventTarget | null = null;

export function noteTyping({ type, target }: Event): void {
  const isHeld =
    target instanceof Element && target.matches('input:not([type]), [type=text], dialog textarea');
  typedIn = type === 'input' && isHeld ? target : null;
}

export function obeyCommand(workbench: Workbench, command: Command): void {
  if ((command === 'undo' || command === 'redo') && typedIn === document.activeElement) {
    document.execCommand(command);
  } else void workbench.obey(command);
}

function commandFor({ key, shiftKey }: KeyboardEvent): Command | undefined {
  const pressed =
    key === 'y' ? COMMANDS.redo.key : `${shiftKey ? 'Shift+' : ''}${key.toUpperCase()}`;
  const commands = Object.entries<{ label: string; key?: string }>(COMMANDS);
  return commands.find(([, command]) => command.key === pressed)?.[0] as Command | undefined;
}

export function obeyKey(workbench: Workbench, event: KeyboardEvent): void {
  const { messages, projects, preferences } = workbench;
  const { key } = event;
  if (event.defaultPrevented || messages.dialog || messages.question) return;
  if (key === 'Escape' && document.querySelector(':popover-open')) return;
  // AltGr, which some keyboards need for brackets, comes as Ctrl and Alt together.
  if ((event.ctrlKey || event.metaKey) && !event.altKey) {
    const command = commandFor(event);
    if (!command) return;
    obeyCommand(workbench, command);
  } else if (belongsToField(event)) {
    if (key === 'Escape') (event.target as HTMLElement).blur();
    return;
  } else if (key === '?') messages.dialog = 'keys';
  else {
    const shortcut = SHORTCUTS.find(({ keys }) => keys.includes(key));
    if (!shortcut || !projects.session) return;
    // Keys must not edit a project that is out of sight.
    if (viewNamed(workbench.view)?.standsAlone && !/[\d[\]]/.test(key)) return;
    shortcut.act(projects.session, shortcut.keys.indexOf(key), preferences);
  }
  event.preventDefault();
}
