// The convolution with q, one block of columns at a time, in whichever way suits the gap.

import { convolveAcross } from './across';
import { beginBroadBlock, tabulateBroad, wanderBroadRow } from './broad-wander';
import { halfWidth, isSeparable, tabulateGap } from './gap';
import { BLOCK, columns, lineOf, rows, source, target } from './layout';
import { wanderNarrowBlock, wanderNarrowRow } from './narrow-wander';

let block: usize = 0;
let firstRow: i32 = 0;
let lastRow: i32 = 0;

/** Returns the sum of q. */
export function setGap(z: f64, turns: f64, kappa: f64, h: i32, asLogs: bool): f64 {
  const total = tabulateGap(z, turns, kappa, h, asLogs);
  if (!isSeparable) tabulateBroad();
  return total;
}

/** Prepares these source rows of the block that starts at `column`. */
export function beginBlock(column: i32, first: i32, last: i32): void {
  block = source + 4 * column;
  firstRow = first;
  lastRow = last;
  if (!isSeparable) beginBroadBlock(block, first, last);
  else if (halfWidth > 0) block = convolveAcross(block, first, last);
}

/** Writes Σ q(b, a) source(row − b, column − a) for the block in hand to the line at `out`. */
export function wanderRow(row: i32, out: usize): void {
  const first = max(firstRow, row - rows + 1);
  const last = min(lastRow, row + rows - 1);
  if (isSeparable) wanderNarrowRow(block, first, last, row, out);
  else wanderBroadRow(first, last, row, out);
}

/**
 * From these rows of the source plane to the grid's in the target plane, and `margin` columns beyond it on each side.
 * The blocks are the same for any margin, since the last digits depend on which columns share one.
 */
export function wander(first: i32, last: i32, margin: i32): void {
  const start = ((halfWidth - margin) & -BLOCK) - halfWidth;
  for (let column = start; column < columns + margin; column += BLOCK) {
    const out = target + 4 * column;
    beginBlock(column, first, last);
    if (isSeparable && first === 0) wanderNarrowBlock(block, out);
    else for (let row = 0; row < rows; row++) wanderRow(row, lineOf(out, row));
  }
}
