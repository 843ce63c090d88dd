// Which terms of a broad wander count. Once each column of a block is in units of its own, the columns are
// much alike, so one number bounds a term for all sixteen. Term n is source row n / (2h + 1), counted from the
// block's first, and the remainder is its column's offset.

import { rowTerms } from './gap';
import {
  ceilings,
  rowPeaks,
  rows,
  shortlist,
  termExponents,
  termMantissas,
  termPeaks,
  weights,
} from './layout';
import { add, DEAD, largestLane, max, mul, powerBias, powerWith, splat, sub } from './wide';

/** For each mask of four bits, the byte offsets of the lanes that are set. */
// prettier-ignore
const SET_LANES = memory.data<i32>([
  0, 0, 0, 0,   0, 0, 0, 0,   4, 0, 0, 0,   0, 4, 0, 0,
  8, 0, 0, 0,   0, 8, 0, 0,   4, 8, 0, 0,   0, 4, 8, 0,
  12, 0, 0, 0,  0, 12, 0, 0,  4, 12, 0, 0,  0, 4, 12, 0,
  8, 12, 0, 0,  0, 8, 12, 0,  4, 8, 12, 0,  0, 4, 8, 12,
], 16);

const PLAIN_FLOOR = memory.data<f32>([-120]);

/** The least power of two in a weight or a plain source. */
export function plainFloor(): v128 {
  return v128.load32_splat(PLAIN_FLOOR);
}

/** The target row and the source rows that reach it, counted from the block's first. */
let row: i32 = 0;
let first: i32 = 0;
let last: i32 = 0;
/** The highest bound on any term for that row. */
export let highest: f32 = 0;
/** What takes four times a term's number to its place in q's tables. */
export let toTable: usize = 0;

function highestIn(from: usize, end: usize): f32 {
  const peaks = termPeaks;
  const exponents = termExponents + toTable;
  let top = splat(3 * DEAD);
  let at = from;
  do top = max(top, add(v128.load(peaks + at), v128.load(exponents + at)));
  while ((at += 16) < end);
  return largestLane(top);
}

/** Aims at a target row. Source row `likely` gives a first guess at the highest bound. */
export function aimAt(target: i32, firstSource: i32, lastSource: i32, likely: i32): void {
  const rowBytes = 4 * rowTerms();
  row = target;
  first = firstSource;
  last = lastSource;
  toTable = (rows - 1 - row) * rowBytes;
  highest = highestIn(likely * rowBytes, (likely + 1) * rowBytes);
}

/** The first source row on the way from k to `end` that has a term whose bound could be this high, or else `end`. */
function firstReaching(k: i32, end: i32, least: f32): i32 {
  const step = end > k ? 1 : -1;
  const peaks = rowPeaks;
  const qs = ceilings - 4 * row;
  while (k !== end) {
    if (load<f32>(peaks + 4 * k) + load<f32>(qs + 4 * k) >= least) break;
    k += step;
  }
  return k;
}

/**
 * Lists the terms whose bounds are within `depth` of the highest, as four times their numbers, and returns the list's end.
 * Each gets a weight: q times the peak of its sources, in units of the highest bound.
 */
export function listTerms(depth: f32): usize {
  const low = firstReaching(first, last, highest - depth);
  const high = firstReaching(last, low, highest - depth);
  const from = <usize>(4 * rowTerms() * low);
  const end = <usize>(4 * rowTerms() * (high + 1));
  highest = highestIn(from, end);

  const peaks = termPeaks;
  const exponents = termExponents + toTable;
  const mantissas = termMantissas + toTable;
  const out = weights;
  const top = splat(highest);
  const cut = splat(-depth);
  const least = plainFloor();
  const bias = powerBias();
  let entry = shortlist;
  let at = from;
  do {
    const below = sub(add(v128.load(peaks + at), v128.load(exponents + at)), top);
    v128.store(out + at, mul(v128.load(mantissas + at), powerWith(below, least, bias)));
    const mask = i32x4.bitmask(f32x4.ge(below, cut));
    v128.store(entry, i32x4.add(i32x4.splat(<i32>at), v128.load(SET_LANES + 16 * mask)));
    entry += 4 * popcnt(mask);
  } while ((at += 16) < end);
  return entry;
}

/** The source row of a listed term. */
export function rowOfTerm(entry: usize): i32 {
  return load<u32>(entry) / <u32>(4 * rowTerms());
}
