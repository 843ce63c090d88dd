import * as z from 'zod/mini';
import type { Progress } from '../base/progress';
import type { TimSource } from '../formats/tim-source';
import type { Outcome } from './messages';
import { settingsChangeSchema, type Settings } from './settings';

/** What the window learns as it starts. */
export interface Launch {
  version: string;
  /** The machine's cores, and the clock folder that $TEMPO2 gives. */
  machineCores: number;
  defaultClockDir: string | null;
  settings: Settings;
  example: boolean;
}

/** Every call from the window to the main process, with the shape that its argument must have. */
export const CALL_SCHEMAS = {
  launch: z.null(),
  /** The files named on the command line. */
  launchFiles: z.null(),
  chooseFiles: z.null(),
  /** The preload alone makes this call, from files that the user dropped. */
  readDropped: z.array(z.string()),
  changeSettings: settingsChangeSchema,
  choosePath: z.enum(['clockDir', 'ephemeris']),
  runJob: z.object({
    id: z.int(),
    name: z.enum(['load', 'search', 'joint']),
    request: z.record(z.string(), z.unknown()),
  }),
  cancelJob: z.int(),
};

export type CallName = keyof typeof CALL_SCHEMAS;
export type CallArgument<N extends CallName> = z.infer<(typeof CALL_SCHEMAS)[N]>;

export interface CallResults {
  launch: Launch;
  launchFiles: TimSource[];
  chooseFiles: TimSource[];
  readDropped: TimSource[];
  changeSettings: Settings;
  choosePath: Settings;
  runJob: unknown;
  cancelJob: null;
}

export type MenuCommand = 'open' | 'example' | 'settings' | 'keys';

export type WindowEvent =
  { type: 'progress'; id: number; progress: Progress } | { type: 'menu'; command: MenuCommand };

/** What the preload gives the window. `File` is the DOM's, which the engine does not know. */
export interface Bridge<File> {
  call<N extends Exclude<CallName, 'readDropped'>>(
    name: N,
    argument: CallArgument<N>,
  ): Promise<Outcome<CallResults[N]>>;
  readDropped(files: File[]): Promise<Outcome<TimSource[]>>;
  listen(listener: (event: WindowEvent) => void): void;
}
