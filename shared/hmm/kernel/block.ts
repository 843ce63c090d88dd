// A block is sixteen neighbouring columns, held in four vectors.

import { half } from './layout';
import {
  add,
  DEAD,
  leastPower,
  max,
  mul,
  NEARLY_DEAD,
  powerBias,
  powerWith,
  splat,
  sub,
} from './wide';

/** Terms this many powers of two below the largest are left out of a sum. */
export const CUT_BITS: f32 = 22;
/** A search for the largest term starts here, above zero's exponent, so that zeros never count. */
export const NOTHING_YET: f32 = DEAD / 2;
const LEAST_MANTISSA = memory.data<f32>([1e-12]);

/** A sum starts here, so that a lane that nothing reaches still has a mantissa above zero. */
export function leastMantissa(): v128 {
  return v128.load32_splat(LEAST_MANTISSA);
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

/** Stores the exponents of a block's largest terms. */
export function storeLargest(out: usize, a: v128, b: v128, c: v128, d: v128): void {
  storeBlock(out, settled(a), settled(b), settled(c), settled(d));
}

/** Sums a block's terms from q's entry `term` up to `end`, given the largest. Their sources start at `at` and are `stride` apart. */
export function sumBlock(
  at: usize,
  stride: usize,
  term: usize,
  end: usize,
  a: v128,
  b: v128,
  c: v128,
  d: v128,
  out: usize,
): void {
  const least = leastPower();
  const bias = powerBias();
  let m = at + half;
  let sumA = leastMantissa();
  let sumB = sumA;
  let sumC = sumA;
  let sumD = sumA;
  do {
    const q = v128.load32_splat(term);
    const scaleA = powerWith(sub(add(v128.load(at), q), a), least, bias);
    const scaleB = powerWith(sub(add(v128.load(at, 16), q), b), least, bias);
    const scaleC = powerWith(sub(add(v128.load(at, 32), q), c), least, bias);
    const scaleD = powerWith(sub(add(v128.load(at, 48), q), d), least, bias);
    const weight = v128.load32_splat(term, 4);
    sumA = add(sumA, mul(mul(v128.load(m), weight), scaleA));
    sumB = add(sumB, mul(mul(v128.load(m, 16), weight), scaleB));
    sumC = add(sumC, mul(mul(v128.load(m, 32), weight), scaleC));
    sumD = add(sumD, mul(mul(v128.load(m, 48), weight), scaleD));
    at += stride;
    m += stride;
    term += 8;
  } while (term < end);
  storeBlock(out + half, sumA, sumB, sumC, sumD);
}
