import { exactSum, type DoubleDouble } from '../base/double-double';

export const DAY_SECONDS = 86400;
export const YEAR_DAYS = 365.25;
export const YEAR_SECONDS = YEAR_DAYS * DAY_SECONDS;
export const J2000_MJD = 51544.5;
const UNIX_EPOCH_MJD = 40587;

/** A modified Julian date in two parts, good to 15 ps. One double would hold only 0.6 µs. */
export interface Mjd {
  readonly day: number;
  /** From 0 up to 86400. */
  readonly seconds: number;
}

export function addSeconds(mjd: Mjd, seconds: number): Mjd {
  // Whole days come off first, so that a long interval does not round the time of day.
  const wholeDays = Math.trunc(seconds / DAY_SECONDS);
  const total = mjd.seconds + (seconds - wholeDays * DAY_SECONDS);
  const carry = Math.floor(total / DAY_SECONDS);
  // Rounding keeps it an integer to V8. A −0 in the sum makes it a double, and a long file then loads a fifth slower.
  const day = Math.round(mjd.day + wholeDays + carry);
  const rest = total - carry * DAY_SECONDS;
  return rest < DAY_SECONDS ? { day, seconds: rest } : { day: day + 1, seconds: 0 };
}

export function mjdFromDays(days: number): Mjd {
  const day = Math.floor(days);
  return addSeconds({ day, seconds: 0 }, (days - day) * DAY_SECONDS);
}

export function mjdFromDoubleDouble([high, low]: DoubleDouble): Mjd {
  return addSeconds(mjdFromDays(high), low * DAY_SECONDS);
}

/** The date as one double, for look-ups and plots. */
export function toDays(mjd: Mjd): number {
  return mjd.day + mjd.seconds / DAY_SECONDS;
}

/** later − earlier, to double precision. */
export function secondsBetween(earlier: Mjd, later: Mjd): number {
  return (later.day - earlier.day) * DAY_SECONDS + (later.seconds - earlier.seconds);
}

/** later − earlier, at the dates' own precision. */
export function exactSecondsBetween(earlier: Mjd, later: Mjd): DoubleDouble {
  return exactSum((later.day - earlier.day) * DAY_SECONDS, later.seconds - earlier.seconds);
}

/** Sixteen decimals, which is 9 ps. */
export function formatMjd(mjd: Mjd, decimals = 16): string {
  const [carry, fraction] = (mjd.seconds / DAY_SECONDS).toFixed(decimals).split('.');
  return `${mjd.day + Number(carry)}.${fraction}`;
}

/** The calendar date, as 2019-04-27. */
export function calendarDate(mjdDays: number): string {
  return new Date((mjdDays - UNIX_EPOCH_MJD) * DAY_SECONDS * 1000).toISOString().slice(0, 10);
}
