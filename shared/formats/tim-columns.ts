// tempo's three formats of fixed columns: Princeton's, Parkes's and the ITOA's.
import { isDecimal } from './text';
import type { Flag } from './tim-flags';

/** The words of a row, before they are read as numbers. */
export interface Fields {
  name: string;
  freq: string;
  mjd: string;
  error: string;
  site: string;
  flags?: Flag[];
  offset?: string;
  /** Where tempo2 reads the row otherwise than tempo does. */
  warning?: string;
}

export const PLAIN_MJD = /^\d{5}(\.\d*)?$/;
export const EXPONENT_MJD =
  /^\d(\.\d*)?[ed]\+?0*4$|^0?\.\d+[ed]\+?0*5$|^\d{5}(\.\d*)?[ed][+-]?0+$/i;
export const looksLikeMjd = (word = ''): boolean => PLAIN_MJD.test(word) || EXPONENT_MJD.test(word);

/** Princeton's oldest dates count from the start of 1966. */
const MJD_OF_1966 = 39126;
const FIRST_TRUE_MJD = 30000;

/** Columns count from 1, as in tempo's manual. */
function columns(line: string, first: number, last: number): string {
  return line.slice(first - 1, last).trim();
}

const dmFlags = (offset = ''): Flag[] => (offset && Number(offset) !== 0 ? [['dmo', offset]] : []);

/** A scan number may follow the site at once, and a remark may follow the date within its columns. */
export function princetonFields(line: string): Fields | null {
  const [, day, fraction] = /^(\d{1,5})(\.\d*)(\s|$)/.exec(columns(line, 25, 44)) ?? [];
  const freq = columns(line, 16, 24);
  const isAligned = /^\S[\s\d]/.test(line) && columns(line, 30, 31).includes('.');
  if (!isAligned || !day || !isDecimal(freq)) return null;
  const isOld = Number(day) < FIRST_TRUE_MJD;
  return {
    name: columns(line, 2, 15),
    freq,
    mjd: `${Number(day) + (isOld ? MJD_OF_1966 : 0)}${fraction}`,
    error: columns(line, 45, 53).split(' ').at(-1) || '0',
    site: line[0],
    flags: dmFlags(columns(line, 69, 78)),
    warning: isOld
      ? `a date under ${FIRST_TRUE_MJD} counts from 1966, as in tempo and PINT, so ${MJD_OF_1966} is added.`
      : undefined,
  };
}

function parkesFields(line: string): Fields | null {
  if (line[0] !== ' ' || line.length < 80) return null;
  return parkesWords([
    columns(line, 2, 25),
    columns(line, 26, 34),
    columns(line, 35, 55),
    columns(line, 56, 63) || '0',
    columns(line, 64, 71),
    columns(line, 80, 80),
  ]);
}

function parkesWords([name, freq, mjd, offset, error, site]: string[]): Fields | null {
  const fits = isDecimal(freq) && looksLikeMjd(mjd) && isDecimal(offset) && site.length === 1;
  return fits ? { name, freq, mjd, offset, error, site } : null;
}

export function itoaFields(line: string): Fields | null {
  if (line[14] !== '.' || !/^\S{2}.{53} {2}\w\w(\s|$)/.test(line)) return null;
  const [mjd, freq] = [columns(line, 10, 28), columns(line, 35, 45)];
  if (!looksLikeMjd(mjd) || !isDecimal(freq)) return null;
  return {
    name: columns(line, 1, 9),
    freq,
    mjd,
    error: columns(line, 29, 34),
    site: columns(line, 58, 59),
    flags: dmFlags(columns(line, 46, 55)),
    warning:
      "ITOA rows are taken to be on their site's clock, as in tempo2. To tempo they are in UTC.",
  };
}

/** A row whose every field is in its columns. */
export const alignedFields = (line: string): Fields | null =>
  princetonFields(line) ?? parkesFields(line);

/** Columns that an editor has shifted are still unambiguous when no field is missing or extra. */
export function shiftedFields(line: string, words: string[]): Fields | null {
  if (words.length === 6) return isDecimal(words[4]) ? parkesWords(words) : null;
  const [site, freq, mjd, error, dmOffset] = words;
  const isWhole =
    words.length === 4 ||
    (words.length === 5 && dmOffset.includes('.') && isDecimal(error) && !looksLikeMjd(error));
  const fits = isWhole && /^\S\s/.test(line) && isDecimal(freq) && looksLikeMjd(mjd);
  return fits && Number(mjd.replace(/d/i, 'e')) >= FIRST_TRUE_MJD
    ? { name: '', freq, mjd, error, site, flags: dmFlags(dmOffset) }
    : null;
}
