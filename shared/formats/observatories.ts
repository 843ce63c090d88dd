import { InputError } from '../base/input-error';
import { length, type Vector } from '../base/vector';
import { parseNumber, placedLines, wordsBeforeComment, type TextFile } from './text';

export interface Observatory {
  name: string;
  /** tempo2's short code, which also names the site's clock, as in UTC(pks). */
  code: string;
  itrfMetres: Vector;
  /** Where a sixth column names another, such as UTC itself. */
  clock?: string;
}

/** Whether a position is on the Earth's surface, give or take any mountain. */
export function isOnEarth(itrfMetres: Vector): boolean {
  return Math.abs(length(itrfMetres) - 6.37e6) < 3e4;
}

/** Reads tempo2's observatories.dat: X, Y and Z in metres, a name and a code on each line. */
export function parseObservatories(file: TextFile): Observatory[] {
  return [...placedLines(file)].flatMap(({ line, place }) => {
    const words = wordsBeforeComment(line);
    if (words.length === 0) return [];
    if (words.length < 4) throw new InputError('a site needs X, Y, Z, a name and a code', place);
    const [x, y, z] = ['X', 'Y', 'Z'].map((axis, i) => parseNumber(words[i], axis, place));
    const clock = /^UTC(\(\S+\))?$/.exec(words[5]?.toUpperCase() ?? '')?.[0];
    return [{ name: words[3], code: words[4] ?? words[3], itrfMetres: [x, y, z] as const, clock }];
  });
}

/** Reads tempo2's aliases file: a site's code, then its other names. */
export function parseAliases(file: TextFile): string[][] {
  return [...placedLines(file)]
    .map(({ line }) => wordsBeforeComment(line))
    .filter((words) => words.length > 1);
}
