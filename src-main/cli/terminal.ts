import { SingleBar } from 'cli-progress';
import { ignoreProgress, type Progress } from '#shared/base/progress';
import { warningOf, withRemedy } from '#shared/base/warning';

/** A name from a user's file must not be able to steer the terminal. */
const plain = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, ' ');

export function print(text: string): void {
  process.stdout.write(`${plain(text)}\n`);
}

/** Breaks prose between words to fit a terminal. In a pipe or a file, a line stays whole for grep. */
export function wrapped(text: string, indent = ''): string {
  const { columns } = process.stdout;
  const room = Math.max(20, columns - indent.length - 2);
  const lines = columns ? text.replace(new RegExp(`(.{1,${room}})(?: +|$)`, 'gm'), '$1\n') : text;
  return indent + lines.trimEnd().replace(/\n+/g, `\n${indent}  `);
}

export const indented = (text: string): string => text.replace(/^(?=.)/gm, '  ');

/** Joins short texts into ones that are worth a write each. */
export function* coalesced(pieces: Iterable<string>, ending = ''): Generator<string> {
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece + ending;
    if (chunk.length < 65_536) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

/** Output of any length, a piece at a time, so that it is never all in memory. */
export async function printPieces(pieces: Iterable<string>): Promise<void> {
  for (const piece of pieces) {
    const failure = await new Promise((resolve) => process.stdout.write(piece, resolve));
    if (failure) return;
  }
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

/** For everything that is not the result. */
export function note(text: string): void {
  process.stderr.write(`${plain(text)}\n`);
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings.map(warningOf)) {
    note(`${warning.severity === 'note' ? 'note' : 'warning'}: ${withRemedy(warning)}`);
  }
}

/** The two dots of f̈ are a character that takes no room. */
const unseenIn = (cell: string): number => (cell.includes('\u0308') ? 1 : 0);

/**
 * Columns two spaces apart. A heading that ends in "<" is aligned left, and the rest right. The rows
 * are asked for twice, so that they need not be kept.
 */
export function* tableLines(headings: string[], rows: () => Iterable<string[]>): Generator<string> {
  const titles = headings.map((heading) => heading.replace(/<$/, ''));
  const widths = titles.map((title) => title.length);
  for (const row of rows()) {
    row.forEach((cell, i) => (widths[i] = Math.max(widths[i], cell.length)));
  }
  const pad = (cell: string, i: number): string =>
    headings[i].endsWith('<') ? cell.padEnd(widths[i] + unseenIn(cell)) : cell.padStart(widths[i]);
  const line = (row: string[]): string => plain(row.map(pad).join('  ').trimEnd());
  yield line(titles);
  yield widths.map((width) => '─'.repeat(width)).join('  ');
  for (const row of rows()) yield line(row);
}

export function table(headings: string[], rows: string[][]): string {
  return [...tableLines(headings, () => rows)].join('\n');
}

/** A bar on standard error, when that is a terminal. It leaves nothing behind. */
export function progressBar(quiet = false): { update(progress: Progress): void; stop(): void } {
  if (quiet) return { update: ignoreProgress, stop: () => undefined };
  const bar = new SingleBar({
    format: '{bar} {percentage}%  {stage}',
    barCompleteChar: '█',
    barIncompleteChar: '░',
    barsize: 30,
    clearOnComplete: true,
    linewrap: true,
    fps: 20,
  });
  bar.start(1, 0, { stage: 'Starting' });
  return {
    update: ({ stage, fraction }) => bar.update(fraction, { stage }),
    stop: () => bar.stop(),
  };
}
