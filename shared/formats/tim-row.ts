import { fromDecimal } from '../base/double-double';
import { InputError, quoted, type Place } from '../base/input-error';
import { addSeconds, DAY_SECONDS, mjdFromDoubleDouble, type Mjd } from '../time/mjd';
import { checkedDecimal, isDecimal, parseNumber } from './text';
import {
  alignedFields,
  EXPONENT_MJD,
  itoaFields,
  looksLikeMjd,
  PLAIN_MJD,
  shiftedFields,
  type Fields,
} from './tim-columns';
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

function tempo2Fields(words: string[], place: Place, flags: FlagReader): Fields {
  const [name, freq, mjd, error, site] = words;
  return { name, freq, mjd, error, site, flags: flags.read(words.slice(5), place) };
}

/** The fields of a row in one of tempo's formats. Null if it is in tempo2's, or in none. */
function fixedFields(line: string, words: string[], format1: boolean): Fields | null {
  const itoa = itoaFields(line);
  if (itoa) return itoa;
  if (looksLikeToa(words) && words.length > 4) {
    // No row of tempo's has a flag, or anything but a number for its fifth word.
    if (!isDecimal(words[4]) || isFlagName(words[5])) return null;
    if (words.length === 5 && !words[4].includes('.')) return null;
  }
  // Under FORMAT 1 a row that has lost a word must not pass for a shifted one.
  return (format1 ? null : shiftedFields(line, words)) ?? alignedFields(line);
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

const NUMBER_LIKE = /^[+-]?(\.?\d|nan$|inf$|\*+$)/i;

/** Whether they have enough of that shape to be a ToA, though perhaps a broken one. */
export function resemblesToa(words: string[]): boolean {
  const comment = words.findIndex((word) => word.startsWith('#'));
  const [, freq = '', mjd = '', error = '', site, flag] =
    comment < 0 ? words : words.slice(0, comment);
  const numbers = [freq, mjd, error].filter((word) => NUMBER_LIKE.test(word)).length;
  if (isFlagName(freq)) return false;
  if (isFlagName(flag)) return numbers > 0;
  // A command's remark may have a number in it, as in "EFAC 2 since 2019".
  const hasDate = NUMBER_LIKE.test(mjd) && (error !== '' || /^(\d{5}|nan)/i.test(mjd));
  return numbers >= 2 && (hasDate || (site !== undefined && flag === undefined));
}

/** Reads a ToA in any format. As in tempo and PINT they may be mixed, and FORMAT 1 may be missing. */
export function parseTimRow(
  line: string,
  words: string[],
  format1: boolean,
  place: Place,
  flags = new FlagReader(),
): TimRow & Pick<Fields, 'warning'> & { isDeleted: boolean } {
  const fixed = fixedFields(line, words, format1);
  // tempo2 lists a row that is marked with an I, and does not fit it.
  const isDeleted = !fixed && words[0] === 'I' && looksLikeToa(words.slice(1));
  if (isDeleted) words = words.slice(1);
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
    warning: fields.warning,
    isDeleted,
  };
}
