// A count of the arithmetic in all this thread's fits. Unlike a clock, it stops a search at the same place everywhere.
import { sum } from '../base/numbers';

/** In points' worth, what a segment costs however short it is. */
const SEGMENT_POINTS = 200;
let work = 0;

export const workSoFar = (): number => work;

/** A unit is about one column's pass over one point. */
export function countFit(
  parts: readonly { segment: { count: number }; columns: { length: number } }[],
  columnCount: number,
): void {
  const each = parts.map(
    ({ segment, columns: { length } }) =>
      (segment.count + SEGMENT_POINTS) * (8 + length + length ** 2 / 32),
  );
  work += Math.ceil(sum(each) + columnCount ** 3 / 16);
}
