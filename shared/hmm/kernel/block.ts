// A block is sixteen neighbouring columns, held in four vectors.

import { beyond, BLOCK_BYTES, blockTables, rows } from './layout';
import { add, DEAD, max, mul, NEARLY_DEAD, power, splat, sub } from './wide';

/** Terms this many powers of two below the largest are left out of a sum. */
export const CUT_BITS: f32 = 22;
/** A search for the largest term starts here, above zero's exponent, so that zeros never count. */
export const NOTHING_YET: f32 = DEAD / 2;
/** A sum starts here, so that a lane that nothing reaches still has a mantissa above zero. */
const LEAST_MANTISSA: f32 = 1e-12;

/** The largest exponent that reaches each column from this source row or any below it. */
export function below(row: i32): usize {
  return blockTables + <usize>(row + beyond) * BLOCK_BYTES;
}

/** The same from this row or any above it. */
export function above(row: i32): usize {
  return below(row + 2 * rows - 1);
}

export function storeBlock(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(at, a);
  v128.store(at, b, 16);
  v128.store(at, c, 32);
  v128.store(at, d, 48);
}

/** Makes NOTHING_YET zero's exponent again. */
function settled(exponent: v128): v128 {
  return add(exponent, v128.and(f32x4.lt(exponent, splat(NEARLY_DEAD)), exponent));
}

/**
 * Whether in any lane the block at `at`, plus q, comes within `cut` (below zero) of a, b, c or d.
 * It adds in the same order as the terms do, so that it holds even where rounding exceeds the cut.
 */
export function comesNear(at: usize, q: v128, cut: v128, a: v128, b: v128, c: v128, d: v128): bool {
  const first = max(sub(add(v128.load(at), q), a), sub(add(v128.load(at, 16), q), b));
  const second = max(sub(add(v128.load(at, 32), q), c), sub(add(v128.load(at, 48), q), d));
  return i32x4.bitmask(f32x4.gt(max(first, second), cut)) !== 0;
}

/** A source's wide number times q's, as a plain float in units of 2^`largest`. */
function scaledTerm(exponent: v128, mantissa: v128, q: v128, weight: v128, largest: v128): v128 {
  return mul(mul(mantissa, weight), power(sub(add(exponent, q), largest)));
}

/** Starts the sums at `out`, whose largest terms have the exponents a, b, c and d. */
export function beginSum(out: usize, mantissas: usize, a: v128, b: v128, c: v128, d: v128): void {
  const least = splat(LEAST_MANTISSA);
  storeBlock(out, settled(a), settled(b), settled(c), settled(d));
  storeBlock(out + mantissas, least, least, least, least);
}

/**
 * Adds the terms from q's entry `term` up to `end` to half a block's sums. Their sources start at
 * `at` and are `stride` apart. A whole block at once would not fit in the registers.
 */
export function sumPair(
  at: usize,
  stride: usize,
  mantissas: usize,
  term: usize,
  end: usize,
  a: v128,
  b: v128,
  sums: usize,
): void {
  let sumA = v128.load(sums);
  let sumB = v128.load(sums, 16);
  do {
    const q = v128.load32_splat(term);
    const weight = v128.load32_splat(term, 4);
    sumA = add(sumA, scaledTerm(v128.load(at), v128.load(at + mantissas), q, weight, a));
    sumB = add(sumB, scaledTerm(v128.load(at, 16), v128.load(at + mantissas, 16), q, weight, b));
    at += stride;
    term += 8;
  } while (term < end);
  v128.store(sums, sumA);
  v128.store(sums, sumB, 16);
}
