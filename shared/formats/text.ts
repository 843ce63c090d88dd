import { InputError, quoted, type Place } from '../base/input-error';
import { grouped } from '../base/wording';
import { LIMITS } from './limits';

export interface TextFile {
  /** The name that messages use. */
  name: string;
  text: string;
}

function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | null {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return 'utf-16be';
  return null;
}

const startsWith = (bytes: Uint8Array, mark: number[]): boolean =>
  mark.every((byte, i) => bytes[i] === byte);

const UTF8_MARK = [0xef, 0xbb, 0xbf];
/** Of gzip and of zip, which spreadsheets and word processors use too. */
const ARCHIVE_MARKS = [
  [0x1f, 0x8b],
  [0x50, 0x4b, 3, 4],
];

function decode(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  if (order) return new TextDecoder(order).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Only comments and names stray outside ASCII, so a wrong code page changes no number.
    return new TextDecoder('windows-1252').decode(
      bytes.subarray(startsWith(bytes, UTF8_MARK) ? UTF8_MARK.length : 0),
    );
  }
}

/** Refuses a file that is too large to be read as text. A host can ask before it reads. */
export function checkTextSize(name: string, byteCount: number): void {
  if (byteCount > LIMITS.textBytes) {
    throw new InputError(`the file is over ${LIMITS.textBytes / 1e6} MB`, { file: name });
  }
}

/** Reads UTF-8, UTF-16 or Latin-1, with or without a byte-order mark. */
export function decodeTextFile(name: string, bytes: Uint8Array): TextFile {
  checkTextSize(name, bytes.length);
  if (ARCHIVE_MARKS.some((mark) => startsWith(bytes, mark))) {
    throw new InputError('this file is compressed; unpack it or save it as text', { file: name });
  }
  const text = decode(bytes);
  if (text.includes('\0')) throw new InputError('this is a binary file, not text', { file: name });
  return { name, text };
}

/** Takes out what word processors and old editors put in. */
function tidied(text: string): string {
  if (!/[^\t\r\n -~]/.test(text)) return text;
  return (
    text
      // eslint-disable-next-line no-control-regex -- DOS editors end a file with Ctrl-Z
      .replace(/[\ufeff\u200b\x1a]/g, '')
      .replace(/[\u2212\u2010-\u2014]/g, '-')
      .replace(/[^\S\t\r\n ]/g, ' ')
  );
}

/** A file that was converted twice has two CRs before each LF. */
const LINE_END = /\r{0,2}\n|\r/g;

export function linesOf(text: string, maxLines?: number): string[] {
  return tidied(text).split(LINE_END, maxLines);
}

export function tooManyLines(name: string, maxLines: number): InputError {
  return new InputError(`the file has over ${grouped(maxLines)} lines`, { file: name });
}

/** The lines of a file of any size, one at a time and each with its place. */
export function* placedLines(
  { name, text }: TextFile,
  maxLines: number = LIMITS.settingLines,
): Generator<{ line: string; place: Required<Place> }> {
  const lineEnd = new RegExp(LINE_END);
  for (let start = 0, number = 1; start < text.length; number++) {
    const end = lineEnd.exec(text);
    const line = text.slice(start, end?.index);
    start = end ? lineEnd.lastIndex : text.length;
    const place = { file: name, line: number };
    if (number > maxLines) throw tooManyLines(name, maxLines);
    if (line.length > LIMITS.lineCharacters) {
      throw new InputError(`the line has over ${grouped(LIMITS.lineCharacters)} characters`, place);
    }
    yield { line: tidied(line), place };
  }
}

const SPACE = 32;

/** Of a tidied line. A plain scan leaves less garbage than a split does. */
export function wordsOf(line: string): string[] {
  const words: string[] = [];
  for (let end = 0; end < line.length; end++) {
    const start = end;
    while (end < line.length && line.charCodeAt(end) > SPACE) end++;
    if (end > start) words.push(line.slice(start, end));
  }
  return words;
}

/** The words of a line up to a `#` comment. */
export function wordsBeforeComment(line: string): string[] {
  return wordsOf(line.replace(/(^|\s)#.*/, ''));
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

export function isDecimal(word: string | undefined): word is string {
  return word !== undefined && DECIMAL.test(word);
}

/** A finite decimal as JavaScript writes it (Fortran's 1D-5 becomes 1e-5), or an error. */
export function checkedDecimal(word: string | undefined, what: string, place?: Place): string {
  if (!word) throw new InputError(`${what} has no value`, place);
  const decimal = isDecimal(word) ? word.replace(/d/i, 'e') : 'NaN';
  if (Number.isFinite(Number(decimal))) return decimal;
  const hint = /^[+-]?\d+,\d/.test(word) ? ' (write a decimal point, not a comma)' : '';
  throw new InputError(`${what} is ${quoted(word)}, which is not a number${hint}`, place);
}

export function parseNumber(word: string | undefined, what: string, place?: Place): number {
  const value = Number(word);
  return Number.isFinite(value) && isDecimal(word)
    ? value
    : Number(checkedDecimal(word, what, place));
}

/** As in "1.5 e-8", and "1.5 × 10-8" from a paper's table. */
const LOOSE_EXPONENT = /^([ed][+-]?\d|[x×*·]\s?10)/i;

/** The word at a position. Later words are often ignored, so an exponent among them is refused. */
export function numberWord(
  words: readonly string[],
  position: number,
  what: string,
  place?: Place,
): string | undefined {
  if (LOOSE_EXPONENT.test(words.slice(position + 1, position + 3).join(' '))) {
    const written = quoted(words.slice(position, position + 3).join(' '));
    throw new InputError(`${what} is ${written}; write it with no space, as 1.5e-8`, place);
  }
  return words[position];
}
