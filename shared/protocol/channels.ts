import * as z from 'zod/mini';
import type { Progress } from '../base/progress';
import type { TimSource } from '../formats/tim-source';
import { projectSchema, type Project } from '../project/schema';
import type { Listing } from '../survey/pairs';
import { PUBLISHED_NAME, type Download } from '../timing/published';
import type { PulsarFiles } from '../timing/pulsar';
import { jobCallSchema } from './job-schemas';
import type { Outcome } from './messages';
import { settingsChangeSchema, type Settings } from './settings';

/** A file that the user chose. The window names it by `id`, and never by a path. */
export interface KnownFile {
  id: number;
  name: string;
  folder: string;
}

/** A folder that the user chose. The window names it by `id`, and a pair by its place. */
export interface ListedFolder extends Listing {
  id: number;
  name: string;
}

/** What the user picked or dropped: one project, or any number of other files. */
export type Chosen = { project: Project; file: KnownFile | null } | { files: TimSource[] };

/** Work that was never saved, left by a crash. */
export interface Unsaved {
  name: string;
  unixMs: number;
}

/** What the window learns as it starts. */
export interface Launch {
  version: string;
  /** The machine's cores, and the clock folder that $TEMPO2 gives. */
  machineCores: number;
  defaultClockDir: string | null;
  settings: Settings;
  example: boolean;
  unsaved: Unsaved | null;
}

const EXPORT_ENDINGS = ['svg', 'png', 'csv', 'tex', 'par', 'tim', 'html', 'json'] as const;
export type ExportEnding = (typeof EXPORT_ENDINGS)[number];

/** A suggestion for a save dialog, with nothing in it that could name a folder. */
const stem = z.string().check(z.regex(/^[\p{L}\p{N}_+][\p{L}\p{N}_+\-. ]{0,150}$/u));
const fileId = z.nullable(z.int());

/** Any name, made fit for `stem`. */
export function fileStem(name: string): string {
  return name.replace(/^[-. ]|[^\p{L}\p{N}_+\-. ]/gu, '_').slice(0, 70) || 'pulsar';
}

/** Every call from the window to the main process, with the shape that its argument must have. */
export const CALL_SCHEMAS = {
  launch: z.null(),
  /** The files named on the command line. */
  launchFiles: z.null(),
  chooseFiles: z.enum(['any', 'tim', 'sections']),
  /** The preload alone makes this call, from files that the user dropped. */
  readDropped: z.array(z.string()),
  recentFiles: z.null(),
  readKnown: z.int(),
  /** With no file, a dialog asks for one. */
  saveProject: z.strictObject({ project: projectSchema, stem, fileId }),
  /** Keeps a copy against a crash. Null, when nothing is unsaved, removes it. */
  autosave: z.nullable(z.strictObject({ project: projectSchema, stem, fileId })),
  recoverUnsaved: z.null(),
  discardUnsaved: z.null(),
  /** While this is true, closing the window is left to the page, which asks first. */
  setEdited: z.boolean(),
  closeWindow: z.null(),
  exportFile: z.strictObject({
    stem,
    ending: z.enum(EXPORT_ENDINGS),
    content: z.union([z.string(), z.instanceof(Uint8Array)]),
  }),
  changeSettings: settingsChangeSchema,
  choosePath: z.enum(['clockDir', 'ephemeris', 'catalogue']),
  /** The window names files, and the main process alone knows their addresses. */
  download: z.array(z.string().check(z.regex(PUBLISHED_NAME))).check(z.maxLength(100)),
  chooseSurvey: z.null(),
  relistSurvey: z.int(),
  readSurveyPair: z.strictObject({ id: z.int(), index: z.int() }),
  runJob: jobCallSchema,
  cancelJob: z.int(),
};

export type CallName = keyof typeof CALL_SCHEMAS;
export type CallArgument<N extends CallName> = z.infer<(typeof CALL_SCHEMAS)[N]>;

/** A dialog that the user cancels gives no files, or null. */
export interface CallResults {
  launch: Launch;
  launchFiles: Chosen;
  chooseFiles: Chosen;
  readDropped: Chosen;
  recentFiles: KnownFile[];
  readKnown: Chosen;
  saveProject: KnownFile | null;
  autosave: unknown;
  recoverUnsaved: Chosen;
  discardUnsaved: unknown;
  setEdited: unknown;
  closeWindow: unknown;
  /** The name that it was given. */
  exportFile: string | null;
  changeSettings: Settings;
  choosePath: Settings;
  download: Download[];
  chooseSurvey: ListedFolder | null;
  relistSurvey: ListedFolder;
  readSurveyPair: PulsarFiles;
  runJob: unknown;
  cancelJob: unknown;
}

/** A host's answers to calls. */
export type CallHandlers<Names extends CallName = CallName> = {
  [N in Names]: (argument: CallArgument<N>) => CallResults[N] | Promise<CallResults[N]>;
};

/** What the menus and their keys can ask for. A key is pressed with Ctrl, or ⌘ on a Mac. */
export const COMMANDS = {
  new: { label: 'New Project', key: 'N' },
  open: { label: 'Open…', key: 'O' },
  example: { label: 'Open the Example' },
  survey: { label: 'Survey a Folder…' },
  addToas: { label: 'Add ToAs…' },
  importSections: { label: 'Import Sections…' },
  save: { label: 'Save', key: 'S' },
  saveAs: { label: 'Save As…', key: 'Shift+S' },
  exportReport: { label: 'Export Report…', key: 'E' },
  settings: { label: 'Settings…', key: ',' },
  undo: { label: 'Undo', key: 'Z' },
  redo: { label: 'Redo', key: 'Shift+Z' },
  keys: { label: 'Keys and Mouse' },
  close: { label: 'Close' },
} satisfies Record<string, { label: string; key?: string }>;

export type Command = keyof typeof COMMANDS;

/** What the user asks for from outside the page. */
export type HostEvent = { type: 'command'; command: Command } | { type: 'open'; fileId: number };
export type WindowEvent = HostEvent | { type: 'progress'; id: number; progress: Progress };

/**
 * Electron copies plain objects between the preload and the page field by field, which takes a
 * third of a second for a plan of 5,000 ToAs. It clones a Set whole, so a value travels in one.
 */
export type Parcel<T> = Set<T>;

/** What the preload gives the window. `File` is the DOM's, which the engine does not know. */
export interface Bridge<File> {
  call<N extends Exclude<CallName, 'readDropped'>>(
    name: N,
    argument: Parcel<CallArgument<N>>,
  ): Promise<Parcel<Outcome<CallResults[N]>>>;
  readDropped(files: File[]): Promise<Outcome<Chosen>>;
  listen(listener: (event: WindowEvent) => void): void;
}
