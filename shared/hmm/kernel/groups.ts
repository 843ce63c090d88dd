// A wide wander takes its terms in groups: one source row, and up to eight neighbouring values of a.
// This file prepares each group for the block in hand, and evaluates one.

import { storeBlock } from './block';
import { GROUP_BYTES, half } from './layout';
import {
  add,
  DEAD,
  exponentOf,
  largestLane,
  mantissaOf,
  max,
  mul,
  power,
  splat,
  sub,
} from './wide';

/** Terms that span no more powers of two than this can be summed as plain floats. */
const FLAT_BITS: f32 = 100;

// A group's record: the block of its largest exponents, its sources as plain floats, the exponent
// that those are in units of, and the span of their exponents.
const PLAIN: usize = 64;
const UNIT: usize = GROUP_BYTES - 8;
const SPAN: usize = GROUP_BYTES - 4;

/** Notes the largest exponent that reaches each column from `count` sources, leftwards from `at`. */
export function boundGroup(record: usize, at: usize, count: i32): void {
  let a = splat(DEAD);
  let b = a;
  let c = a;
  let d = a;
  for (; count > 0; count--, at -= 4) {
    a = max(a, v128.load(at));
    b = max(b, v128.load(at, 16));
    c = max(c, v128.load(at, 32));
    d = max(d, v128.load(at, 48));
  }
  storeBlock(record, a, b, c, d);
  store<f32>(record, Infinity, SPAN);
}

/** Notes those sources as plain floats too, if they are near enough to each other in size. */
export function flattenGroup(record: usize, at: usize, count: i32): void {
  const first = at - 4 * (count - 1);
  const bytes = <usize>(4 * (count + 15));
  let highest = splat(DEAD);
  let negatedLowest = highest;
  for (let i: usize = 0; i < bytes; i += 16) {
    highest = max(highest, v128.load(first + i));
    negatedLowest = max(negatedLowest, f32x4.neg(v128.load(first + i)));
  }
  const unit = largestLane(highest);
  const span = unit + largestLane(negatedLowest);
  if (span > FLAT_BITS) return;
  store<f32>(record, unit, UNIT);
  store<f32>(record, span, SPAN);
  for (let i: usize = 0, mantissas = first + half; i < bytes; i += 16) {
    const scale = power(sub(v128.load(first + i), splat(unit)));
    v128.store(record + i, mul(v128.load(mantissas + i), scale), PLAIN);
  }
}

/** Whether a group can be summed as plain floats, with q's entry for it at `groupQ`. */
export function isFlat(record: usize, groupQ: usize): bool {
  return load<f32>(record, SPAN) + load<f32>(groupQ, 4) <= FLAT_BITS;
}

/**
 * Stores a flat group's sum as wide numbers. That is two operations for each term, where the
 * general sum takes ten. Its weights, in units of q's largest exponent, run from `weight` to `end`.
 */
export function sumFlatGroup(
  record: usize,
  groupQ: usize,
  weight: usize,
  end: usize,
  exponents: usize,
  mantissas: usize,
): void {
  let at = record + PLAIN + (end - weight) / 2 - 4;
  let a = splat(0);
  let b = a;
  let c = a;
  let d = a;
  do {
    const q = v128.load32_splat(weight);
    a = add(a, mul(v128.load(at), q));
    b = add(b, mul(v128.load(at, 16), q));
    c = add(c, mul(v128.load(at, 32), q));
    d = add(d, mul(v128.load(at, 48), q));
    at -= 4;
    weight += 8;
  } while (weight < end);
  const unit = splat(load<f32>(record, UNIT) + load<f32>(groupQ));
  storeBlock(
    exponents,
    add(unit, exponentOf(a)),
    add(unit, exponentOf(b)),
    add(unit, exponentOf(c)),
    add(unit, exponentOf(d)),
  );
  storeBlock(mantissas, mantissaOf(a), mantissaOf(b), mantissaOf(c), mantissaOf(d));
}

/** Stores the exponent of the largest term of a group, whose q runs from `term` to `end`. */
export function largestInGroup(at: usize, term: usize, end: usize, exponents: usize): void {
  let a = splat(DEAD);
  let b = a;
  let c = a;
  let d = a;
  do {
    const q = v128.load32_splat(term);
    a = max(a, add(v128.load(at), q));
    b = max(b, add(v128.load(at, 16), q));
    c = max(c, add(v128.load(at, 32), q));
    d = max(d, add(v128.load(at, 48), q));
    at -= 4;
    term += 8;
  } while (term < end);
  storeBlock(exponents, a, b, c, d);
}
