/** Commands that set a number. Like tempo2, each file starts afresh, whatever includes it. */
export const DEFAULT_SETTINGS = {
  EFAC: 1,
  EQUAD: 0,
  SIGMA: 0,
  ESET: 0,
  EFLOOR: 0,
  EMIN: 0,
  EMAX: Infinity,
  FMIN: 0,
  FMAX: Infinity,
  TIME: 0,
};
export type Settings = typeof DEFAULT_SETTINGS;

export const PAR_COMMANDS = ['T2EFAC', 'T2EQUAD', 'GLOBAL_EFAC', 'TRACK'];
export const IDLE_COMMANDS = ['FORMAT', 'MODE', 'NOSKIP', 'PROFILE_DIR', 'TOAS'];
export const UNMODELLED_COMMANDS = ['PHA1', 'PHA2', 'DITHER', 'EMAP', 'SEARCH', 'SIM', 'ZAWGT'];

/** tempo goes by the first four letters. */
const SHORTENED = new Map([
  ...['DITHER', 'EQUAD', 'NOSKIP', 'PHASE', 'SEARCH', 'SIGMA', 'TRACK', 'ZAWGT'].map(
    (name) => [name.slice(0, 4), name] as const,
  ),
  ['TOA', 'TOAS'],
]);

export const commandNamed = (word: string): string => SHORTENED.get(word) ?? word.toUpperCase();

/** What the reader takes from the words after a command. Null if this is no command. */
export function argumentsOf(command: string): 'number' | 'all' | 'none' | null {
  if (Object.hasOwn(DEFAULT_SETTINGS, command) || command === 'PHASE') return 'number';
  if (PAR_COMMANDS.includes(command)) return 'all';
  const bare = [...IDLE_COMMANDS, ...UNMODELLED_COMMANDS, 'JUMP', 'INFO'];
  return bare.includes(command) ? 'none' : null;
}
