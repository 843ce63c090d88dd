import { formatMjd } from '../time/mjd';
import { parseTim } from './tim';
import type { TimRow } from './tim-row';
import type { TimSource } from './tim-source';

export interface FlatRow extends Omit<TimRow, 'offsetTurns'> {
  commentedOut: boolean;
}

/**
 * tempo2 takes a row that begins with C or I for a comment or a deleted ToA. PINT takes one that
 * begins with any command's letters for that command, and a one-letter name for a site code.
 */
const MISREAD_NAME =
  /^([CI#]|.?$|DITHER|EFAC|EMAX|EMAP|EMIN|END|EQUAD|FMAX|FMIN|FORMAT|JUMP|MODE|NOSKIP|PHA|SEARCH|SIGMA|SIM|SKIP|TIME|TRACK|ZAWGT)/i;

/**
 * A tim file and its includes as one list, with TIME, JUMP and the like worked into the rows. PHASE
 * commands are left out: whoever writes the rows gives them pulse numbers.
 */
export function flattenTim(source: TimSource): (FlatRow & Pick<TimRow, 'offsetTurns'>)[] {
  return parseTim(source).toas.map((toa) => ({ ...toa, commentedOut: toa.excluded }));
}

function rowText({ name, freqMhz, mjd, errorUs, site, flags, commentedOut }: FlatRow): string {
  const word = name.replace(/\s+/g, '_') || 'unnamed';
  const fields = [
    MISREAD_NAME.test(word) ? `_${word}` : word,
    freqMhz,
    formatMjd(mjd),
    Number(errorUs.toPrecision(10)),
    site,
    // Both programs read flags in pairs.
    ...flags.map(([flag, value]) => `-${flag} ${value || 'true'}`),
  ];
  return `${commentedOut ? 'C ' : ''}${fields.join(' ')}`;
}

/** One file in tempo2's format. */
export function timText(rows: readonly FlatRow[]): string {
  return `FORMAT 1\nMODE 1\n${rows.map(rowText).join('\n')}\n`;
}
