// A jump is a wander that may leave the grid, to row k′ and column c, and then a move to any column
// j with c + drift(k′) − 2h ≤ j < c + N. So its arrivals are a running sum of the wander's result.
// Only the columns c < 0 stop short of the last column; they are summed apart, about the column
// N − 1 − h that all but a few of their ranges hold.

import { CUT_BITS } from './block';
import { ceilingAt, driftOf, halfWidth, termOffset } from './gap';
import {
  beyond,
  BLOCK,
  clear,
  clearLine,
  columns,
  copyWide,
  half,
  lineOf,
  profile,
  rows,
  source,
  spare,
  starts,
  startsHalf,
  target,
  wanderTable,
  wholeBlocks,
  width,
} from './layout';
import { beginBlock, wander, wanderBlock, wanderToGrid } from './wander';
import { accumulate, accumulateOne, DEAD, exponentOf, mantissaOf, scalarPower, add } from './wide';

function leastMove(row: i32): i32 {
  return driftOf(row) - 2 * halfWidth;
}

function anchor(): i32 {
  return columns - 1 - halfWidth;
}

/** The sum over all k and D by which G is divided, as a natural logarithm. */
export function lnJumpTotal(): f64 {
  let top = DEAD;
  let total: f64 = 0;
  for (let b = 1 - rows; b < rows; b++) {
    for (let a = -halfWidth; a <= halfWidth; a++) {
      const term = wanderTable + termOffset(b) + 8 * (a + halfWidth);
      const exponent = load<f32>(term);
      if (exponent < top - 60) continue;
      let count: f64 = 0;
      for (let row = max(b, -beyond); row <= min(rows - 1 + b, rows - 1 + beyond); row++) {
        count += max(0, columns + min(0, a) - max(-columns, leastMove(row) + a));
      }
      if (count === 0) continue;
      if (exponent > top) {
        total *= scalarPower(top - exponent);
        top = exponent;
      }
      total += count * load<f32>(term, 4) * scalarPower(exponent - top);
    }
  }
  return total > 0 ? Math.log(total) + Math.LN2 * top : Infinity;
}

/** Replaces each wide number from `first` to `last`, in either direction, by the sum so far. */
function runningSum(line: usize, offset: usize, first: i32, last: i32, step: i32): void {
  let top = DEAD;
  let total: f32 = 0;
  for (let column = first; (last - column) * step >= 0; column += step) {
    const at = line + 4 * column;
    const exponent = load<f32>(at);
    const next = exponent > top ? exponent : top;
    total = total * scalarPower(top - next) + load<f32>(at + offset) * scalarPower(exponent - next);
    top = next;
    store<f32>(at, top);
    store<f32>(at + offset, total);
  }
}

function addOne(to: usize, from: usize): void {
  accumulateOne(to, half, load<f32>(from), load<f32>(from + half));
}

/** For columns c < 0, notes where each term's range begins and ends. */
function depositLeftOfGrid(row: i32, column: i32, line: usize): void {
  const rising = lineOf(spare, 1);
  const falling = lineOf(spare, 2);
  for (let c = max(column, -halfWidth); c < column + BLOCK; c++) {
    const first = max(0, c + leastMove(row));
    const last = c + columns - 1;
    if (first < anchor()) addOne(rising + 4 * first, line + 4 * c);
    if (first <= anchor()) addOne(falling + 4 * last, line + 4 * c);
    else for (let j = first; j <= last; j++) addOne(profile + 4 * j, line + 4 * c);
  }
}

/** The least column at which a block can start: one further left reaches every column anyway. */
function startOf(row: i32, column: i32): i32 {
  return max(column + leastMove(row), -BLOCK);
}

function deposit(row: i32, column: i32, line: usize): void {
  if (column < 0) return depositLeftOfGrid(row, column, line);
  const start = startOf(row, column);
  if (start >= columns) return;
  const from = line + 4 * column;
  const to = starts + 4 * start;
  for (let lane: usize = 0; lane < 64; lane += 16) {
    accumulate(to + lane, startsHalf, v128.load(from + lane), v128.load(from + lane + half));
  }
}

/** Adds the rows beyond the grid, wherever they could change the sum that the grid's rows make. */
function depositBeyondGrid(firstColumn: i32, endColumn: i32): void {
  const floors = lineOf(spare, 3);
  let floor = DEAD;
  for (let j = -BLOCK; j < columns; j++) {
    const exponent = load<f32>(starts + 4 * j);
    if (exponent > floor) floor = exponent;
    store<f32>(floors + 4 * j, floor);
  }
  for (let column = firstColumn; column < endColumn; column += BLOCK) {
    const peak = load<f32>(floors + half + 4 * column);
    let begun = false;
    for (let distance = 1; distance <= beyond; distance++) {
      const bound = peak + ceilingAt(distance) + CUT_BITS + 4;
      for (let row = -distance; row < rows + beyond; row += rows - 1 + 2 * distance) {
        const start = max(0, column + leastMove(row));
        if (start < columns && bound > load<f32>(floors + 4 * start)) {
          if (!begun) beginBlock(column, 0, rows - 1);
          begun = true;
          wanderBlock(row, spare + 4 * column);
          deposit(row, column, spare);
        }
        if (row >= rows) break;
      }
    }
  }
}

/** Wanders α to the target plane, and leaves in `profile` what a jump would bring to each column. */
export function wanderAndJump(): void {
  const firstColumn = -wholeBlocks(halfWidth);
  const endColumn = wholeBlocks(columns + halfWidth);
  const rising = lineOf(spare, 1);
  const falling = lineOf(spare, 2);
  clear(starts, startsHalf, -BLOCK, width + BLOCK);
  clearLine(profile);
  if (halfWidth > 0) {
    clearLine(rising);
    clearLine(falling);
  }
  for (let column = firstColumn; column < endColumn; column += BLOCK) {
    store<f32>(lineOf(spare, 3) + half + 4 * column, wanderToGrid(column, 0, rows - 1));
    for (let row = 0; row < rows; row++) {
      deposit(row, column, lineOf(target, row));
    }
  }
  depositBeyondGrid(firstColumn, endColumn);

  runningSum(starts, startsHalf, -BLOCK, columns - 1, 1);
  for (let at: usize = 0; at < <usize>(4 * width); at += 16) {
    accumulate(profile + at, half, v128.load(starts + at), v128.load(starts + at + startsHalf));
  }
  if (halfWidth > 0) {
    runningSum(rising, half, 0, anchor() - 1, 1);
    runningSum(falling, half, columns - 1, anchor(), -1);
    for (let j = 0; j < columns; j++) {
      addOne(profile + 4 * j, (j < anchor() ? rising : falling) + 4 * j);
    }
  }
  clear(profile, half, columns, width);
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
  runningSum(toEnd, half, columns - 1, 0, -1);
  copyWide(outward, profile, columns);
  runningSum(outward, half, anchor(), columns - 1, 1);
  runningSum(outward, half, anchor() - 1, 0, -1);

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
  wander(-beyond, rows - 1 + beyond);
  for (let row = 0; row < rows; row++) clearLine(lineOf(source, row));
}
