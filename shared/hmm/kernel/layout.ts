// Where everything lies in the kernel's memory. A line is a row of wide numbers: its exponents,
// then `half` bytes later its mantissas. Lines are padded with zeros at both ends, so that the
// inner loops need no test for the grid's edge.

import { DEAD, splat } from './wide';

/** Columns are worked on four vectors at a time. */
export const BLOCK: i32 = 16;
export const BLOCK_BYTES: usize = 64;
/** A wide wander takes this many neighbouring values of a together. */
export const GROUP: i32 = 8;
export const GROUP_BYTES: usize = 176;
export const SHORTLIST_BYTES: usize = 144;

export let rows: i32 = 0;
export let columns: i32 = 0;
/** `columns`, rounded up to whole blocks. */
export let width: i32 = 0;
/** The rows that a jump passes through beyond each edge of the grid. */
export let beyond: i32 = 0;
export let padding: i32 = 0;
export let half: usize = 0;
export let lineBytes: usize = 0;

// Each of these is the address of column 0 in row 0.
/** What a wander reads. It has the rows beyond the grid too. */
export let source: usize = 0;
/** What a wander writes. */
export let target: usize = 0;
/** A jump's arrivals, or the column sums that they meet. */
export let profile: usize = 0;
/** Four lines for whoever needs them. */
export let spare: usize = 0;
/** Where a jump's terms begin to count. It reaches a grid's width to the left of column 0. */
export let starts: usize = 0;
export let startsHalf: usize = 0;

/** q(b, a) as pairs of exponent and mantissa. */
export let wanderTable: usize = 0;
/** q(b, a) as plain floats, each in units of its group's largest exponent, and as far apart. */
export let plainWeights: usize = 0;
/** For each |b|, the largest exponent of q there or further out. */
export let ceilings: usize = 0;
/** The address of the drift of row 0, with the rows beyond the grid on either side. */
export let drifts: usize = 0;
/** z f for each column, in units of 2^−32 turns. */
export let columnPhases: usize = 0;
/** The part of Φ that each row's states share, likewise. */
export let rowPhases: usize = 0;
/** For each b and each group, the largest exponent of q and the span of its exponents. */
export let groupCeilings: usize = 0;
/** A record for each source row and group. */
export let groupRecords: usize = 0;
export let shortlist: usize = 0;
/** Two tables with one block for each row, beyond the grid too. */
export let blockTables: usize = 0;
/** A number for each row. */
export let rowValues: usize = 0;
/** Saved states, without padding. */
export let slots: usize = 0;
export let slotBytes: usize = 0;

let top: usize = 0;

function reserve(bytes: usize): usize {
  const start = top;
  top += (bytes + 63) & ~63;
  return start;
}

/** Returns the address of column 0 in the first line. */
function reserveLines(count: i32): usize {
  return reserve(<usize>count * lineBytes) + 4 * padding;
}

export function wholeBlocks(count: i32): i32 {
  return (count + BLOCK - 1) & ~(BLOCK - 1);
}

export function lineOf(plane: usize, row: i32): usize {
  return plane + <usize>row * lineBytes;
}

/** Sets the wide numbers from column `first` up to `end` to zero. */
export function clear(line: usize, offset: usize, first: i32, end: i32): void {
  let at = line + 4 * first;
  for (let left = end - first; left >= 4; left -= 4, at += 16) {
    v128.store(at, splat(DEAD));
    v128.store(at + offset, splat(1));
  }
  for (let left = end > first ? (end - first) & 3 : 0; left > 0; left--, at += 4) {
    store<f32>(at, DEAD);
    store<f32>(at + offset, 1);
  }
}

export function clearLine(line: usize): void {
  clear(line, half, -padding, width + padding);
}

export function copyWide(to: usize, from: usize, count: i32): void {
  memory.copy(to, from, 4 * count);
  memory.copy(to + half, from + half, 4 * count);
}

/** Lays the memory out for a grid. Returns false if it cannot be had. */
export function allocate(rowCount: i32, columnCount: i32, maxHalfWidth: i32, slotCount: i32): bool {
  rows = rowCount;
  columns = columnCount;
  width = wholeBlocks(columns);
  beyond = (rows - 1) / 2;
  padding = 2 * wholeBlocks(maxHalfWidth) + BLOCK;
  // An odd number of cache lines keeps the rows of one block from sharing cache sets.
  half = <usize>(4 * (width + 2 * padding));
  lineBytes = 2 * half + 64;
  const allRows = 2 * rows - 1;
  const terms = <usize>allRows * (2 * maxHalfWidth + 1);

  top = 64 + ((__heap_base + 63) & ~63);
  source = lineOf(reserveLines(allRows), beyond);
  target = reserveLines(rows);
  profile = reserveLines(1);
  spare = reserveLines(4);
  startsHalf = 2 * half;
  starts = reserve(2 * startsHalf) + 4 * (width + padding);
  wanderTable = reserve(8 * terms);
  plainWeights = reserve(8 * terms);
  ceilings = reserve(4 * rows);
  drifts = reserve(4 * allRows) + 4 * beyond;
  columnPhases = reserve(4 * width);
  rowPhases = reserve(4 * rows);
  const groups = <usize>allRows * ((2 * maxHalfWidth) / GROUP + 1);
  groupCeilings = reserve(8 * groups);
  groupRecords = reserve(groups * GROUP_BYTES);
  shortlist = reserve(groups * SHORTLIST_BYTES);
  blockTables = reserve(2 * allRows * BLOCK_BYTES);
  rowValues = reserve(8 * wholeBlocks(rows));
  slotBytes = <usize>rows * width * 8;
  slots = reserve(slotCount * slotBytes);

  const missingPages = <i32>((top + 0xffff) >>> 16) - memory.size();
  if (missingPages > 0 && memory.grow(missingPages) < 0) return false;
  for (let row = -beyond; row < rows + beyond; row++) clearLine(lineOf(source, row));
  for (let row = 0; row < rows; row++) clearLine(lineOf(target, row));
  return true;
}
