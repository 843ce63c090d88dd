// Prose in a par file. Every line of it has a mark, by which a later export takes it out again.
import { linesOf, wordsBeforeComment } from './text';

const MARK = '# Glitchscope: ';
const HANGING = '  ';
/** With the mark, a line is within 100 characters. tempo2 takes what is past 1,000 for parameters. */
const LINE = /\S.{0,81}(?= |$)|\S{82}/g;

const SPELLINGS: Record<string, string> = {
  Δ: 'Delta ',
  ḟ: 'fdot',
  σ: ' sigma',
  τ: 'tau',
  µ: 'u',
  '±': '+/-',
  '−': '-',
  '–': '-',
  '×': 'x',
  '³': '^3',
};

/** PINT reads a file in the locale's encoding, so only ASCII is safe everywhere. */
function asciiOf(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/[^ -~]/gu, (sign) => SPELLINGS[sign] ?? '?')
    .replace(/ +/g, ' ');
}

export function commentLines(text: string): string[] {
  const lines: string[] = asciiOf(text).match(LINE) ?? [];
  return lines.map((line, i) => MARK + (i > 0 ? HANGING : '') + line.trimEnd());
}

export const isMarkedComment = (line: string): boolean => line.startsWith(MARK);

/** They go before the first parameter, and so below the file's own heading. */
export function withOpeningComments(parText: string, texts: readonly string[]): string {
  const lines = linesOf(parText);
  const first = lines.findIndex((line) => !/^c?$/i.test(wordsBeforeComment(line)[0] ?? ''));
  return lines.toSpliced(first, 0, ...texts.flatMap(commentLines)).join('\n');
}
