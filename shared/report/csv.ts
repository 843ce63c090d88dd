import type { Table } from '../figures/figure';

function field(value: string | number | null): string {
  if (typeof value !== 'string') return Number.isFinite(value) ? String(value) : '';
  // A spreadsheet runs text that begins like a formula, unless an apostrophe comes first.
  const text = /^(\s*[=+\-@＝＋－＠]|[\t\r])/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Numbers keep all their digits. What is missing or infinite is left empty. */
export function csvOf({ columns, rows }: Table): string {
  return [columns, ...rows].map((row) => `${row.map(field).join(',')}\n`).join('');
}
