import type { Interval } from '../base/interval';
import type { Table } from '../figures/figure';
import { doubtCodes } from './doubt-text';
import type { Doubt } from './json';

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

/** Their codes, for a script to filter by, and then their words. */
export function doubtFields<T>(of: (subject: T) => Doubt[]): Field<T>[] {
  return [
    ['doubts', (subject) => doubtCodes(of(subject)).join(' ')],
    [
      'doubts_text',
      (subject) =>
        of(subject)
          .map(({ text }) => text)
          .join(' | '),
    ],
  ];
}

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
