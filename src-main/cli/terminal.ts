import { SingleBar } from 'cli-progress';
import type { Progress } from '#shared/base/progress';

/** A name from a user's file must not be able to steer the terminal. */
const plain = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, ' ');

export function print(text: string): void {
  process.stdout.write(`${plain(text)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

/** For everything that is not the result. */
export function note(text: string): void {
  process.stderr.write(`${plain(text)}\n`);
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) note(`warning: ${warning}`);
}

/** Columns two spaces apart. A heading that ends in "<" is aligned left, and the rest right. */
export function table(headings: string[], rows: string[][]): string {
  const all = [headings.map((heading) => heading.replace(/<$/, '')), ...rows];
  const widths = headings.map((_, i) =>
    all.reduce((most, row) => Math.max(most, row[i].length), 0),
  );
  const pad = (cell: string, i: number): string =>
    headings[i].endsWith('<') ? cell.padEnd(widths[i]) : cell.padStart(widths[i]);
  const lines = all.map((row) => row.map(pad).join('  ').trimEnd());
  lines.splice(1, 0, widths.map((width) => '─'.repeat(width)).join('  '));
  return lines.join('\n');
}

/** A bar on standard error, when that is a terminal. It leaves nothing behind. */
export function progressBar(): { update(progress: Progress): void; stop(): void } {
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
