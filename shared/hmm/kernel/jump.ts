// A jump is a wander that may leave the grid, to row k′ and column c, and then a move to any column
// j with c + drift(k′) − 2h ≤ j < c + N. So its arrivals are a running sum of the wander's result.
// Only the columns c < 0 stop short of the last column; they are summed apart, about the column
// N − 1 − h that all but a few of their ranges hold.

import { comesNear, CUT_BITS } from './block';
import { driftOf, halfWidth, isSeparable, termOffset } from './gap';
import {
  acrossTable,
  beyond,
  BLOCK,
  clear,
  clearLine,
  columns,
  copyWide,
  half,
  lineOf,
  moveCounts,
  profile,
  rows,
  source,
  spare,
  target,
  wanderTable,
  wholeBlocks,
  width,
} from './layout';
import { accumulate, runningLargest, runningSum, sumRightwards } from './sums';
import { beginBlock, wander, wanderRow } from './wander';
import { accumulateOne, add, DEAD, exponentOf, mantissaOf, scalarPower, splat } from './wide';

function leastMove(row: i32): i32 {
  return driftOf(row) - 2 * halfWidth;
}

function anchor(): i32 {
  return columns - 1 - halfWidth;
}

function movesBefore(row: i32): usize {
  return moveCounts + 4 * (row + beyond);
}

/** For one a, counts the moves D through the rows before each that a jump may pass through. */
function countMoves(a: i32): void {
  const most = columns + min(0, a);
  let count = 0;
  for (let row = -beyond; row < rows + beyond; row++) {
    store<i32>(movesBefore(row), count);
    count += max(0, most - max(-columns, leastMove(row) + a));
  }
  store<i32>(movesBefore(rows + beyond), count);
}

/** The sum over all k and D by which G is divided, as a natural logarithm. */
export function lnJumpTotal(): f64 {
  const h = halfWidth;
  let top = DEAD;
  let total: f64 = 0;
  for (let a = -h; a <= h; a++) {
    countMoves(a);
    const across: f32 = isSeparable && h > 0 ? load<f32>(acrossTable + 8 * (a + h), 4) : 1;
    // From b = 0 outwards, so that most terms are seen at once not to count.
    for (let b = 0; b < rows; b = b > 0 ? -b : 1 - b) {
      const term = wanderTable + termOffset(b) + (isSeparable ? 0 : 8 * (a + h));
      const exponent = load<f32>(term);
      if (exponent < top - 2 * CUT_BITS) continue;
      const count =
        load<i32>(movesBefore(rows + min(b, beyond))) - load<i32>(movesBefore(max(b, -beyond)));
      if (count === 0) continue;
      if (exponent > top) {
        total *= scalarPower(top - exponent);
        top = exponent;
      }
      total += <f64>count * across * load<f32>(term, 4) * scalarPower(exponent - top);
    }
  }
  return total > 0 ? Math.log(total) + Math.LN2 * top : Infinity;
}

function addOne(to: usize, from: usize): void {
  accumulateOne(to, half, load<f32>(from), load<f32>(from + half));
}

/** Of the terms from columns c < 0: those that begin at each column before the anchor, and that end at each from it on. */
function leftOfGrid(): usize {
  return lineOf(spare, 1);
}

/** Of those that begin beyond the anchor, each column's own sum. */
function lateSums(): usize {
  return lineOf(spare, 2);
}

/** Notes where each term's range begins, for the columns of a wandered row from `first` up to `end`. */
function deposit(row: i32, line: usize, first: i32, end: i32): void {
  const move = leastMove(row);
  for (let c = first; c < min(0, end); c++) {
    const start = max(0, c + move);
    const last = c + columns - 1;
    if (start < anchor()) addOne(leftOfGrid() + 4 * start, line + 4 * c);
    if (start <= anchor()) addOne(leftOfGrid() + 4 * last, line + 4 * c);
    else for (let j = start; j <= last; j++) addOne(lateSums() + 4 * j, line + 4 * c);
  }
  clear(line, end, end + 4);
  const from = max(0, first);
  const count = min(end, columns - move) - from;
  // Those that begin left of the grid reach every column just the same.
  const left = min(max(0, -(from + move)) & -4, count);
  accumulate(profile - 16, line + 4 * from, left, 0);
  accumulate(profile + 4 * (from + left + move), line + 4 * (from + left), count - left, 16);
}

/** By how many powers of two a row so far beyond the grid can exceed the row at its edge, once both have wandered. */
function gainBeyond(distance: i32): f32 {
  // ln q is concave, so the ratio is largest for the terms from the edge itself, at one end of their row.
  const there = wanderTable + termOffset(distance);
  const here = wanderTable + termOffset(0);
  return load<f32>(there) - load<f32>(here) + 1;
}

/** Whether a block, raised by so many powers of two, comes near the block at `floors` in any lane. */
function mayCount(block: usize, gain: f32, floors: usize): bool {
  const a = v128.load(floors);
  const b = v128.load(floors, 16);
  const c = v128.load(floors, 32);
  const d = v128.load(floors, 48);
  return comesNear(block, splat(gain), splat(-CUT_BITS - 2), a, b, c, d);
}

/** Adds the rows beyond the grid, wherever they could change the sum that the grid's rows make. */
function depositBeyondGrid(end: i32): void {
  const floors = lineOf(spare, 3);
  runningLargest(floors, profile, -4, columns + BLOCK);
  for (let j = -BLOCK; j < 0; j += 4) v128.store(floors + 4 * j, v128.load32_splat(floors));

  for (let column = -halfWidth; column < end; column += BLOCK) {
    let begun = false;
    for (let side = -1; side <= 1; side += 2) {
      const edge = side < 0 ? 0 : rows - 1;
      for (let distance = 1; distance <= beyond; distance++) {
        const row = edge + side * distance;
        const start = max(column + leastMove(row), -BLOCK);
        if (start >= columns) continue;
        const wandered = lineOf(target, edge) + 4 * column;
        if (!mayCount(wandered, gainBeyond(distance), floors + 4 * start)) continue;
        if (!begun) beginBlock(column, 0, rows - 1);
        begun = true;
        wanderRow(row, spare + 4 * column);
        deposit(row, spare, column, column + BLOCK);
      }
    }
  }
}

/** Wanders α to the target plane, and leaves in `profile` what a jump would bring to each column. */
export function wanderAndJump(): void {
  const h = halfWidth;
  const end = columns + h;
  clear(profile, -4, width + BLOCK);
  if (h > 0) {
    clear(leftOfGrid(), 0, width);
    clear(lateSums(), anchor(), columns);
  }
  wander(0, rows - 1, h);
  for (let row = 0; row < rows; row++) deposit(row, lineOf(target, row), -h, end);
  clear(profile, columns, columns + 4);
  depositBeyondGrid(end);

  sumRightwards(profile, -4, columns);
  if (h > 0) {
    runningSum(leftOfGrid(), columns - 1, anchor(), -1);
    for (let j = anchor(); j < columns; j++) addOne(lateSums() + 4 * j, leftOfGrid() + 4 * j);
    sumRightwards(leftOfGrid(), 0, anchor());
    copyWide(leftOfGrid() + 4 * anchor(), lateSums() + 4 * anchor(), h + 1);
    accumulate(profile, leftOfGrid(), width, 16);
  }
  clear(profile, columns, width);
}

/** The sum of `profile` from `first` to `last` < N − 1, given its sums outwards from the anchor. */
function storeRangeSum(to: usize, outward: usize, first: i32, last: i32): void {
  if (first > anchor()) {
    for (let j = first; j <= last; j++) addOne(to, profile + 4 * j);
    return;
  }
  addOne(to, outward + 4 * last);
  if (first < anchor()) addOne(to, outward + 4 * first);
}

/** The adjoint: from the column sums of e β in `profile` to the earlier β in the target plane. */
export function jumpBackward(): void {
  const toEnd = spare;
  const outward = lineOf(spare, 1);
  copyWide(toEnd, profile, columns);
  runningSum(toEnd, columns - 1, 0, -1);
  copyWide(outward, profile, columns);
  runningSum(outward, anchor(), columns - 1, 1);
  runningSum(outward, anchor() - 1, 0, -1);

  for (let row = -beyond; row < rows + beyond; row++) {
    const line = lineOf(source, row);
    clearLine(line);
    for (let c = -halfWidth; c < columns + halfWidth; c++) {
      const first = max(0, c + leastMove(row));
      if (first >= columns) break;
      if (c < 0) storeRangeSum(line + 4 * c, outward, first, c + columns - 1);
      else {
        store<f32>(line + 4 * c, load<f32>(toEnd + 4 * first));
        store<f32>(line + 4 * c + half, load<f32>(toEnd + 4 * first + half));
      }
    }
    // The wander judges terms by their exponents, so the mantissas must be small again.
    for (let c = -wholeBlocks(halfWidth); c < columns + halfWidth; c += 4) {
      const mantissa = v128.load(line + 4 * c + half);
      v128.store(line + 4 * c, add(v128.load(line + 4 * c), exponentOf(mantissa)));
      v128.store(line + 4 * c + half, mantissaOf(mantissa));
    }
  }
  wander(-beyond, rows - 1 + beyond, 0);
  for (let row = 0; row < rows; row++) clearLine(lineOf(source, row));
}
