import { fromDecimal } from '../base/double-double';
import { InputError, quoted, type Place } from '../base/input-error';
import { addSeconds, DAY_SECONDS, mjdFromDoubleDouble, type Mjd } from '../time/mjd';
import { checkedDecimal, isDecimal, parseNumber } from './text';
import { FlagReader, isFlagName, type Flag } from './tim-flags';

/** One ToA as it is written, before any command acts on it. */
export interface TimRow {
  name: string;
  /** 0 means infinite. */
  freqMhz: number;
  mjd: Mjd;
  errorUs: number;
  site: string;
  flags: Flag[];
  /** The Parkes format's phase offset. */
  offsetTurns: number;
}

interface Fields {
  name: string;
  freq: string;
  mjd: string;
  error: string;
  site: string;
  flags?: Flag[];
  offset?: string;
}

/** Columns count from 1, as in tempo's manual. */
function columns(line: string, first: number, last: number): string {
  return line.slice(first - 1, last).trim();
}

const PLAIN_MJD = /^\d{5}(\.\d*)?$/;
const EXPONENT_MJD = /^\d(\.\d*)?[ed]\+?0*4$|^0?\.\d+[ed]\+?0*5$|^\d{5}(\.\d*)?[ed][+-]?0+$/i;
const looksLikeMjd = (word = ''): boolean => PLAIN_MJD.test(word) || EXPONENT_MJD.test(word);

function tempo2Fields(words: string[], place: Place, flags: FlagReader): Fields {
  const [name, freq, mjd, error, site] = words;
  return { name, freq, mjd, error, site, flags: flags.read(words.slice(5), place) };
}

/** No fixed-column row has a flag, or anything but a number for its fifth word. */
function isSurelyTempo2(words: string[]): boolean {
  return looksLikeToa(words) && words.length > 4 && (!isDecimal(words[4]) || isFlagName(words[5]));
}

function princetonFields(line: string, words: string[]): Fields | null {
  if (!/^\S\s/.test(line)) return null;
  const fixed = [columns(line, 16, 24), columns(line, 25, 44), columns(line, 45, 53)];
  // Columns that an editor has shifted are still unambiguous when the row has no name.
  const loose = words.length === 4 || (words.length === 5 && words[4].includes('.'));
  const [freq, mjd, error, dmOffset] = loose ? words.slice(1) : [...fixed, columns(line, 69, 78)];
  if (!isDecimal(freq) || !looksLikeMjd(mjd)) return null;
  const flags: Flag[] = dmOffset ? [['dmo', dmOffset]] : [];
  return { name: loose ? '' : columns(line, 3, 15), freq, mjd, error, site: line[0], flags };
}

function parkesFields(line: string, words: string[]): Fields | null {
  const loose = words.length === 6 && isDecimal(words[4]) && words[5].length === 1;
  if (!loose && (line[0] !== ' ' || line.length < 80)) return null;
  const fixed = [2, 26, 35, 56, 64, 80];
  const ends = [25, 34, 55, 63, 71, 80];
  const [name, freq, mjd, offset, error, site] = loose
    ? words
    : fixed.map((first, i) => columns(line, first, ends[i]));
  const fits = isDecimal(freq) && looksLikeMjd(mjd) && isDecimal(offset) && site !== '';
  return fits ? { name, freq, mjd, offset, error, site } : null;
}

function parseMjd(word: string, place: Place): Mjd {
  if (!PLAIN_MJD.test(word)) {
    const decimal = checkedDecimal(word, 'the MJD', place);
    if (EXPONENT_MJD.test(word)) return mjdFromDoubleDouble(fromDecimal(decimal));
    throw new InputError(`the MJD is ${quoted(word)}; write it as 57000.123456789`, place);
  }
  const day = Number(word.slice(0, 5));
  return addSeconds({ day, seconds: 0 }, Number(`0${word.slice(5)}`) * DAY_SECONDS);
}

/** Whether these words have the shape of a tempo2 ToA. */
export function looksLikeToa(words: string[]): boolean {
  return words.length >= 4 && isDecimal(words[1]) && looksLikeMjd(words[2]);
}

/**
 * Reads a ToA. Under FORMAT 1 it must be in tempo2's format. Otherwise Princeton and Parkes columns
 * are tried first, and then tempo2's format, since that line is often forgotten.
 */
export function parseTimRow(
  line: string,
  words: string[],
  format1: boolean,
  place: Place,
  flags = new FlagReader(),
): TimRow {
  const tempo2 = format1 || isSurelyTempo2(words);
  const fixed = tempo2 ? null : (princetonFields(line, words) ?? parkesFields(line, words));
  if (!fixed && words.length < 5) {
    const expected = 'a command nor a ToA (name, MHz, MJD, error in µs, site)';
    throw new InputError(`${quoted(line.trim())} is neither ${expected}`, place);
  }
  const fields = fixed ?? tempo2Fields(words, place, flags);
  const freqMhz = parseNumber(fields.freq, 'the frequency', place);
  if (freqMhz < 0) throw new InputError(`the frequency is negative (${fields.freq} MHz)`, place);
  return {
    name: fields.name,
    freqMhz,
    mjd: parseMjd(fields.mjd, place),
    errorUs: parseNumber(fields.error, 'the ToA error', place),
    site: fields.site,
    flags: fields.flags ?? [],
    offsetTurns: fields.offset ? parseNumber(fields.offset, 'the phase offset', place) : 0,
  };
}
