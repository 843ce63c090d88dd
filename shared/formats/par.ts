import { fromDecimal, type DoubleDouble } from '../base/double-double';
import { InputError, located, quoted, type Place } from '../base/input-error';
import { mjdFromDoubleDouble, type Mjd } from '../time/mjd';
import { writerOf, type Writer } from './par-origin';
import {
  checkedDecimal,
  isDecimal,
  numberWord,
  parseNumber,
  placedLines,
  wordsBeforeComment,
  type TextFile,
} from './text';
import { looksLikeToa } from './tim-row';

export interface ParLine {
  /** In upper case, with aliases resolved. */
  key: string;
  /** The words after the key: the value, then perhaps a fit flag and an uncertainty. */
  words: string[];
  place: Place;
  /** Written as tempo's JUMP_n, whose number stands for the first two words. */
  isNumberedJump?: true;
}

const ALIASES: Record<string, string> = {
  RA: 'RAJ',
  DEC: 'DECJ',
  LAMBDA: 'ELONG',
  BETA: 'ELAT',
  PMLAMBDA: 'PMELONG',
  PMBETA: 'PMELAT',
  F: 'F0',
  P: 'P0',
  PDOT: 'P1',
  E: 'ECC',
  ECCDOT: 'EDOT',
  A1DOT: 'XDOT',
  DTHETA: 'DTH',
  SOLARN0: 'NE_SW',
  NE1AU: 'NE_SW',
  CLOCK: 'CLK',
  EFAC: 'T2EFAC',
  EQUAD: 'T2EQUAD',
};

/** A key as this program spells it: DMX_1 for dmx_0001, and ECC for E. */
export function parKey(written: string): string {
  const key = written.toUpperCase();
  return ALIASES[key] ?? key.replace(/_0+(?=\d)/, '_');
}

/** Makes each JUMP_n select its pair of JUMP commands. tempo numbers those after the JUMPs by flag. */
function selectByPair(numbered: Map<ParLine, number>, jumpCount: number): void {
  const byFlag = jumpCount - numbered.size;
  const skipped = [...numbered.values()].every((n) => n > byFlag) ? byFlag : 0;
  for (const [line, n] of numbered) {
    line.words.unshift('-tim_jump', String(n - skipped));
    line.isNumberedJump = true;
  }
}

/** A par file that remembers which lines were asked for, so that the rest can be reported. */
export class ParFile {
  readonly name: string;
  readonly warnings: string[] = [];
  /** The program that wrote it, where the file shows that. */
  readonly writer: Writer | null;
  private readonly lines = new Map<string, ParLine[]>();
  private readonly asked = new Set<string>();
  private readonly warned = new Set<string>();

  constructor(file: TextFile) {
    this.name = file.name;
    const hasEpoch = /PEPOCH/i.test(file.text);
    const writtenKeys = new Set<string>();
    const numberedJumps = new Map<ParLine, number>();
    for (const { line, place } of placedLines(file)) {
      const words = wordsBeforeComment(line);
      const written = words[0]?.toUpperCase();
      if (written === undefined || written === 'C') continue;
      if (!hasEpoch && looksLikeToa(words)) {
        const cause = 'this is a ToA, not a parameter. Are the par and tim files swapped?';
        throw new InputError(cause, place);
      }
      const key = /^JUMP_?\d+$/.test(written) ? 'JUMP' : parKey(written);
      writtenKeys.add(written);
      const lines = this.lines.get(key) ?? [];
      this.lines.set(key, lines);
      lines.push({ key, words: words.slice(1), place });
      if (key === 'JUMP' && written !== key && isDecimal(words[1])) {
        numberedJumps.set(lines[lines.length - 1], Number(written.replace(/\D+/, '')));
      }
    }
    if (this.lines.size === 0) throw new InputError('the par file is empty', { file: file.name });
    selectByPair(numberedJumps, this.lines.get('JUMP')?.length ?? 0);
    this.writer = writerOf(file.text, [...writtenKeys]);
  }

  has(key: string): boolean {
    return this.lines.has(key);
  }

  /** Every line with a key that may repeat, such as JUMP. */
  all(key: string): ParLine[] {
    this.asked.add(key);
    return this.lines.get(key) ?? [];
  }

  /** The last line with this key, which is the one that tempo2 obeys. */
  line(key: string): ParLine | undefined {
    const found = this.all(key);
    const last = found.at(-1);
    const differs = ({ words }: ParLine): boolean =>
      words[0] !== last?.words[0] && Number(words[0]) !== Number(last?.words[0]);
    if (last && found.some(differs)) {
      this.warn(last.place, `${key} is given more than once; this last value is used.`);
    }
    return last;
  }

  /** A line that must be there. */
  required(key: string, why: string): ParLine {
    const line = this.line(key);
    if (!line) throw new InputError(`${key} is missing: ${why}`, { file: this.name });
    return line;
  }

  word(key: string): string | undefined {
    return this.line(key)?.words[0];
  }

  number(key: string): number | undefined {
    const line = this.line(key);
    return line && numberOn(line);
  }

  mjd(key: string): Mjd | undefined {
    const line = this.line(key);
    return line && mjdOn(line);
  }

  /** A Y or N switch. */
  flag(key: string): boolean | undefined {
    const line = this.line(key);
    if (!line) return undefined;
    const word = line.words[0] ?? 'Y';
    if (/^(y|yes|t|true|1)$/i.test(word)) return true;
    if (/^(n|no|f|false|0|-1)$/i.test(word)) return false;
    throw new InputError(`${key} is ${quoted(word)}; it must be Y or N`, line.place);
  }

  /** The n of every key of the form prefix + n, in rising order. */
  indices(prefix: string): number[] {
    const suffixes = [...this.lines.keys()]
      .filter((key) => key.startsWith(prefix))
      .map((key) => key.slice(prefix.length))
      .filter((suffix) => /^\d{1,4}$/.test(suffix));
    return [...new Set(suffixes.map(Number))].sort((a, b) => a - b);
  }

  /** The values of prefix + first, prefix + (first + 1) and so on, with 0 for any left out. */
  series(prefix: string, first: number): number[] {
    const length = (this.indices(prefix).at(-1) ?? -1) + 1 - first;
    return Array.from({ length }, (_, k) => this.number(`${prefix}${first + k}`) ?? 0);
  }

  /** The lines that nothing has asked for. */
  unread(): ParLine[] {
    return [...this.lines].flatMap(([key, lines]) => (this.asked.has(key) ? [] : lines));
  }

  warn(place: Place | undefined, text: string): void {
    const warning = located(place ?? { file: this.name }, text);
    if (!this.warned.has(warning)) this.warnings.push(warning);
    this.warned.add(warning);
  }
}

export function numberOn({ key, words, place }: ParLine, position = 0): number {
  return parseNumber(numberWord(words, position, key, place), key, place);
}

export function exactNumberOn({ key, words, place }: ParLine): DoubleDouble {
  return fromDecimal(checkedDecimal(numberWord(words, 0, key, place), key, place));
}

export function mjdOn(line: ParLine): Mjd {
  const days = exactNumberOn(line);
  // Journals print 57 000, which would read as MJD 57 with an uncertainty.
  const spaced = /^\d\d \d{3}(\.\d*)?$/.exec(line.words.slice(0, 2).join(' '))?.[0];
  if (spaced || days[0] < 0 || days[0] >= 1e5) {
    const cause = `${line.key} is ${quoted(spaced ?? line.words[0])}; it must be an MJD, such as 57000`;
    throw new InputError(cause, line.place);
  }
  return mjdFromDoubleDouble(days);
}

/** Reads hh:mm:ss.s or dd:mm:ss.s, whose later fields may be left off, as hours or degrees. */
export function sexagesimalOn(line: ParLine): number {
  // Catalogues print 12 34 56.7, which would read as 12 hours. A lone 0, 1 or 2 is a fit flag.
  const spaced = /^[+-]?\d+ (\d\d|[3-9])(\.\d*)?( \S+|$)/.exec(line.words.join(' '))?.[0];
  const word = spaced ?? line.words[0] ?? '';
  const fields = word.replace(/^[+-]/, '').split(':');
  const wellFormed = fields.length <= 3 && fields.every((field) => /^\d+(\.\d*)?$/.test(field));
  const [whole, minutes = 0, seconds = 0] = fields.map(Number);
  if (!wellFormed || minutes > 60 || seconds > 60) {
    throw new InputError(`${line.key} is ${quoted(word)}; write it as 12:34:56.7`, line.place);
  }
  return (word.startsWith('-') ? -1 : 1) * (whole + minutes / 60 + seconds / 3600);
}
