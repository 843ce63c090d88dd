import { formatMjd } from '../time/mjd';
import { linesOf, wordsOf } from './text';
import { parseTim } from './tim';
import { looksLikeToa, type TimRow } from './tim-row';
import type { TimSource } from './tim-source';

export interface FlatRow extends Omit<TimRow, 'offsetTurns'> {
  /** How many JUMP commands stand above it. */
  jumps: number;
  commentedOut: boolean;
}

/**
 * tempo2 takes a row that begins with C or I for a comment or a deleted ToA. PINT takes one that
 * begins with any command's letters for that command, and a one-letter name for a site code.
 */
const MISREAD_NAME =
  /^([CI#]|.?$|DITHER|EFAC|EMAX|EMAP|EMIN|END|EQUAD|FMAX|FMIN|FORMAT|JUMP|MODE|NOSKIP|PHA|SEARCH|SIGMA|SIM|SKIP|TIME|TRACK|ZAWGT)/i;

/** The reader counts PHASE turns but not JUMPs, so it is shown each JUMP as one turn. */
function withJumpsAsTurns(source: TimSource): TimSource {
  const lines = linesOf(source.text).map((line) => {
    const command = /^\s*(JUMP|PHASE)(\s|$)/i.exec(line)?.[1].toUpperCase();
    if (!command || looksLikeToa(wordsOf(line))) return line;
    return command === 'JUMP' ? 'PHASE 1' : '';
  });
  const includes = source.includes.map((include) =>
    'source' in include ? { ...include, source: withJumpsAsTurns(include.source) } : include,
  );
  return { ...source, text: lines.join('\n'), includes };
}

/**
 * A tim file and its includes as one list, with TIME, EFAC and the like worked into the rows. PHASE
 * commands are left out: whoever writes the rows gives them pulse numbers.
 */
export function flattenTim(source: TimSource): (FlatRow & Pick<TimRow, 'offsetTurns'>)[] {
  const { toas } = parseTim(withJumpsAsTurns(source));
  return toas.map((toa) => ({ ...toa, jumps: toa.addedTurns, commentedOut: toa.excluded }));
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
  const lines = ['FORMAT 1', 'MODE 1'];
  let jumps = 0;
  for (const row of rows) {
    for (; jumps < row.jumps; jumps++) lines.push('JUMP');
    lines.push(rowText(row));
  }
  if (jumps % 2 === 1) lines.push('JUMP');
  return `${lines.join('\n')}\n`;
}
