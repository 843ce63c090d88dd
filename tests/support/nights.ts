// Tim files of tempo2's format, as they were on earlier nights.

/** NaN for a line that is no ToA. */
export const mjdOf = (line: string): number =>
  /^(C |#)/.test(line) ? NaN : Number(line.trim().split(/\s+/)[2]);

export const countAfter = (tim: string, mjd: number): number =>
  tim.split('\n').filter((line) => mjdOf(line) > mjd).length;

export function withoutNewest(tim: string, count: number): string {
  const lines = tim.split('\n');
  const newest = lines
    .filter((line) => mjdOf(line) > 0)
    .sort((a, b) => mjdOf(b) - mjdOf(a))
    .slice(0, count);
  return lines.filter((line) => !newest.includes(line)).join('\n');
}
