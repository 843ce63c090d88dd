// Where everything lies in the kernel's memory. A line is a row of wide numbers: its exponents,
// then `half` bytes later its mantissas. Lines are padded with zeros at both ends, so that the
// inner loops need no test for the grid's edge.

import { DEAD, splat } from './wide';

/** Columns are worked on four vectors at a time. */
export const BLOCK: i32 = 16;
export const BLOCK_BYTES: usize = 64;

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
/** One block of each row, on its way from one to the other. */
export let between: usize = 0;
/** A jump's arrivals, or the column sums that they meet. */
export let profile: usize = 0;
/** Four lines for whoever needs them. */
export let spare: usize = 0;

/** q(b, a) as pairs of exponent and mantissa. */
export let wanderTable: usize = 0;
/** q(a) likewise, for a walk in f. */
export let acrossTable: usize = 0;
/** The largest exponent of q for each b, with b = 0 at this address. */
export let ceilings: usize = 0;
/** For a broad wander, a float for each of q's terms. */
export let termExponents: usize = 0;
export let termMantissas: usize = 0;
/** And for each of a block's: its sources as plain floats, their address and peak, its weight, and room in a list. */
export let plainSources: usize = 0;
export let termSources: usize = 0;
export let termPeaks: usize = 0;
export let weights: usize = 0;
export let shortlist: usize = 0;
export let rowPeaks: usize = 0;
/** The address of the drift of row 0, with the rows beyond the grid on either side. */
export let drifts: usize = 0;
/** A running count over those rows. */
export let moveCounts: usize = 0;
/** Of π times each column's part of Φ, and each row's. */
export let columnSines: usize = 0;
export let columnCosines: usize = 0;
export let rowSines: usize = 0;
export let rowCosines: usize = 0;
/** A block for each row. */
export let rowBounds: usize = 0;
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
export function clear(line: usize, first: i32, end: i32): void {
  const offset = half;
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
  clear(line, -padding, width + padding);
}

/** Copies whole vectors, and so up to three floats more. memory.copy can take several times as long on a row. */
export function copyFloats(to: usize, from: usize, count: i32): void {
  for (let i: usize = 0, bytes = <usize>(4 * count); i < bytes; i += 16) {
    v128.store(to + i, v128.load(from + i));
  }
}

export function copyWide(to: usize, from: usize, count: i32): void {
  const toMantissas = to + half;
  const mantissas = from + half;
  for (let i: usize = 0, bytes = <usize>(4 * count); i < bytes; i += 16) {
    v128.store(to + i, v128.load(from + i));
    v128.store(toMantissas + i, v128.load(mantissas + i));
  }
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
  between = lineOf(reserveLines(allRows), beyond);
  profile = reserveLines(1);
  spare = reserveLines(4);
  wanderTable = reserve(8 * terms + 8);
  acrossTable = reserve(16 * (maxHalfWidth + 1));
  ceilings = reserve(4 * allRows) + 4 * (rows - 1);
  // Loops take these four at a time.
  const termBytes = 4 * terms + 16;
  termExponents = reserve(termBytes);
  termMantissas = reserve(termBytes);
  plainSources = reserve(terms * BLOCK_BYTES);
  termSources = reserve(termBytes);
  termPeaks = reserve(termBytes);
  weights = reserve(termBytes);
  shortlist = reserve(termBytes + 16);
  rowPeaks = reserve(4 * allRows);
  drifts = reserve(4 * allRows) + 4 * beyond;
  moveCounts = reserve(4 * allRows + 4);
  columnSines = reserve(4 * width);
  columnCosines = reserve(4 * width);
  rowSines = reserve(4 * rows);
  rowCosines = reserve(4 * rows);
  rowBounds = reserve(rows * BLOCK_BYTES);
  rowValues = reserve(8 * wholeBlocks(rows));
  slotBytes = <usize>rows * width * 8;
  slots = reserve(slotCount * slotBytes);

  const missingPages = <i32>((top + 0xffff) >>> 16) - memory.size();
  if (missingPages > 0 && memory.grow(missingPages) < 0) return false;
  for (let row = -beyond; row < rows + beyond; row++) clearLine(lineOf(source, row));
  for (let row = 0; row < rows; row++) clearLine(lineOf(target, row));
  return true;
}
