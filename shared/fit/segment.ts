import { LN_ROOT_TWO_PI } from '../base/gaussian';
import type { Column, Problem } from './problem';
import { addScaled, covarianceAt, type Covariance, type State } from './state';
import { END_STATE, STEP } from './terms';
import { wholeStrides, workspace, type Address } from './workspace';

/** What a segment makes of some values. */
export interface Reduced {
  /** Its place among the columns that were given. */
  index: number;
  /** Whitened, and with the state at the segment's start fitted out. */
  rest: Address;
  /** The squared length before that was done. */
  whole: number;
  /** The state that they imply at its first point, and at the first point of the next segment. */
  start: State;
  end: State;
}

const unreduced = (rest: Address, index: number): Reduced => ({
  index,
  rest,
  whole: 0,
  start: [0, 0, 0],
  end: [0, 0, 0],
});

/**
 * The points from one reset up to the next. Since the state starts afresh, segments share nothing but
 * columns, which is what keeps the cost of a fit linear in the number of resets. Its vectors are in the workspace.
 */
export class Segment {
  readonly count: number;
  /** Of each vector: the points, and three rows for the bounds on the state. */
  readonly length: number;
  /** The filter's. */
  readonly steps: Address;
  /** That of the state at the next segment's first point, given all these. */
  readonly finalCovariance: Covariance;
  /** Its share of the log evidence, before any χ². */
  readonly lnVolume: number;
  /** Whitened and orthonormal, each with the start and end that one unit of it stands for. */
  readonly basis: Reduced[] = [];
  /** A fit leaves its residuals as this one's `rest`. */
  readonly data: Reduced;

  constructor(
    { seconds, values, variances, walks, resets, stateSd }: Problem,
    readonly first: number,
    readonly end: number,
  ) {
    const space = workspace();
    const count = (this.count = end - first);
    this.length = wholeStrides(count + 3);
    this.steps = space.take(STEP * count);
    const last = space.take(6);
    const lnDeterminant = space.briefly(() => {
      const times = space.take(count + 1);
      space.doubles.set(seconds.subarray(first, end), times / 8);
      space.doubles[times / 8 + count] = seconds[Math.min(end, seconds.length - 1)];
      const noise = space.copyIn(variances.subarray(first, end));
      return space.kernel.filter(this.steps, count, times, noise, walks.f, walks.fdot, last);
    });
    this.finalCovariance = covarianceAt(space.doubles, last / 8);

    const all = this.blanks(resets.length > 0 ? 4 : 1).map((rest) => unreduced(rest, 0));
    const units = all.slice(1);
    this.data = all[0];
    this.copyColumn({ first: 0, values }, space.doubles, this.data.rest / 8);
    // A filter that starts one unit too low sees what a unit of state adds.
    units.forEach(({ rest }, k) => (space.doubles[rest / 8 - END_STATE + k] = -1));
    this.whiten(all);
    let lnVolume = -lnDeterminant / 2 - count * LN_ROOT_TWO_PI;
    for (let k = 0; k < units.length; k++) {
      lnVolume += LN_ROOT_TWO_PI - Math.log(this.addToBasis(units[k], k, stateSd[k]));
    }
    this.lnVolume = lnVolume;
    this.project(this.data, 1);
  }

  private overlaps({ first, values }: Column): boolean {
    return first < this.end && first + values.length > this.first;
  }

  /** Writes a column's values in this segment from `at` on. */
  copyColumn({ first, values }: Column, into: Float64Array, at = 0): void {
    const from = Math.max(first, this.first);
    into.set(values.subarray(from - first, this.end - first), at + from - this.first);
  }

  /** The columns that reach into it, each with its place among them all. */
  reduce(columns: readonly Column[]): Reduced[] {
    const indices: number[] = [];
    for (let j = 0; j < columns.length; j++) if (this.overlaps(columns[j])) indices.push(j);
    const all = this.blanks(indices.length).map((rest, k) => unreduced(rest, indices[k]));
    const { doubles } = workspace();
    for (const { index, rest } of all) this.copyColumn(columns[index], doubles, rest / 8);
    this.whiten(all);
    for (let j = 0; j < all.length; j++) this.project(all[j], 1);
    return all;
  }

  /** New vectors of zeros. */
  blanks(count: number): Address[] {
    const each = END_STATE + this.length;
    const first = workspace().zeros(count * each) + 8 * END_STATE;
    const vectors: Address[] = [];
    for (let k = 0; k < count; k++) vectors.push(first + 8 * k * each);
    return vectors;
  }

  dot(a: Address, b: Address): number {
    return workspace().kernel.dot(a, b, this.length);
  }

  /** a ← a + weight · b. */
  accumulate(a: Address, b: Address, weight: number): void {
    workspace().kernel.accumulate(a, b, weight, this.length);
  }

  private whiten(all: readonly Reduced[]): void {
    const { kernel, doubles } = workspace();
    const last = all.length - 1;
    for (let j = 0; j <= last; j += 4) {
      const { rest } = all[j];
      const second = all[Math.min(j + 1, last)].rest;
      const third = all[Math.min(j + 2, last)].rest;
      kernel.whiten(this.steps, this.count, rest, second, third, all[Math.min(j + 3, last)].rest);
    }
    for (let j = 0; j <= last; j++) {
      const { rest, end } = all[j];
      for (let k = 0; k < 3; k++) end[k] = doubles[rest / 8 - END_STATE + k];
      all[j].whole = kernel.dot(rest, rest, this.length);
    }
  }

  /** Adds the response to a unit of one part of the state, with its bound as one more row. Returns its length. */
  private addToBasis(unit: Reduced, part: number, boundSd: number): number {
    const { kernel, doubles } = workspace();
    const { rest, start, end } = unit;
    start[part] = 1;
    for (let k = 0; k < 3; k++) end[k] = -end[k];
    doubles[rest / 8 + this.count + part] = 1 / boundSd;
    this.project(unit, -1);
    const length = Math.sqrt(this.dot(rest, rest));
    kernel.scale(rest, 1 / length, this.length);
    for (let k = 0; k < 3; k++) {
      start[k] /= length;
      end[k] /= length;
    }
    this.basis.push(unit);
    return length;
  }

  /** Takes the basis out of a vector, and adds the states of what was taken, with this sign. */
  private project({ rest, start, end }: Reduced, sign: number): void {
    const { kernel } = workspace();
    const { basis, length } = this;
    for (let k = 0; k < basis.length; k++) {
      const unit = basis[k];
      const amount = kernel.dot(unit.rest, rest, length);
      kernel.accumulate(rest, unit.rest, -amount, length);
      addScaled(start, unit.start, sign * amount);
      addScaled(end, unit.end, sign * amount);
    }
  }
}
