import type { Place } from '../base/input-error';
import { LIMITS } from './limits';
import { placedLines, wordsOf, type TextFile } from './text';
import { looksLikeToa } from './tim-row';

export interface TimLine {
  line: string;
  place: Required<Place>;
  words: string[];
  /** The first word in upper case, or nothing where the line has the shape of a ToA. */
  command: string;
  /** Blank, skipped and comment lines are unread. A doubtful comment may be meant as a ToA. */
  role: 'read' | 'unread' | 'doubtful';
}

/** These two hold for the whole file, wherever they stand in it. */
export const isFormat1 = (text: string): boolean => /^[^\S\r\n]*FORMAT[^\S\r\n]+1\b/im.test(text);
export const isMode1 = (text: string): boolean => /^[^\S\r\n]*MODE\s+1\b/im.test(text);

/** The path on an INCLUDE line, which may hold spaces. */
export function includedPath(line: string): string | undefined {
  const rest = /^\s*INCLUDE\s(.*)/i.exec(line)?.[1].trim();
  if (rest === undefined) return undefined;
  return /^["'“‘](.*?)["'”’](\s|$)/.exec(rest)?.[1] ?? rest.replace(/\s#.*/, '').trim();
}

function roleOf(line: string, words: string[]): TimLine['role'] {
  if (words.length === 0 || words[0].startsWith('#')) return 'unread';
  if (line.startsWith('C')) return words[0] !== 'C' && looksLikeToa(words) ? 'doubtful' : 'unread';
  return /^c$/i.test(words[0]) && !looksLikeToa(words) ? 'unread' : 'read';
}

/** The lines of one tim file before its END, with SKIP and NOSKIP obeyed. */
export function* timLines(file: TextFile): Generator<TimLine> {
  let skipping = false;
  for (const { line, place } of placedLines(file, LIMITS.tableLines)) {
    const words = wordsOf(line);
    const command = words.length === 0 || looksLikeToa(words) ? '' : words[0].toUpperCase();
    if (command === 'SKIP' || command === 'NOSKIP') skipping = command === 'SKIP';
    if (command === 'END' && !skipping) return;
    yield { line, place, words, command, role: skipping ? 'unread' : roleOf(line, words) };
  }
}
