// The convolution of each column on its own with q(b). Where h = 0, as in most gaps, that is the whole wander.
//
// ln q is concave, so once a source row is outweighed by a higher one, it is for all higher target
// rows too. A sweep outwards from the ridge of α therefore carries a short window of source rows
// along. Only its leading end needs a bound on what lies beyond, and there α falls away.

import { comesNear, CUT_BITS, NOTHING_YET, storeBlock, storeLargest, sumBlock } from './block';
import { asLogs, ceilingOf, termOffset } from './gap';
import { BLOCK_BYTES, half, lineBytes, lineOf, rowBounds, rows, wanderTable } from './layout';
import { add, DEAD, largestLane, max, splat, sub } from './wide';

/** The row in which a block's middle column is highest. Any row would do, but more slowly. */
function ridgeRow(block: usize): i32 {
  const stride = lineBytes;
  let ridge = 0;
  let highest = DEAD;
  for (let row = 0, count = rows, at = block + BLOCK_BYTES / 2; row < count; row++, at += stride) {
    const exponent = load<f32>(at);
    ridge = select(row, ridge, exponent > highest);
    highest = exponent > highest ? exponent : highest;
  }
  return ridge;
}

/**
 * Convolves a block for the target rows from `start` to the last. Rows are counted in the sweep's
 * own direction: row 0 is at `from`, and each next one `stride` further on. q is the same both ways.
 */
function sweep(from: usize, toTarget: usize, stride: usize, start: i32): void {
  const summing = !asLogs;
  const count = rows;
  const bounds = rowBounds;
  const q0 = wanderTable + termOffset(0);
  const cut = splat(summing ? -CUT_BITS : -1);

  let a = splat(DEAD);
  let b = a;
  let c = a;
  let d = a;
  for (let k = count - 1; k >= start; k--) {
    const at = from + k * stride;
    a = max(a, v128.load(at));
    b = max(b, v128.load(at, 16));
    c = max(c, v128.load(at, 32));
    d = max(d, v128.load(at, 48));
    storeBlock(bounds + k * BLOCK_BYTES, a, b, c, d);
  }

  let first = 0;
  let last = start;
  for (let row = start; row < count; row++) {
    // The table's entry for source row k is at terms + 8 k.
    const terms = q0 - 8 * row;
    a = b = c = d = splat(NOTHING_YET);
    let k = first;
    let at = from + k * stride;
    do {
      do {
        const q = v128.load32_splat(terms + 8 * k);
        a = max(a, add(v128.load(at), q));
        b = max(b, add(v128.load(at, 16), q));
        c = max(c, add(v128.load(at, 32), q));
        d = max(d, add(v128.load(at, 48), q));
        at += stride;
      } while (++k <= last);
      last = k;
    } while (
      k < count &&
      comesNear(
        bounds + k * BLOCK_BYTES,
        v128.load32_splat(terms + 8 * (k > row ? k : row)),
        cut,
        a,
        b,
        c,
        d,
      )
    );

    const end = k;
    while (
      first < end - 1 &&
      !comesNear(from + first * stride, v128.load32_splat(terms + 8 * first), cut, a, b, c, d)
    ) {
      first++;
    }
    // The window usually moves on by a row, so the next one begins with that row in it.
    last = end < count ? end : count - 1;

    at = from + first * stride;
    const out = from + toTarget + row * stride;
    storeLargest(out, a, b, c, d);
    if (!summing) continue;
    sumBlock(at, stride, terms + 8 * first, terms + 8 * end, a, b, c, d, out);
  }
}

function stepTo(next: usize, at: usize): v128 {
  return f32x4.abs(sub(v128.load(next), v128.load(at)));
}

/** Up to this reach it is quicker to sum a whole window than to follow the terms that count. */
const MOST_REACH = 2;

/** The |b| beyond which q has fallen further than any column of a block can rise, or more than MOST_REACH. */
function reachIn(block: usize): i32 {
  const stride = lineBytes;
  const cut: f32 = asLogs ? 0 : CUT_BITS;
  const tooFar = MOST_REACH + 1;
  const tooSteep = splat(tooFar < rows ? -(cut + ceilingOf(tooFar)) / <f32>tooFar : -DEAD);
  let steps = splat(0);
  for (let at = block, last = lineOf(block, rows - 1); at !== last; at += stride) {
    const next = at + stride;
    const left = max(stepTo(next, at), stepTo(next + 16, at + 16));
    steps = max(steps, max(left, max(stepTo(next + 32, at + 32), stepTo(next + 48, at + 48))));
    if (v128.any_true(f32x4.gt(steps, tooSteep))) return tooFar;
  }
  const steepest = largestLane(steps);
  let b = 1;
  while (b <= tooFar && b < rows && ceilingOf(b) + <f32>b * steepest > -cut) b++;
  return b - 1;
}

function copyBlock(to: usize, from: usize): void {
  storeBlock(to, v128.load(from), v128.load(from, 16), v128.load(from, 32), v128.load(from, 48));
}

/** One target row, from all the source rows from `first` to `last`. */
function sumWindow(block: usize, first: i32, last: i32, row: i32, out: usize): void {
  const stride = lineBytes;
  const start = lineOf(block, first);
  const terms = wanderTable + 8 * (rows - 1 + first - row);
  const end = terms + 8 * (last + 1 - first);
  let a = splat(NOTHING_YET);
  let b = a;
  let c = a;
  let d = a;
  let at = start;
  let term = terms;
  do {
    const q = v128.load32_splat(term);
    a = max(a, add(v128.load(at), q));
    b = max(b, add(v128.load(at, 16), q));
    c = max(c, add(v128.load(at, 32), q));
    d = max(d, add(v128.load(at, 48), q));
    at += stride;
    term += 8;
  } while (term < end);
  storeLargest(out, a, b, c, d);
  if (asLogs) return;
  sumBlock(start, stride, terms, end, a, b, c, d, out);
}

/** From the grid's rows of one block to those of another. */
export function wanderNarrowBlock(block: usize, out: usize): void {
  const reach = reachIn(block);
  if (reach > MOST_REACH) {
    const ridge = ridgeRow(block);
    sweep(block, out - block, lineBytes, ridge);
    if (ridge > 0) sweep(lineOf(block, rows - 1), out - block, -lineBytes, rows - ridge);
    return;
  }
  for (let row = 0; row < rows; row++) {
    const to = lineOf(out, row);
    if (reach > 0) {
      sumWindow(block, row > reach ? row - reach : 0, min(row + reach, rows - 1), row, to);
    } else {
      copyBlock(to, lineOf(block, row));
      copyBlock(to + half, lineOf(block, row) + half);
    }
  }
}

/** One target row, which may lie beyond the grid, from source rows `first` to `last`, which may too. */
export function wanderNarrowRow(block: usize, first: i32, last: i32, row: i32, out: usize): void {
  const nearest = row < first ? first : min(row, last);
  const own = lineOf(block, nearest);
  const a = v128.load(own);
  const b = v128.load(own, 16);
  const c = v128.load(own, 32);
  const d = v128.load(own, 48);
  const cut = splat(ceilingOf(row - nearest) - CUT_BITS);
  while (
    first < nearest &&
    !comesNear(lineOf(block, first), splat(ceilingOf(row - first)), cut, a, b, c, d)
  ) {
    first++;
  }
  while (
    last > nearest &&
    !comesNear(lineOf(block, last), splat(ceilingOf(row - last)), cut, a, b, c, d)
  ) {
    last--;
  }
  sumWindow(block, first, last, row, out);
}
