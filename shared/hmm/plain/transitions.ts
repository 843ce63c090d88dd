import { logAdd, logSum } from '../../base/log-space';
import { jumpRows, lnJumpTotal } from '../jump';
import type { Gap, Grid, Model } from '../model';
import { drift, wanderOf, type Wander } from '../wander';

/** A block of states, which may reach beyond the grid. Both ends of each range are in it. */
interface Region {
  rows: [first: number, last: number];
  columns: [first: number, last: number];
}

/** Logarithms over a region, row by row. */
interface Field extends Region {
  values: Float64Array;
}

/** Joins the first `count` log terms into one: a sum, or a maximum for Viterbi. */
type Combine = (terms: Float64Array, count: number) => number;

const sizeOf = ([first, last]: [number, number]): number => last - first + 1;

function fieldOf(region: Region, valueAt: (row: number, column: number) => number): Field {
  const { rows, columns } = region;
  const values = new Float64Array(sizeOf(rows) * sizeOf(columns));
  for (let row = rows[0], index = 0; row <= rows[1]; row++) {
    for (let column = columns[0]; column <= columns[1]; column++) {
      values[index++] = valueAt(row, column);
    }
  }
  return { rows, columns, values };
}

function rowOf({ rows, columns, values }: Field, row: number): Float64Array {
  const start = (row - rows[0]) * sizeOf(columns);
  return values.subarray(start, start + sizeOf(columns));
}

function largest(terms: Float64Array, count: number): number {
  let best = -Infinity;
  for (let i = 0; i < count; i++) if (terms[i] > best) best = terms[i];
  return best;
}

/** Spreads a field by q onto a region. As q(b, a) = q(−b, −a), this is its own adjoint. */
function spread(source: Field, wander: Wander, target: Region, combine: Combine = logSum): Field {
  const { halfWidth: h, halfHeight, lnQ } = wander;
  const { values } = source;
  const [firstRow, lastRow] = source.rows;
  const [firstColumn, lastColumn] = source.columns;
  const width = sizeOf(source.columns);
  const terms = new Float64Array((2 * halfHeight + 1) * (2 * h + 1));
  return fieldOf(target, (row, column) => {
    const leastB = Math.max(-halfHeight, row - lastRow);
    const mostB = Math.min(halfHeight, row - firstRow);
    const here = (row - firstRow) * width + column - firstColumn;
    let count = 0;
    for (let a = Math.max(-h, column - lastColumn); a <= Math.min(h, column - firstColumn); a++) {
      const weights = lnQ[a + h];
      for (let b = leastB; b <= mostB; b++) {
        terms[count++] = values[here - b * width - a] + weights[b + halfHeight];
      }
    }
    return combine(terms, count);
  });
}

/** Returns ln Σ e^x over any range of a list, with one look-up if the range holds `anchor`. */
function rangeSums(values: Float64Array, anchor: number): (first: number, last: number) => number {
  const outward = values.slice();
  for (let i = anchor + 1; i < values.length; i++) outward[i] = logAdd(outward[i], outward[i - 1]);
  for (let i = anchor - 2; i >= 0; i--) outward[i] = logAdd(outward[i], outward[i + 1]);
  return (from, to) => {
    const [first, last] = [Math.max(0, from), Math.min(values.length - 1, to)];
    if (first > last) return -Infinity;
    if (first > anchor || last < anchor) return logSum(values.subarray(first, last + 1));
    return first === anchor ? outward[last] : logAdd(outward[first], outward[last]);
  };
}

/**
 * The transitions of one gap, on logarithms over the grid, each with its exact adjoint.
 *
 * Taken term by term, G is a wander that may leave the grid, to row k′ and column c, and then a
 * move to any column j with c + drift(k′) − 2h ≤ j < c + N. So a jump needs only running sums.
 */
export class Transitions {
  private readonly grid: Grid;
  private readonly wander: Wander;
  private readonly inside: Region;
  private readonly extended: Region;

  constructor(
    model: Model,
    private readonly gap: Gap,
  ) {
    this.grid = model.grid;
    this.wander = wanderOf(model, gap);
    const { fCount, fdotCount } = model.grid;
    const h = this.wander.halfWidth;
    this.inside = { rows: [0, fdotCount - 1], columns: [0, fCount - 1] };
    this.extended = { rows: jumpRows(model.grid), columns: [-h, fCount - 1 + h] };
  }

  wanderForward(lnAlpha: Float64Array, combine: Combine = logSum): Float64Array {
    const source = { ...this.inside, values: lnAlpha };
    return this.drifted(spread(source, this.wander, this.inside, combine).values, 1);
  }

  wanderBest(lnDelta: Float64Array): Float64Array {
    return this.wanderForward(lnDelta, largest);
  }

  wanderBackward(lnBeta: Float64Array): Float64Array {
    const source = { ...this.inside, values: this.drifted(lnBeta, -1) };
    return spread(source, this.wander, this.inside).values;
  }

  jumpForward(lnAlpha: Float64Array): Float64Array {
    const n = this.grid.fCount;
    const h = this.wander.halfWidth;
    const wandered = spread({ ...this.inside, values: lnAlpha }, this.wander, this.extended);
    const arrivals = new Float64Array(n).fill(-Infinity);
    for (let row = wandered.rows[0]; row <= wandered.rows[1]; row++) {
      // A row's list starts at column −h.
      const sumOver = rangeSums(rowOf(wandered, row), h);
      const reach = this.leastMove(row);
      for (let j = 0; j < n; j++) {
        arrivals[j] = logAdd(arrivals[j], sumOver(j - n + 1 + h, j - reach + h));
      }
    }
    const total = lnJumpTotal(this.grid, this.gap, this.wander);
    return fieldOf(this.inside, (_, column) => arrivals[column] - total).values;
  }

  jumpBackward(lnBeta: Float64Array): Float64Array {
    const n = this.grid.fCount;
    const arrivals = new Float64Array(n).fill(-Infinity);
    lnBeta.forEach((value, state) => (arrivals[state % n] = logAdd(arrivals[state % n], value)));
    const sumOver = rangeSums(arrivals, n - 1 - this.wander.halfWidth);
    const total = lnJumpTotal(this.grid, this.gap, this.wander);
    const reachable = fieldOf(
      this.extended,
      (row, column) => sumOver(column + this.leastMove(row), column + n - 1) - total,
    );
    return spread(reachable, this.wander, this.inside).values;
  }

  private leastMove(row: number): number {
    return drift(this.grid, this.gap, row) - 2 * this.wander.halfWidth;
  }

  /** Shifts each row by its drift, or back. What leaves the grid is lost. */
  private drifted(values: Float64Array, sign: 1 | -1): Float64Array {
    const n = this.grid.fCount;
    const result = new Float64Array(values.length).fill(-Infinity);
    for (let row = 0; row < this.grid.fdotCount; row++) {
      const shift = sign * drift(this.grid, this.gap, row);
      for (let j = Math.max(0, shift); j < Math.min(n, n + shift); j++) {
        result[row * n + j] = values[row * n + j - shift];
      }
    }
    return result;
  }
}
