import { clamp, lastAtOrBelow } from '../../base/numbers';
import type { Range } from '../style';
import type { Vertex } from './stack';

/** The gap that holds a date, or the nearest. */
export function gapAt(mjds: readonly number[], mjd: number): number {
  return clamp(lastAtOrBelow(mjds, mjd), 0, mjds.length - 2);
}

/** Each value holds across its own gap; nothing is known in between. */
export function steps(mjds: number[], values: (number | null)[], view: Range): Vertex[] {
  const [first, last] = view.map((mjd) => gapAt(mjds, mjd));
  return values.slice(first, last + 1).flatMap((value, i): Vertex[] =>
    value === null
      ? [null]
      : [
          [mjds[first + i], value],
          [mjds[first + i + 1], value],
        ],
  );
}
