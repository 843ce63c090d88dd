// The value, fit flag and uncertainty on a par file's lines: reading them, and writing new ones.
import * as dd from '../base/double-double';
import { ParFile, sexagesimalOn, type ParLine } from './par';
import { parLine } from './par-writer';
import { checkedDecimal, isDecimal, linesOf, wordsBeforeComment, type TextFile } from './text';

export interface ParValue {
  /** In the par file's own units and notation. */
  value: string;
  free: boolean;
  uncertainty: number | null;
}

/** The place of the value among a line's words. A JUMP first says which ToAs it is for. */
function valuePlace({ key, words }: ParLine): number {
  if (key !== 'JUMP') return 0;
  return /^(MJD|FREQ)$/i.test(words[0] ?? '') ? 3 : 2;
}

/** Each line by the name of its parameter. Of a repeated key, the last counts. */
export function linesByName(file: TextFile): Map<string, ParLine> {
  let jumps = 0;
  const lines = new ParFile(file).unread();
  return new Map(lines.map((line) => [line.key === 'JUMP' ? `JUMP${++jumps}` : line.key, line]));
}

export function valueOn(line: ParLine): ParValue {
  const [value = '0', second, third] = line.words.slice(valuePlace(line));
  // The flag may be left out before an uncertainty. A 2 asks tempo2 for a fit over many pulsars.
  const hasFlag = /^[012]$/.test(second ?? '');
  const error = hasFlag ? third : second;
  const uncertainty = isDecimal(error) ? Number(error.replace(/d/i, 'e')) || null : null;
  return { value, free: hasFlag && second !== '0', uncertainty };
}

function sexagesimalText(seconds: number, signed: boolean): string {
  const ticks = Math.round(Math.abs(seconds) * 1e9);
  const fields = [Math.floor(ticks / 3600e9), Math.floor(ticks / 60e9) % 60];
  const sign = seconds < 0 ? '-' : signed ? '+' : '';
  const rest = ((ticks % 60e9) / 1e9).toFixed(9).padStart(12, '0');
  return `${sign}${fields.map((field) => String(field).padStart(2, '0')).join(':')}:${rest}`;
}

/** With the twenty digits that F0 and the epochs need. */
export function exactText(value: dd.DoubleDouble): string {
  const size = Math.abs(value[0]);
  if (size < 1e-3 || size >= 1e15) return value[0].toExponential();
  return dd.toDecimal(value, 20 - Math.ceil(Math.log10(size))).replace(/\.?0+$/, '');
}

/** A line's value with a change added: for RAJ in seconds of time, and for DECJ in arcseconds. */
export function changedValue(line: ParLine, change: number): string {
  const { value } = valueOn(line);
  if (change === 0) return value;
  if (line.key === 'DECJ') return sexagesimalText(3600 * sexagesimalOn(line) + change, true);
  if (line.key === 'RAJ') {
    return sexagesimalText((3600 * sexagesimalOn(line) + change + 86400) % 86400, false);
  }
  return exactText(
    dd.add(dd.fromDecimal(checkedDecimal(value, line.key, line.place)), [change, 0]),
  );
}

/** What follows a key. */
export function valueWords({ value, free, uncertainty }: ParValue): string[] {
  if (uncertainty === null) return free ? [value, '1'] : [value];
  return [value, free ? '1' : '0', uncertainty.toExponential(5)];
}

/** The key as the file spells it, such as DMX_0001 or E. */
export const writtenKey = (lines: readonly string[], { key, place }: ParLine): string =>
  wordsBeforeComment(lines[(place.line ?? 0) - 1] ?? '')[0] ?? key;

/** The par file with these parameters' lines written anew, or added, and all others as they were. */
export function withValues(file: TextFile, values: ReadonlyMap<string, ParValue>): TextFile {
  const lines = linesOf(file.text.trimEnd());
  const named = linesByName(file);
  for (const [name, value] of values) {
    const old = named.get(name);
    const selection = old && !old.isNumberedJump ? old.words.slice(0, valuePlace(old)) : [];
    const text = parLine(old ? writtenKey(lines, old) : name, ...selection, ...valueWords(value));
    lines[old ? (old.place.line ?? 0) - 1 : lines.length] = text;
  }
  return { ...file, text: `${lines.join('\n')}\n` };
}

/** The par file with these amounts added to its parameters. */
export function withChanges(file: TextFile, changes: ReadonlyMap<string, number>): TextFile {
  const values = [...linesByName(file)].flatMap(([name, line]) => {
    const change = changes.get(name);
    return change ? [[name, { ...valueOn(line), value: changedValue(line, change) }] as const] : [];
  });
  return withValues(file, new Map(values));
}
