// The convolution with q, one block of columns at a time. For each target row it first finds the
// largest term from exponents alone, walking outwards until no further row can matter, and then
// sums only the rows that do.

import { ceilingAt, halfWidth, termOffset } from './gap';
import { beyond, BLOCK, BLOCK_BYTES, blockTables, half, lineBytes, lineOf } from './layout';
import { rows, source, target, wanderTable, width } from './layout';
import { add, DEAD, largestLane, max, mul, power, splat, sub } from './wide';

/** Terms this many powers of two below the largest are left out of a sum. */
export const CUT_BITS: f32 = 22;

let firstSourceRow: i32 = 0;
let lastSourceRow: i32 = 0;
let block: usize = 0;

/** The largest exponent that reaches each column from this source row or any below it. */
function below(row: i32): usize {
  return blockTables + <usize>(row + beyond) * BLOCK_BYTES;
}

/** The same from this row or any above it. */
function above(row: i32): usize {
  return below(row + 2 * rows - 1);
}

/** The largest term from each source row, for the target row in hand. */
function rowBest(row: i32): usize {
  return below(row + 4 * rows - 2);
}

function storeBlock(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(at, a);
  v128.store(at, b, 16);
  v128.store(at, c, 32);
  v128.store(at, d, 48);
}

/** Whether any value of the block at `at`, plus `extra`, is above its lane of a, b, c or d. */
function anyAbove(at: usize, extra: v128, a: v128, b: v128, c: v128, d: v128): bool {
  const first = max(sub(v128.load(at), a), sub(v128.load(at, 16), b));
  const second = max(sub(v128.load(at, 32), c), sub(v128.load(at, 48), d));
  return v128.any_true(f32x4.gt(add(max(first, second), extra), splat(0)));
}

/** Prepares the block that starts at `column`. Returns the largest exponent that reaches it. */
export function beginBlock(column: i32, firstRow: i32, lastRow: i32): f32 {
  firstSourceRow = firstRow;
  lastSourceRow = lastRow;
  block = source + 4 * column;
  const reach = <usize>(4 * halfWidth);
  for (let lane: usize = 0; lane < BLOCK_BYTES; lane += 16) {
    let running = splat(DEAD);
    for (let row = firstRow; row <= lastRow; row++) {
      const middle = lineOf(block, row) + lane;
      let own = v128.load(middle);
      for (let step = reach; step > 0; step -= 4) {
        own = max(own, max(v128.load(middle - step), v128.load(middle + step)));
      }
      running = max(running, own);
      v128.store(below(row) + lane, running);
      v128.store(above(row) + lane, own);
    }
    running = splat(DEAD);
    for (let row = lastRow; row >= firstRow; row--) {
      running = max(running, v128.load(above(row) + lane));
      v128.store(above(row) + lane, running);
    }
  }
  const all = above(firstRow);
  return largestLane(
    max(max(v128.load(all), v128.load(all, 16)), max(v128.load(all, 32), v128.load(all, 48))),
  );
}

let firstVisited: i32 = 0;
let lastVisited: i32 = 0;

/** Stores the exponent of the largest term at `out`, and notes the rows within `cut` of it. */
function findLargest(row: i32, out: usize, cut: f32): void {
  const first = Mathf.max(<f32>firstSourceRow, <f32>(row - rows + 1)) as i32;
  const last = Mathf.min(<f32>lastSourceRow, <f32>(row + rows - 1)) as i32;
  const nearestRow = row < first ? first : row > last ? last : row;
  const reach = <usize>(4 * halfWidth);
  let a = splat(DEAD);
  let b = a;
  let c = a;
  let d = a;
  for (let step = -1; step <= 1; step += 2) {
    let k = step < 0 ? nearestRow : nearestRow + 1;
    for (; k >= first && k <= last; k += step) {
      const bound = step < 0 ? below(k) : above(k);
      if (k !== nearestRow && !anyAbove(bound, splat(ceilingAt(abs(row - k)) + cut), a, b, c, d))
        break;
      let term = wanderTable + termOffset(row - k);
      let at = lineOf(block, k) + reach;
      let q = v128.load32_splat(term);
      let ta = add(v128.load(at), q);
      let tb = add(v128.load(at, 16), q);
      let tc = add(v128.load(at, 32), q);
      let td = add(v128.load(at, 48), q);
      for (const end = at - 2 * reach; at > end;) {
        at -= 4;
        term += 8;
        q = v128.load32_splat(term);
        ta = max(ta, add(v128.load(at), q));
        tb = max(tb, add(v128.load(at, 16), q));
        tc = max(tc, add(v128.load(at, 32), q));
        td = max(td, add(v128.load(at, 48), q));
      }
      storeBlock(rowBest(k), ta, tb, tc, td);
      a = max(a, ta);
      b = max(b, tb);
      c = max(c, tc);
      d = max(d, td);
    }
    if (step < 0) firstVisited = k + 1;
    else lastVisited = k - 1;
  }
  storeBlock(out, a, b, c, d);
}

function scaledTerm(at: usize, offset: usize, q: v128, weight: v128, largest: v128): v128 {
  const scale = power(sub(add(v128.load(at), q), largest));
  return mul(mul(v128.load(at + offset), weight), scale);
}

/** Writes Σ q(b, a) source(row − b, column − a) for the block in hand to the line at `out`. */
export function wanderBlock(row: i32, out: usize): void {
  findLargest(row, out, CUT_BITS);
  const offset = half;
  const reach = <usize>(4 * halfWidth);
  const a = v128.load(out);
  const b = v128.load(out, 16);
  const c = v128.load(out, 32);
  const d = v128.load(out, 48);
  // Lanes that nothing reaches must still get a mantissa above zero.
  let sumA = splat(1e-12);
  let sumB = sumA;
  let sumC = sumA;
  let sumD = sumA;
  let line = lineOf(block, firstVisited);
  for (let k = firstVisited; k <= lastVisited; k++, line += lineBytes) {
    if (!anyAbove(rowBest(k), splat(CUT_BITS), a, b, c, d)) continue;
    let term = wanderTable + termOffset(row - k);
    for (let at = line + reach; at >= line - reach; at -= 4, term += 8) {
      const q = v128.load32_splat(term);
      const weight = v128.load32_splat(term, 4);
      sumA = add(sumA, scaledTerm(at, offset, q, weight, a));
      sumB = add(sumB, scaledTerm(at + 16, offset, q, weight, b));
      sumC = add(sumC, scaledTerm(at + 32, offset, q, weight, c));
      sumD = add(sumD, scaledTerm(at + 48, offset, q, weight, d));
    }
  }
  storeBlock(out + offset, sumA, sumB, sumC, sumD);
}

/** From these rows of the source plane to the grid in the target plane. */
export function wander(firstRow: i32, lastRow: i32): void {
  for (let column = 0; column < width; column += BLOCK) {
    beginBlock(column, firstRow, lastRow);
    for (let row = 0; row < rows; row++) wanderBlock(row, lineOf(target, row) + 4 * column);
  }
}

/** The same with maxima for sums, where the exponents hold logarithms. */
export function wanderBest(): void {
  for (let column = 0; column < width; column += BLOCK) {
    beginBlock(column, 0, rows - 1);
    for (let row = 0; row < rows; row++) findLargest(row, lineOf(target, row) + 4 * column, 0);
  }
}
