import type { Place } from '../base/input-error';
import { LIMITS } from './limits';
import { placedLines, wordsOf, type TextFile } from './text';
import { princetonFields } from './tim-columns';
import { commandNamed } from './tim-commands';
import { looksLikeToa, resemblesToa } from './tim-row';

export interface TimLine {
  line: string;
  place: Required<Place>;
  words: string[];
  /** The first word in upper case, or nothing where the line may be a ToA. */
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
  if (!/^c$/i.test(words[0])) {
    if (!line.startsWith('C')) return 'read';
    return words[0] !== 'CC' && resemblesToa(words) ? 'doubtful' : 'unread';
  }
  if (!line.startsWith('C') && looksLikeToa(words)) return 'read';
  // The letter may also be a ToA's name, or in Princeton's format the VLA.
  const isNamedSo = words.length > 4 && resemblesToa(words) && /^[a-z@]/i.test(words[4]);
  const isSite = line[0] === 'c' && princetonFields(line) !== null;
  return (isNamedSo && !looksLikeToa(words.slice(1))) || isSite ? 'doubtful' : 'unread';
}

/** A file of ToAs in which every row would be a comment is one from CHIME, say, or of the Crab. */
function hasOnlyNamesInC(file: TextFile): boolean {
  for (const { line } of placedLines(file, LIMITS.tableLines)) {
    const words = wordsOf(line);
    const isSource = resemblesToa(words) || includedPath(line);
    if (isSource && roleOf(line, words) === 'read') return false;
  }
  return isFormat1(file.text);
}

function commandOf(words: string[]): string {
  if (words.length === 0 || looksLikeToa(words)) return '';
  const command = commandNamed(words[0]);
  // A path or a label may well have numbers in it.
  const takesText = command === 'INCLUDE' || (command === 'INFO' && words.length < 5);
  return takesText || !resemblesToa(words) ? command : '';
}

/** The lines of one tim file before its END. Those from SKIP to NOSKIP, or HEAD to TOAS, are unread. */
export function* timLines(file: TextFile): Generator<TimLine> {
  const hasHeader = /^TOAS\b/m.test(file.text);
  let readsC: boolean | undefined;
  let skipsTo: string | null = null;
  for (const { line, place } of placedLines(file, LIMITS.tableLines)) {
    const words = wordsOf(line);
    const command = commandOf(words);
    if (command === skipsTo) skipsTo = null;
    else if (command === 'SKIP') skipsTo ??= 'NOSKIP';
    else if (command === 'HEAD' && hasHeader) skipsTo ??= 'TOAS';
    if (command === 'END' && !skipsTo) return;
    let role = skipsTo ? 'unread' : roleOf(line, words);
    const isWhole = role === 'doubtful' && words.length > 4 && looksLikeToa(words);
    if (isWhole && (readsC ??= hasOnlyNamesInC(file))) role = 'read';
    yield { line, place, words, command, role };
  }
}
