/** Splits dated things, in time order, at each pause and whenever a group has lasted too long. */
export function sessionsOf<T extends { mjd: number }>(
  items: readonly T[],
  { longestDays, pauseDays }: { longestDays: number; pauseDays: number },
): T[][] {
  const sessions: T[][] = [];
  for (const item of items) {
    const open = sessions.at(-1);
    const belongs =
      open &&
      item.mjd - open[0].mjd < longestDays &&
      item.mjd - open[open.length - 1].mjd < pauseDays;
    if (belongs) open.push(item);
    else sessions.push([item]);
  }
  return sessions;
}
