import type { Interval } from '../base/interval';
import type { Table } from '../figures/figure';

function cellText(value: string | number | null): string {
  if (typeof value !== 'string') return Number.isFinite(value) ? String(value) : '';
  // A spreadsheet runs text that begins like a formula, unless an apostrophe comes first.
  const text = /^(\s*[=+\-@＝＋－＠]|[\t\r])/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Numbers keep all their digits. What is missing or infinite is left empty. */
export function csvOf({ columns, rows }: Table): string {
  return [columns, ...rows].map((row) => `${row.map(cellText).join(',')}\n`).join('');
}

/** A column's heading, and how to get its cell from a row's subject. */
export type Field<T> = [
  heading: string,
  cellOf: (subject: T) => string | number | null | undefined,
];

/** The value, and then its interval in two columns that end in _low and _high. */
export function intervalFields<T>(
  heading: string,
  of: (subject: T) => Interval | null | undefined,
): Field<T>[] {
  return (['value', 'low', 'high'] as const).map((part) => [
    part === 'value' ? heading : `${heading}_${part}`,
    (subject) => of(subject)?.[part],
  ]);
}
