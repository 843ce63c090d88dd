// The convolution with q, one block of columns at a time. For each target row it lists the groups of
// terms that no bound rules out, candidate the largest as it goes, and then sums those that come near it.

import {
  above,
  beginSum,
  below,
  comesNear,
  CUT_BITS,
  NOTHING_YET,
  storeBlock,
  sumPair,
} from './block';
import { ceilingAt, groupCeiling, groupCount, halfWidth, termOffset } from './gap';
import { boundGroup, flattenGroup, isFlat, largestInGroup, sumFlatGroup } from './groups';
import {
  beyond,
  BLOCK,
  GROUP,
  GROUP_BYTES,
  groupRecords,
  half,
  lineOf,
  plainWeights,
  rows,
  shortlist,
  SHORTLIST_BYTES,
  source,
  target,
  wanderTable,
  width,
} from './layout';
import { wanderNarrowBlock } from './narrow-wander';
import { add, largestLane, max, mul, power, splat, sub } from './wide';

// An entry of the shortlist begins with a block of exponents. A flat group's sum has its mantissas
// next. For any other group, those exponents are its largest term's, and the sum is yet to be made.
const MANTISSAS: usize = 64;
const SOURCE_ROW: usize = 128;
const FIRST_SOURCE: usize = 132;
const FIRST_TERM: usize = 136;
const END_TERM: usize = 140;
/** In place of a first source, where the sum is made. */
const SUMMED: usize = 0;

let firstSourceRow: i32 = 0;
let lastSourceRow: i32 = 0;
/** The address of the source that a = −h brings to the block's first column, in row 0. */
let rightmost: usize = 0;
/** Where the last search found most to keep. The next row's is likely to be near, so it starts there. */
let likelyRow: i32 = 0;

function recordsOf(row: i32): usize {
  return groupRecords + <usize>((row + beyond) * groupCount) * GROUP_BYTES;
}

function joinBlocks(out: usize, first: usize, second: usize): void {
  storeBlock(
    out,
    max(v128.load(first), v128.load(second)),
    max(v128.load(first, 16), v128.load(second, 16)),
    max(v128.load(first, 32), v128.load(second, 32)),
    max(v128.load(first, 48), v128.load(second, 48)),
  );
}

function prepareRow(row: i32, summing: bool): void {
  const first = recordsOf(row);
  let at = lineOf(rightmost, row);
  let record = first;
  for (
    let left = 2 * halfWidth + 1;
    left > 0;
    left -= GROUP, at -= 4 * GROUP, record += GROUP_BYTES
  ) {
    boundGroup(record, at, min(left, GROUP));
    if (summing && left > 1) flattenGroup(record, at, min(left, GROUP));
    joinBlocks(above(row), record === first ? record : above(row), record);
  }
}

/** Prepares the block that starts at `column`. Returns the largest exponent that reaches it. */
export function beginBlock(column: i32, firstRow: i32, lastRow: i32, summing: bool = true): f32 {
  firstSourceRow = firstRow;
  lastSourceRow = lastRow;
  likelyRow = 0;
  rightmost = source + 4 * (column + halfWidth);
  for (let row = firstRow; row <= lastRow; row++) {
    prepareRow(row, summing);
    joinBlocks(below(row), above(row), row > firstRow ? below(row - 1) : above(row));
  }
  for (let row = lastRow - 1; row >= firstRow; row--) {
    joinBlocks(above(row), above(row), above(row + 1));
  }
  const all = above(firstRow);
  return largestLane(
    max(max(v128.load(all), v128.load(all, 16)), max(v128.load(all, 32), v128.load(all, 48))),
  );
}

/** Stores the largest exponent at `out`, and lists the groups that may come within `cutBits` of it. */
function listGroups(row: i32, out: usize, cutBits: f32): usize {
  const first = firstSourceRow > row - rows ? firstSourceRow : row - rows + 1;
  const last = lastSourceRow < row + rows ? lastSourceRow : row + rows - 1;
  const start = likelyRow < first ? first : likelyRow > last ? last : likelyRow;
  const cut = splat(-cutBits);
  const rowBytes = <usize>(8 * (2 * halfWidth + 1));
  const toPlain = plainWeights - wanderTable;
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
      let record = recordsOf(k);
      let groupQ = groupCeiling(row - k);
      for (const rowEnd = term + rowBytes; term < rowEnd; term += 8 * GROUP) {
        if (comesNear(record, v128.load32_splat(groupQ), cut, a, b, c, d)) {
          const end = min(term + 8 * GROUP, rowEnd);
          if (isFlat(record, groupQ)) {
            sumFlatGroup(record, groupQ, term + toPlain, end + toPlain, entry, entry + MANTISSAS);
            store<usize>(entry, SUMMED, FIRST_SOURCE);
          } else {
            largestInGroup(at, term, end, entry);
            store<usize>(entry, at, FIRST_SOURCE);
            store<usize>(entry, term, FIRST_TERM);
            store<usize>(entry, end, END_TERM);
          }
          store<i32>(entry, k, SOURCE_ROW);
          a = max(a, v128.load(entry));
          b = max(b, v128.load(entry, 16));
          c = max(c, v128.load(entry, 32));
          d = max(d, v128.load(entry, 48));
          entry += SHORTLIST_BYTES;
        }
        at -= 4 * GROUP;
        record += GROUP_BYTES;
        groupQ += 8;
      }
    }
  }
  storeBlock(out, a, b, c, d);
  return entry;
}

function addSummed(sum: usize, entry: usize, largest: v128): void {
  const scale = power(sub(v128.load(entry), largest));
  v128.store(sum, add(v128.load(sum), mul(v128.load(entry, MANTISSAS), scale)));
}

/** Writes Σ q(b, a) source(row − b, column − a) for the block in hand to the line at `out`. */
export function wanderBlock(row: i32, out: usize): void {
  const end = listGroups(row, out, CUT_BITS);
  const mantissas = half;
  const sums = out + mantissas;
  const a = v128.load(out);
  const b = v128.load(out, 16);
  const c = v128.load(out, 32);
  const d = v128.load(out, 48);
  beginSum(out, mantissas, a, b, c, d);
  let kept = 0;
  let keptRows = 0;
  for (let entry = shortlist; entry < end; entry += SHORTLIST_BYTES) {
    if (!comesNear(entry, splat(0), splat(-CUT_BITS), a, b, c, d)) continue;
    const at = load<usize>(entry, FIRST_SOURCE);
    if (at === SUMMED) {
      addSummed(sums, entry, a);
      addSummed(sums + 16, entry + 16, b);
      addSummed(sums + 32, entry + 32, c);
      addSummed(sums + 48, entry + 48, d);
    } else {
      const term = load<usize>(entry, FIRST_TERM);
      const endTerm = load<usize>(entry, END_TERM);
      sumPair(at, -4, mantissas, term, endTerm, a, b, sums);
      sumPair(at + 32, -4, mantissas, term, endTerm, c, d, sums + 32);
    }
    kept++;
    keptRows += load<i32>(entry, SOURCE_ROW);
  }
  if (kept > 0) likelyRow = keptRows / kept;
}

/** One block, to the grid's rows in the target plane. Returns the largest exponent that reaches it. */
export function wanderToGrid(column: i32, firstRow: i32, lastRow: i32): f32 {
  if (halfWidth === 0 && firstRow === 0) return wanderNarrowBlock(column, true);
  const peak = beginBlock(column, firstRow, lastRow);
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
    beginBlock(column, 0, rows - 1, false);
    for (let row = 0; row < rows; row++) {
      likelyRow = row;
      listGroups(row, lineOf(target, row) + 4 * column, 1);
    }
  }
}
