// tempo, tempo2 and PINT mean different things by the same par file, and each leaves its signs in one.
export type Writer = 'tempo' | 'tempo2' | 'PINT';

const PINT_HEADING = /^[^\S\r\n]*[#C][^\S\r\n]*(PINT_version|Format:\s*pint)/im;
/** Keys that only one of them writes. */
const OWN_KEYS: [Writer, RegExp][] = [
  ['tempo2', /^EPHVER$/],
  ['tempo', /^(JUMP_\d+|NDDM|SOLARN0)$/],
  ['PINT', /^PHOFF$/],
];

/** `keys` are in upper case, with no alias resolved. */
export function writerOf(text: string, keys: readonly string[]): Writer | null {
  if (PINT_HEADING.test(text)) return 'PINT';
  return OWN_KEYS.find(([, own]) => keys.some((key) => own.test(key)))?.[0] ?? null;
}
