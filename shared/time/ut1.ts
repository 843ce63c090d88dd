import { taiMinusUtcSeconds } from './leap-seconds';
import table from './ut1-table.json';

/**
 * UT1 − UTC, to a few milliseconds. Outside the table it is taken as 0: leap seconds keep it
 * under 0.9 s, which moves a ToA by 1.4 µs at most.
 */
export function ut1MinusUtcSeconds(utcMjd: number): number {
  const position = (utcMjd - table.firstMjd) / table.stepDays;
  const row = Math.floor(position);
  if (row < 0 || row >= table.ut1MinusTaiMs.length - 1) return 0;
  const before = table.ut1MinusTaiMs[row];
  const after = table.ut1MinusTaiMs[row + 1];
  return (before + (after - before) * (position - row)) / 1000 + taiMinusUtcSeconds(utcMjd);
}
