import { ParFile, type ParLine } from './par';
import { linesOf, type TextFile } from './text';

export interface ParEdit {
  /** The keys whose lines go, as `ParFile` spells them. */
  keys: RegExp;
  /** What stands where the first of them stood, or at the end. */
  lines(old: ParLine[]): string[];
}

export function parLine(key: string, ...words: (string | number)[]): string {
  return `${key.padEnd(14)} ${words.join(' ')}`;
}

/** The par file with these edits made, and every other line as it was. */
export function editedPar(file: TextFile, edits: readonly ParEdit[]): string {
  const slots = linesOf(file.text.trimEnd()).map((line) => [line]);
  const parsed = new ParFile(file).unread();
  for (const edit of edits) {
    const old = parsed.filter(({ key }) => edit.keys.test(key));
    const places = old.map(({ place }) => (place.line ?? 0) - 1);
    for (const place of places) slots[place] = [];
    slots[places[0] ?? slots.length] = edit.lines(old);
  }
  return `${slots.flat().join('\n')}\n`;
}
