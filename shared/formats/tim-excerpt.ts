import { InputError, keepInputError } from '../base/input-error';
import { checkedDecimal, isDecimal, numberWord, type TextFile } from './text';
import { argumentsOf } from './tim-commands';
import { FlagReader } from './tim-flags';
import { isFormat1, isMode1, timLines, type TimLine } from './tim-lines';
import { parseTimRow } from './tim-row';

/** Draws the reader's warning of a ToA that reads as a comment, without that comment's words. */
const DOUBTFUL_COMMENT = 'Comment 0 00000 0';

/** A command without the words that the reader passes over. Null if the line is no command. */
function bareCommand({ line, words, command, place }: TimLine): string | null {
  const taken = argumentsOf(command);
  // Of the commands that are read whole, only this one can also begin a sentence.
  if (command === 'TRACK') return isDecimal(words[1]) ? `TRACK ${words[1]}` : command;
  if (command === 'INCLUDE' || taken === 'all') return line;
  if (taken === 'number') {
    return `${command} ${checkedDecimal(numberWord(words, 1, command, place), command, place)}`;
  }
  return taken && (isFormat1(line) || isMode1(line) ? `${command} 1` : command);
}

/**
 * What the reader uses of a file, with every line at its own number and the rest left blank.
 * A file that is no tim file is refused, in words that quote none of it.
 */
export function excerptOf(file: TextFile): TextFile {
  const format1 = isFormat1(file.text);
  const flags = new FlagReader();
  const lines: string[] = [];
  const labels = new Map<number, string>();
  let isTim = false;
  for (const timLine of timLines(file)) {
    const { line, words, place, role } = timLine;
    if (role !== 'read') {
      lines.push(role === 'doubtful' ? DOUBTFUL_COMMENT : '');
      continue;
    }
    try {
      const command = bareCommand(timLine);
      if (command === null) parseTimRow(line, words, format1, place, flags);
      isTim ||= command === null || command === 'FORMAT 1';
      if (command === 'INFO') labels.set(lines.length, words.slice(0, 2).join(' '));
      lines.push(command ?? line);
    } catch (error) {
      keepInputError(error);
      if (!isTim) throw new InputError(`its line ${place.line} is neither a command nor a ToA`);
      // The reader refuses this line too and says why, so no project comes of it.
      return file;
    }
  }
  // A log has lines that begin with INFO too.
  if (isTim) labels.forEach((label, index) => (lines[index] = label));
  // These count even where they are skipped.
  if (format1 && !lines.some(isFormat1)) lines.push('FORMAT 1');
  if (isMode1(file.text) && !lines.some(isMode1)) lines.push('MODE 1');
  return { name: file.name, text: `${lines.join('\n').replace(/(?<!\n)\n+$/, '')}\n` };
}
