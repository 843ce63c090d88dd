import { lastAtOrBelow } from '../base/numbers';

/** One clock's offset from another, at MJDs in rising order. */
export interface ClockTable {
  mjds: number[];
  seconds: number[];
}

/** Molonglo's file goes back by a day. Much more than that is a slip of typing. */
export const MOST_DAYS_BACK = 10;

export function covers(table: ClockTable, mjd: number): boolean {
  return mjd >= table.mjds[0] && mjd <= table.mjds[table.mjds.length - 1];
}

/** Interpolates linearly, and holds the end values outside the table. */
export function offsetSeconds({ mjds, seconds }: ClockTable, mjd: number): number {
  const row = lastAtOrBelow(mjds, mjd);
  if (row < 0) return seconds[0];
  if (row === mjds.length - 1) return seconds[row];
  const along = (mjd - mjds[row]) / (mjds[row + 1] - mjds[row]);
  return seconds[row] + along * (seconds[row + 1] - seconds[row]);
}
