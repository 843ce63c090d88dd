import { InputError, type Place } from '../base/input-error';
import { extent } from '../base/numbers';
import type { ClockLink } from '../time/clock-chain';
import { MOST_DAYS_BACK, type ClockTable } from '../time/clock-table';
import { DAY_SECONDS } from '../time/mjd';
import { LIMITS } from './limits';
import { parseTempoClock, tempoClockName } from './tempo-clock';
import {
  checkedDecimal,
  isDecimal,
  linesOf,
  numberWord,
  tooManyLines,
  wordsBeforeComment,
  type TextFile,
} from './text';

/** Nearly every row of these long files is like this, and needs no closer look. */
const PLAIN_ROW = /^\s*(\d+(?:\.\d*)?)\s+(-?\d+(?:\.\d*)?(?:e[+-]\d\d)?)(?!\S|\s+[edx×*·])/i;
const CLOCK_NAME = String.raw`((?:UTC|TAI|TT)(?:\(\S+\))?)`;
const HEADER = new RegExp(
  String.raw`^\s*#\s*${CLOCK_NAME}\s+${CLOCK_NAME}(?:\s+(\S+))?(\s|$)`,
  'i',
);

/** Where tempo's file and tempo2's both cover a ToA, tempo2's is used. */
const TEMPO_COST = 1000;

export const isClockFile = (path: string): boolean =>
  /\.clk$/i.test(path) || tempoClockName(path) !== undefined;

/**
 * The two clocks that a tempo2 clock file joins, from a first line such as "# UTC(PKS) UTC(GPS)".
 * A file that lost that line is known by a name such as pks2gps.clk, and so is tempo's time_pks.dat.
 */
export function parseClockHeader(file: TextFile): ClockLink | null {
  // The letters on the rows of tempo's files mean other sites to tempo2, so the name is the safer guide.
  const site = tempoClockName(file.name)?.toUpperCase();
  if (site) return { file: file.name, from: `UTC(${site})`, to: 'UTC(GPS)', cost: TEMPO_COST };
  for (const line of linesOf(file.text)) {
    const [, from, to, cost] = HEADER.exec(line.toUpperCase()) ?? [];
    if (!from) continue;
    // The IPTA's gps2utc.clk says UTC(USNO), and holds the BIPM's offsets from UTC itself.
    const end = from === 'UTC(GPS)' && to === 'UTC(USNO)' ? 'UTC' : to;
    return { file: file.name, from, to: end, cost: isDecimal(cost) ? Number(cost) : 1 };
  }
  const [, from, to] = /^(\w+?)2(GPS|UTC)\.CLK$/.exec(file.name.toUpperCase()) ?? [];
  if (!from) return null;
  return { file: file.name, from: `UTC(${from})`, to: to === 'UTC' ? to : 'UTC(GPS)', cost: 1 };
}

/** A row in the shape of PLAIN_ROW's match, or null for a comment. */
function checkedRow(line: string, place: Place): string[] | null {
  const words = wordsBeforeComment(line.slice(0, LIMITS.lineCharacters));
  if (words.length === 0) return null;
  const seconds = numberWord(words, 1, 'the clock offset', place);
  return [
    line,
    checkedDecimal(words[0], 'the MJD', place),
    checkedDecimal(seconds, 'the clock offset', place),
  ];
}

/** The line of the latest row before a date, found without reading the rest of each row. */
function lineBefore(lines: string[], wantedMjd: number): number {
  let found = 0;
  for (let index = 0, latestMjd = -Infinity; index < lines.length; index++) {
    let mjd = parseFloat(lines[index]);
    // parseFloat stops at a D exponent.
    if (mjd < 10) mjd = parseFloat(lines[index].replace(/d/i, 'e'));
    if (mjd >= wantedMjd) break;
    if (!(mjd >= latestMjd)) continue;
    latestMjd = mjd;
    found = index;
  }
  return found;
}

/**
 * A download that stopped early ends in mid-row. Cut in its exponent, a microsecond would read as a
 * second, so a last row with no line end must have as long an exponent as the one before it, or be
 * too small for a mantissa.
 */
function checkEnding(file: string, lines: string[]): void {
  const place = { file, line: lines.length };
  const [before, last] = [2, 1].map((back) =>
    wordsBeforeComment((lines.at(-back) ?? '').slice(0, LIMITS.lineCharacters)),
  );
  if (!isDecimal(last[0])) return;
  const exponentDigits = (word = ''): number => /\d[ed][+-]?(\d+)$/i.exec(word)?.[1].length ?? 0;
  const lostExponent = isDecimal(before[0]) && exponentDigits(last[1]) < exponentDigits(before[1]);
  const isSmall = /^[+-]?0?(\.0\d*|\.)?$/.test(last[1]) || Number(last[1]) === 0;
  if (!isDecimal(last[1]) || (lostExponent && !isSmall)) {
    throw new InputError('the clock file stops in the middle of a row; it was cut short', place);
  }
}

/**
 * The rows of "MJD seconds" that bear on a range of dates. Where a row goes a little back in time
 * the earlier rows win, as in tempo2.
 */
export function parseClockTable(
  file: TextFile,
  [firstMjd, lastMjd] = [-Infinity, Infinity],
): ClockTable {
  if (tempoClockName(file.name)) return parseTempoClock(file);
  const table: ClockTable = { mjds: [], seconds: [] };
  let latestMjd = -Infinity;
  let overruledSeconds: number | null = null;
  const push = (mjd: number, seconds: number): void => {
    table.mjds.push(mjd);
    table.seconds.push(seconds);
  };
  const lines = linesOf(file.text, LIMITS.tableLines + 1);
  if (lines.length > LIMITS.tableLines) throw tooManyLines(file.name, LIMITS.tableLines);
  checkEnding(file.name, lines);
  for (let index = lineBefore(lines, firstMjd); index < lines.length; index++) {
    const row =
      PLAIN_ROW.exec(lines[index]) ??
      checkedRow(lines[index], { file: file.name, line: index + 1 });
    if (!row) continue;
    const mjd = Number(row[1]);
    const seconds = Number(row[2]);
    if (mjd < latestMjd - MOST_DAYS_BACK) {
      const place = { file: file.name, line: index + 1 };
      throw new InputError(`MJD ${mjd} follows MJD ${latestMjd}; one is mistyped`, place);
    }
    // One row more than is needed shows whether the last one's date can be believed.
    if (latestMjd > lastMjd) break;
    if (Math.abs(seconds) > DAY_SECONDS) {
      const place = { file: file.name, line: index + 1 };
      throw new InputError(`the clock offset is ${seconds} s, which is over a day`, place);
    }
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
  if (table.mjds.length === 0) {
    throw new InputError('the clock file has no rows', { file: file.name });
  }
  return table;
}

/** An offset under 10 s, in a form that cannot be at fault. */
const SOUND_OFFSET = String.raw`-?\d(?:\.\d*)?(?:[eE](?:-\d\d|\+00))?`;
/** What follows the whole days in a plain row. */
const ROW_END = String.raw`\.\d+ +(?:[-+.\de]+ *|${SOUND_OFFSET}(?: +#.*| *))\r?\n`;
/** Three or more plain rows of one day: the first, that day, and the last. */
const DAY_OF_ROWS = new RegExp(
  String.raw`^( *(\d{5})${ROW_END})(?: *\2${ROW_END}){1,999}( *\2${ROW_END})`,
  'gm',
);
/** A date on one clock is no further than this from the same on another. */
const SLACK_DAYS = 0.01;

/** A table that serves these dates alone. Hourly rows over decades take as long to read as a pulsar to search. */
export function clockTableFor(file: TextFile, mjds: readonly number[]): ClockTable {
  const days = new Set(mjds.flatMap((mjd) => [mjd - SLACK_DAYS, mjd + SLACK_DAYS].map(Math.floor)));
  const text = file.text.replace(DAY_OF_ROWS, (rows, first, day, last) =>
    days.has(Number(day)) ? rows : first + last,
  );
  try {
    return parseClockTable({ ...file, text }, extent(mjds));
  } catch {
    // The whole file gives the error its line.
    return parseClockTable(file, extent(mjds));
  }
}
