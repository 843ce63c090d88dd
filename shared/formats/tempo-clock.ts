// tempo's time_*.dat: on each row an MJD, two readings in µs, a site's letter and perhaps an f.
import { InputError, quoted, type Place } from '../base/input-error';
import { MOST_DAYS_BACK, type ClockTable } from '../time/clock-table';
import { LIMITS } from './limits';
import { isDecimal, parseNumber, placedLines, wordsOf, type TextFile } from './text';

interface Row {
  mjd: number;
  seconds: number;
  site: string;
  /** Its value holds around its date, and is not interpolated. */
  isFixed: boolean;
}

/** Arecibo's early readings include the travel time of a Loran signal. */
const LORAN_DELAY_US = 818.8;
/** A last row at this date only keeps tempo from complaining. */
const PLACEHOLDER_MJD = 99999;

export const tempoClockName = (fileName: string): string | undefined =>
  /(?:^|\/)time_(\w+)\.dat$/i.exec(fileName)?.[1];

/** In its columns, where a reading may be blank, or else parted by spaces. */
function fieldsOf(line: string): string[] {
  const words = wordsOf(line);
  if (/^offset$/i.test(words[0])) return [words[2], '0', words[3], words[1], words[4]];
  const numbers = [line.slice(0, 9), line.slice(9, 21), line.slice(21, 33)].map(
    (field) => field.trim() || '0',
  );
  const isAligned = /^[^\t]{33} \S(\s|$)/.test(line) && numbers.every(isDecimal);
  return isAligned ? [...numbers, ...wordsOf(line.slice(33))] : words;
}

function rowOn(line: string, place: Place): Row | null {
  if (/^\s*(#|MJD|=====|$)/i.test(line)) return null;
  const [date, first, second, site, mark = ''] = fieldsOf(line);
  const mjd = parseNumber(date, 'the MJD', place);
  const [ownUs, referenceUs] = [first, second].map((word) =>
    parseNumber(word, 'the clock offset', place),
  );
  if (!site) throw new InputError('the row has no site; was the file cut short?', place);
  const seconds = 1e-6 * (referenceUs - ownUs + (ownUs > 800 ? LORAN_DELAY_US : 0));
  return { mjd, seconds, site: site.toLowerCase(), isFixed: /^f(ixed)?$/i.test(mark) };
}

export function parseTempoClock(file: TextFile): ClockTable {
  const table: ClockTable = { mjds: [], seconds: [] };
  let last: Row | undefined;
  let beforeLastMjd = -Infinity;
  for (const { line, place } of placedLines(file, LIMITS.tableLines)) {
    const row = rowOn(line, place);
    // Green Bank's file opens with rows whose dates are damaged.
    if (!row || row.mjd < 0) continue;
    if (last && row.site !== last.site) {
      throw new InputError(`the site is ${quoted(row.site)}; a file must be for one site`, place);
    }
    if (last && row.mjd < last.mjd) {
      // Real files have runs that overlap, of which the earlier wins. A lone late date would hide good rows.
      if (row.mjd < beforeLastMjd || row.mjd > last.mjd - MOST_DAYS_BACK) continue;
      throw new InputError(`MJD ${row.mjd} follows MJD ${last.mjd}; one is mistyped`, place);
    }
    if (row.mjd >= PLACEHOLDER_MJD && row.seconds !== last?.seconds) continue;
    if (last && (last.isFixed || row.isFixed)) {
      const middle = (last.mjd + row.mjd) / 2;
      table.mjds.push(middle, middle);
      table.seconds.push(last.seconds, row.seconds);
    }
    table.mjds.push(row.mjd);
    table.seconds.push(row.seconds);
    beforeLastMjd = last?.mjd ?? -Infinity;
    last = row;
  }
  if (!last) throw new InputError('the clock file has no rows', { file: file.name });
  return table;
}
