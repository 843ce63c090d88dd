import { formatMjd } from '../time/mjd';
import type { ParLine } from './par';
import { linesOf, wordsOf } from './text';
import { parseTim } from './tim';
import { looksLikeToa, type TimRow } from './tim-row';
import type { TimSource } from './tim-source';

export interface FlatRow extends Omit<TimRow, 'offsetTurns'> {
  /** How many JUMP commands stand above it. */
  jumps: number;
  commentedOut: boolean;
}

/** A tim file and its includes as one list, with TIME, EFAC and the like worked into the rows. */
export interface FlatTim {
  rows: (FlatRow & Pick<TimRow, 'offsetTurns'>)[];
  /** The commands that hold for every row and must stay in a tim file. */
  header: string[];
  /** Error scalings by flag, which PINT reads only in a par file. */
  parLines: ParLine[];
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

const isWeighted = ({ text, includes }: TimSource): boolean =>
  /^\s*MODE\s+1\b/im.test(text) ||
  includes.some((include) => 'source' in include && isWeighted(include.source));

/** PHASE commands are left out: whoever writes the rows gives them pulse numbers. */
export function flattenTim(source: TimSource): FlatTim {
  const { toas, parLines } = parseTim(withJumpsAsTurns(source));
  const rows = toas.map((toa) => ({ ...toa, jumps: toa.addedTurns, commentedOut: toa.excluded }));
  const scalings = parLines.filter(({ key }) => key === 'GLOBAL_EFAC');
  const header = scalings.map(({ key, words }) => `${key} ${words[0]}`);
  if (isWeighted(source)) header.unshift('MODE 1');
  return { rows, header, parLines: parLines.filter(({ key }) => key.startsWith('T2')) };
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
export function timText(rows: readonly FlatRow[], header: readonly string[]): string {
  const lines = ['FORMAT 1', ...header];
  let jumps = 0;
  for (const row of rows) {
    for (; jumps < row.jumps; jumps++) lines.push('JUMP');
    lines.push(rowText(row));
  }
  if (jumps % 2 === 1) lines.push('JUMP');
  return `${lines.join('\n')}\n`;
}
