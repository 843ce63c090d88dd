import { InputError, quoted, type Place } from '../base/input-error';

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

function decode(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  if (order) return new TextDecoder(order).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Only comments and names stray outside ASCII, so a wrong code page changes no number.
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** Reads UTF-8, UTF-16 or Latin-1, with or without a byte-order mark. */
export function decodeTextFile(name: string, bytes: Uint8Array): TextFile {
  const text = decode(bytes);
  if (text.includes('\0')) throw new InputError('this is a binary file, not text', { file: name });
  return { name, text };
}

/** The lines of a file, rid of what word processors and old editors put in. */
export function linesOf(text: string): string[] {
  return (
    text
      // eslint-disable-next-line no-control-regex -- DOS editors end a file with Ctrl-Z
      .replace(/[\ufeff\u200b\x1a]/g, '')
      .replace(/[\u2212\u2010-\u2013]/g, '-')
      .replace(/[\u00a0\u202f]/g, ' ')
      .split(/\r*\n|\r/)
  );
}

export function wordsOf(line: string): string[] {
  const trimmed = line.trim();
  return trimmed === '' ? [] : trimmed.split(/\s+/);
}

/** The words of a line up to a `#` comment. */
export function wordsBeforeComment(line: string): string[] {
  return wordsOf(line.replace(/(^|\s)#.*/, ''));
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;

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
