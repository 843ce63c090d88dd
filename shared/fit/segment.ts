import { LN_ROOT_TWO_PI } from '../base/gaussian';
import { accumulate, dot } from './arrays';
import { Filter } from './filter';
import type { Column, Problem } from './problem';
import { addScaled, type State } from './state';

/** What a segment makes of some values. */
export interface Reduced {
  /** Whitened, and with the state at the segment's start fitted out. */
  rest: Float64Array;
  /** The squared length before that was done. */
  whole: number;
  /** The state that they imply at its first point, and at the first point of the next segment. */
  start: State;
  end: State;
}

/**
 * The points from one reset up to the next. Since the state starts afresh, segments share nothing but
 * columns, which is what keeps the cost of a fit linear in the number of resets.
 */
export class Segment {
  readonly filter: Filter;
  /** Its share of the log evidence, before any χ². */
  readonly lnVolume: number;
  /** Whitened and orthonormal, each with the start and end that one unit of it stands for. */
  readonly basis: Reduced[] = [];

  constructor(
    { seconds, variances, walks, resets, stateSd }: Problem,
    readonly first: number,
    readonly end: number,
  ) {
    const until = seconds[Math.min(end, seconds.length - 1)];
    const own = (values: Float64Array): Float64Array => values.subarray(first, end);
    this.filter = new Filter(own(seconds), own(variances), walks, until);
    let lnVolume = -this.filter.lnDeterminant / 2 - (end - first) * LN_ROOT_TWO_PI;
    for (let k = 0; k < 3 && resets.length > 0; k++) {
      const start: State = [0, 0, 0];
      start[k] = 1;
      // A filter that starts one unit too low sees what a unit of state adds. The bound is one more row.
      const rest = new Float64Array(end - first + 3);
      const missed = this.filter.whiten(rest, [-start[0], -start[1], -start[2]]);
      rest[end - first + k] = 1 / stateSd[k];
      const unit: Reduced = { rest, whole: 1, start, end: [-missed[0], -missed[1], -missed[2]] };
      this.project(unit, -1);
      const length = Math.sqrt(dot(rest, rest));
      for (const vector of [rest, unit.start, unit.end]) {
        for (let i = 0; i < vector.length; i++) vector[i] /= length;
      }
      this.basis.push(unit);
      lnVolume += LN_ROOT_TWO_PI - Math.log(length);
    }
    this.lnVolume = lnVolume;
  }

  overlaps({ first, values }: Column): boolean {
    return first < this.end && first + values.length > this.first;
  }

  /** A column's values in this segment, with room for the rows of the bounds. */
  valuesOf({ first, values }: Column): Float64Array {
    const own = new Float64Array(this.end - this.first + 3);
    const from = Math.max(first, this.first);
    own.set(values.subarray(from - first, this.end - first), from - this.first);
    return own;
  }

  reduce(column: Column): Reduced {
    const rest = this.valuesOf(column);
    const end = this.filter.whiten(rest);
    const reduced: Reduced = { rest, whole: dot(rest, rest), start: [0, 0, 0], end };
    this.project(reduced, 1);
    return reduced;
  }

  /** Takes the basis out of a vector, and adds the states of what was taken, with this sign. */
  private project({ rest, start, end }: Reduced, sign: number): void {
    for (const unit of this.basis) {
      const amount = dot(unit.rest, rest);
      accumulate(rest, unit.rest, -amount);
      addScaled(start, unit.start, sign * amount);
      addScaled(end, unit.end, sign * amount);
    }
  }
}
