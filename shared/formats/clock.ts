import { InputError } from '../base/input-error';
import type { ClockLink } from '../time/clock-chain';
import type { ClockTable } from '../time/clock-table';
import { isDecimal, linesOf, parseNumber, wordsBeforeComment, type TextFile } from './text';

const CLOCK_NAME = String.raw`((?:UTC|TAI|TT)(?:\(\S+\))?)`;
const HEADER = new RegExp(
  String.raw`^\s*#\s*${CLOCK_NAME}\s+${CLOCK_NAME}(?:\s+(\S+))?(\s|$)`,
  'i',
);

/**
 * The two clocks that a tempo2 clock file joins, from a first line such as "# UTC(PKS) UTC(GPS)".
 * A file that lost that line is known by a name such as pks2gps.clk.
 */
export function parseClockHeader(file: TextFile): ClockLink | null {
  for (const line of linesOf(file.text)) {
    const [, from, to, cost] = HEADER.exec(line.toUpperCase()) ?? [];
    if (from) return { file: file.name, from, to, cost: isDecimal(cost) ? Number(cost) : 1 };
  }
  const [, from, to] = /^(\w+?)2(GPS|UTC)\.CLK$/.exec(file.name.toUpperCase()) ?? [];
  if (!from) return null;
  return { file: file.name, from: `UTC(${from})`, to: to === 'UTC' ? to : 'UTC(GPS)', cost: 1 };
}

/** Rows of "MJD seconds". Where a row goes back in time the earlier rows win, as in tempo2. */
export function parseClockTable(file: TextFile): ClockTable {
  const table: ClockTable = { mjds: [], seconds: [] };
  let latestMjd = -Infinity;
  let overruledSeconds: number | null = null;
  const push = (mjd: number, seconds: number): void => {
    table.mjds.push(mjd);
    table.seconds.push(seconds);
  };
  for (const [index, line] of linesOf(file.text).entries()) {
    const words = wordsBeforeComment(line);
    if (words.length === 0) continue;
    const place = { file: file.name, line: index + 1 };
    const mjd = parseNumber(words[0], 'the MJD', place);
    const seconds = parseNumber(words[1], 'the clock offset', place);
    if (mjd < latestMjd) {
      overruledSeconds = seconds;
      continue;
    }
    // The later rows take over where the earlier ones end, with their own value.
    if (overruledSeconds !== null) push(latestMjd, overruledSeconds);
    overruledSeconds = null;
    push(mjd, seconds);
    latestMjd = mjd;
  }
  if (table.mjds.length === 0)
    throw new InputError('the clock file has no rows', { file: file.name });
  return table;
}
