// The convolution with q, one block of columns at a time. Terms are taken in groups of neighbouring
// columns. For each target row it finds the largest term from exponents alone, skipping every group
// that a bound rules out, and then sums only the groups that come near it.

import {
  above,
  comesNear,
  below,
  CUT_BITS,
  beginSum,
  NOTHING_YET,
  storeBlock,
  sumPair,
} from './block';
import { ceilingAt, groupCeiling, groupCount, halfWidth, termOffset } from './gap';
import { beyond, BLOCK, BLOCK_BYTES, GROUP, groupBounds, half, lineOf, rows } from './layout';
import { shortlist, SHORTLIST_BYTES, source, target, wanderTable, width } from './layout';
import { wanderNarrowBlock } from './narrow-wander';
import { add, DEAD, largestLane, max, splat } from './wide';

let firstSourceRow: i32 = 0;
let lastSourceRow: i32 = 0;
/** The address of the source that a = −h brings to the block's first column, in row 0. */
let rightmost: usize = 0;

function boundsOf(row: i32): usize {
  return groupBounds + <usize>((row + beyond) * groupCount) * BLOCK_BYTES;
}

function joinBlocks(out: usize, first: usize, second: usize): void {
  for (let lane: usize = 0; lane < BLOCK_BYTES; lane += 16) {
    v128.store(out + lane, max(v128.load(first + lane), v128.load(second + lane)));
  }
}

/** For each group in a source row, the largest exponent that it brings to each column. */
function boundGroups(row: i32): void {
  let at = lineOf(rightmost, row);
  let bound = boundsOf(row);
  for (let left = 2 * halfWidth + 1; left > 0; left -= GROUP, bound += BLOCK_BYTES) {
    let a = splat(DEAD);
    let b = a;
    let c = a;
    let d = a;
    for (let count = min(left, GROUP); count > 0; count--, at -= 4) {
      a = max(a, v128.load(at));
      b = max(b, v128.load(at, 16));
      c = max(c, v128.load(at, 32));
      d = max(d, v128.load(at, 48));
    }
    storeBlock(bound, a, b, c, d);
    if (bound === boundsOf(row)) storeBlock(above(row), a, b, c, d);
    else joinBlocks(above(row), above(row), bound);
  }
}

/** Prepares the block that starts at `column`. Returns the largest exponent that reaches it. */
export function beginBlock(column: i32, firstRow: i32, lastRow: i32): f32 {
  firstSourceRow = firstRow;
  lastSourceRow = lastRow;
  rightmost = source + 4 * (column + halfWidth);
  for (let row = firstRow; row <= lastRow; row++) {
    boundGroups(row);
    joinBlocks(below(row), above(row), row > firstRow ? below(row - 1) : above(row));
  }
  for (let row = lastRow - 1; row >= firstRow; row--)
    joinBlocks(above(row), above(row), above(row + 1));
  const all = above(firstRow);
  return largestLane(
    max(max(v128.load(all), v128.load(all, 16)), max(v128.load(all, 32), v128.load(all, 48))),
  );
}

/** Where the last search found most to keep. The next row's is likely to be near, so it starts there. */
let likelyRow: i32 = 0;

/**
 * Stores the exponent of the largest term at `out`, and shortlists the groups that came within
 * `cutBits` of it: each one's largest term, first source, first q and last q. Returns the list's end.
 */
function findLargest(row: i32, out: usize, cutBits: f32): usize {
  const first = firstSourceRow > row - rows ? firstSourceRow : row - rows + 1;
  const last = lastSourceRow < row + rows ? lastSourceRow : row + rows - 1;
  const start = likelyRow < first ? first : likelyRow > last ? last : likelyRow;
  const cut = splat(-cutBits);
  const rowBytes = <usize>(8 * (2 * halfWidth + 1));
  let entry = shortlist;
  let a = splat(NOTHING_YET);
  let b = a;
  let c = a;
  let d = a;
  for (let step = -1; step <= 1; step += 2) {
    for (let k = step < 0 ? start : start + 1; k >= first && k <= last; k += step) {
      const distance = (k - row) * step;
      const ceiling = splat(ceilingAt(distance > 0 ? distance : 0));
      if (!comesNear(step < 0 ? below(k) : above(k), ceiling, cut, a, b, c, d)) break;

      let term = wanderTable + termOffset(row - k);
      let at = lineOf(rightmost, k);
      let bound = boundsOf(k);
      let groupQ = groupCeiling(row - k);
      for (const rowEnd = term + rowBytes; term < rowEnd; bound += BLOCK_BYTES, groupQ += 4) {
        const end = min(term + 8 * GROUP, rowEnd);
        if (!comesNear(bound, v128.load32_splat(groupQ), cut, a, b, c, d)) {
          term = end;
          at -= 4 * GROUP;
          continue;
        }
        store<usize>(entry, at, 64);
        store<usize>(entry, term, 68);
        store<usize>(entry, end, 72);
        store<i32>(entry, k, 76);
        let ta = splat(DEAD);
        let tb = ta;
        let tc = ta;
        let td = ta;
        do {
          const q = v128.load32_splat(term);
          ta = max(ta, add(v128.load(at), q));
          tb = max(tb, add(v128.load(at, 16), q));
          tc = max(tc, add(v128.load(at, 32), q));
          td = max(td, add(v128.load(at, 48), q));
          at -= 4;
          term += 8;
        } while (term < end);
        storeBlock(entry, ta, tb, tc, td);
        entry += SHORTLIST_BYTES;
        a = max(a, ta);
        b = max(b, tb);
        c = max(c, tc);
        d = max(d, td);
      }
    }
  }
  storeBlock(out, a, b, c, d);
  return entry;
}

/** Writes Σ q(b, a) source(row − b, column − a) for the block in hand to the line at `out`. */
export function wanderBlock(row: i32, out: usize): void {
  const end = findLargest(row, out, CUT_BITS);
  const mantissas = half;
  const a = v128.load(out);
  const b = v128.load(out, 16);
  const c = v128.load(out, 32);
  const d = v128.load(out, 48);
  beginSum(out, mantissas, a, b, c, d);
  let kept = 0;
  let keptRows = 0;
  for (let entry = shortlist; entry < end; entry += SHORTLIST_BYTES) {
    if (!comesNear(entry, splat(0), splat(-CUT_BITS), a, b, c, d)) continue;
    const at = load<usize>(entry, 64);
    const term = load<usize>(entry, 68);
    const lastTerm = load<usize>(entry, 72);
    sumPair(at, -4, mantissas, term, lastTerm, a, b, out + mantissas);
    sumPair(at + 32, -4, mantissas, term, lastTerm, c, d, out + mantissas + 32);
    kept++;
    keptRows += load<i32>(entry, 76);
  }
  if (kept > 0) likelyRow = keptRows / kept;
}

/** One block, to the grid's rows in the target plane. Returns the largest exponent that reaches it. */
export function wanderToGrid(column: i32, firstRow: i32, lastRow: i32): f32 {
  if (halfWidth === 0 && firstRow === 0) return wanderNarrowBlock(column, true);
  const peak = beginBlock(column, firstRow, lastRow);
  likelyRow = 0;
  for (let row = 0; row < rows; row++) wanderBlock(row, lineOf(target, row) + 4 * column);
  return peak;
}

/** From these rows of the source plane to the grid in the target plane. */
export function wander(firstRow: i32, lastRow: i32): void {
  for (let column = 0; column < width; column += BLOCK) wanderToGrid(column, firstRow, lastRow);
}

/** The same with maxima for sums, where the exponents hold logarithms. */
export function wanderBest(): void {
  for (let column = 0; column < width; column += BLOCK) {
    if (halfWidth === 0) {
      wanderNarrowBlock(column, false);
      continue;
    }
    beginBlock(column, 0, rows - 1);
    for (let row = 0; row < rows; row++) {
      likelyRow = row;
      findLargest(row, lineOf(target, row) + 4 * column, 1);
    }
  }
}
