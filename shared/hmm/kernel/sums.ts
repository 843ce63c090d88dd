// Sums over the grid: the evidence, ln K, and the posterior's marginals.

import {
  clear,
  columns,
  half,
  lineOf,
  profile,
  rows,
  rowValues,
  wholeBlocks,
  width,
} from './layout';
import {
  add,
  DEAD,
  laneSum,
  largestLane,
  leastPower,
  logOf,
  max,
  mul,
  NEARLY_DEAD,
  power,
  powerBias,
  powerWith,
  scalarPower,
  splat,
  sub,
} from './wide';

/** Leaves the sum of each column of a plane in `profile`. */
export function sumColumns(plane: usize): void {
  const offset = half;
  const stride = lineOf(0, 1);
  for (let i: usize = 0; i < <usize>(4 * width); i += 32) {
    const end = lineOf(plane, rows) + i;
    let topA = splat(DEAD);
    let topB = topA;
    for (let at = plane + i; at < end; at += stride) {
      topA = max(topA, v128.load(at));
      topB = max(topB, v128.load(at, 16));
    }
    let sumA = splat(0);
    let sumB = sumA;
    for (let at = plane + i; at < end; at += stride) {
      sumA = add(sumA, mul(v128.load(at + offset), power(sub(v128.load(at), topA))));
      sumB = add(sumB, mul(v128.load(at + offset, 16), power(sub(v128.load(at, 16), topB))));
    }
    v128.store(profile + i, topA);
    v128.store(profile + i, topB, 16);
    v128.store(profile + i + offset, sumA);
    v128.store(profile + i + offset, sumB, 16);
  }
  clear(profile, columns, width);
}

/** Adds whole vectors of wide numbers to those at `to`, which moves on by `step` bytes for each. */
export function accumulate(to: usize, from: usize, count: i32, step: usize): void {
  if (count <= 0) return;
  const least = leastPower();
  const bias = powerBias();
  const mantissas = half;
  const end = from + 4 * count;
  do {
    const old = v128.load(to);
    const own = v128.load(from);
    const top = max(old, own);
    v128.store(to, top);
    const kept = mul(v128.load(to + mantissas), powerWith(sub(old, top), least, bias));
    const added = mul(v128.load(from + mantissas), powerWith(sub(own, top), least, bias));
    v128.store(to + mantissas, add(kept, added));
    to += step;
  } while ((from += 16) < end);
}

/** Replaces each wide number from `first` to `last`, in either direction, by the sum so far. */
export function runningSum(line: usize, first: i32, last: i32, step: i32): void {
  let top = DEAD;
  let total: f32 = 0;
  for (let column = first; (last - column) * step >= 0; column += step) {
    const at = line + 4 * column;
    const exponent = load<f32>(at);
    const next = exponent > top ? exponent : top;
    total = total * scalarPower(top - next) + load<f32>(at + half) * scalarPower(exponent - next);
    top = next;
    store<f32>(at, top);
    store<f32>(at + half, total);
  }
}

/** Writes the largest exponent so far from left to right, and so up to three beyond `end`. */
export function runningLargest(out: usize, line: usize, first: i32, end: i32): void {
  let carried = splat(DEAD);
  for (let column = first; column < end; column += 4) {
    const own = v128.load(line + 4 * column);
    const pairs = max(own, v128.shuffle<f32>(own, own, 0, 0, 1, 2));
    const top = max(max(pairs, v128.shuffle<f32>(pairs, pairs, 0, 1, 0, 1)), carried);
    v128.store(out + 4 * column, top);
    carried = v128.shuffle<f32>(top, top, 3, 3, 3, 3);
  }
}

function rescaled(mantissa: v128, exponent: v128, top: v128): v128 {
  return mul(mantissa, power(sub(exponent, top)));
}

/** The same from left to right, four at a time, and so up to three beyond `end`. */
export function sumRightwards(line: usize, first: i32, end: i32): void {
  const mantissas = half;
  const dead = splat(DEAD);
  let carriedTop = dead;
  let carried = splat(0);
  for (let column = first; column < end; column += 4) {
    const at = line + 4 * column;
    const own = v128.load(at);
    const mantissa = v128.load(at + mantissas);
    const one = v128.shuffle<f32>(dead, own, 3, 4, 5, 6);
    const pairTop = max(own, one);
    const pair = add(
      rescaled(mantissa, own, pairTop),
      rescaled(v128.shuffle<f32>(mantissa, mantissa, 0, 0, 1, 2), one, pairTop),
    );
    const two = v128.shuffle<f32>(dead, pairTop, 2, 3, 4, 5);
    const top = max(max(pairTop, two), carriedTop);
    const fresh = add(
      rescaled(pair, pairTop, top),
      rescaled(v128.shuffle<f32>(pair, pair, 0, 1, 0, 1), two, top),
    );
    const total = add(fresh, rescaled(carried, carriedTop, top));
    v128.store(at, top);
    v128.store(at + mantissas, total);
    carriedTop = v128.shuffle<f32>(top, top, 3, 3, 3, 3);
    carried = v128.shuffle<f32>(total, total, 3, 3, 3, 3);
  }
}

let lineExponent: f32 = 0;
let lineLargest: f32 = 0;

/** The mantissa of a line's sum. Its exponent and its largest term are left beside it. */
function sumLine(line: usize): f32 {
  const offset = half;
  const end = line + 4 * width;
  let tops = splat(DEAD);
  for (let at = line; at < end; at += 32) tops = max(tops, max(v128.load(at), v128.load(at, 16)));
  lineExponent = largestLane(tops);
  const top = splat(lineExponent);
  let total = splat(0);
  let largest = total;
  for (let at = line; at < end; at += 32) {
    const first = mul(v128.load(at + offset), power(sub(v128.load(at), top)));
    const second = mul(v128.load(at + offset, 16), power(sub(v128.load(at, 16), top)));
    total = add(total, add(first, second));
    largest = max(largest, max(first, second));
  }
  lineLargest = largestLane(largest);
  return laneSum(total);
}

export function lnLineSum(line: usize): f64 {
  const mantissa = sumLine(line);
  return lineExponent < NEARLY_DEAD ? -Infinity : Math.log(mantissa) + Math.LN2 * lineExponent;
}

/** Writes the product of a line and a saved line, whose mantissas follow its exponents at once. */
export function multiplyLine(out: usize, line: usize, saved: usize): void {
  const offset = half;
  const bytes = <usize>(4 * width);
  for (let i: usize = 0; i < bytes; i += 16) {
    v128.store(out + i, add(v128.load(line + i), v128.load(saved + i)));
    v128.store(out + i + offset, mul(v128.load(line + i + offset), v128.load(saved + i + bytes)));
  }
}

/** Overwrites exponents by the logarithms of their wide numbers over a total. */
function toLogs(line: usize, offset: usize, count: i32, exponent: f32, mantissa: f32): void {
  for (let at = line; at < line + 4 * count; at += 16) {
    const relative = sub(v128.load(at), splat(exponent));
    const value = logOf(relative, mul(v128.load(at + offset), splat(1 / mantissa)));
    const alive = f32x4.gt(relative, splat(NEARLY_DEAD));
    v128.store(at, v128.bitselect(value, splat(-Infinity), alive));
  }
}

function modeInLine(line: usize): i32 {
  sumLine(line);
  const top = splat(lineExponent);
  for (let column = 0; column < width; column += 4) {
    const at = line + 4 * column;
    const terms = mul(v128.load(at + half), power(sub(v128.load(at), top)));
    const hits = i32x4.bitmask(f32x4.eq(terms, splat(lineLargest)));
    if (hits) return column + ctz(hits);
  }
  return 0;
}

/**
 * From a plane that holds α β, leaves ln γ_f in `profile` and ln γ_ḟ in `rowValues`, and returns
 * the joint mode. With `joint` the plane itself becomes ln γ.
 */
export function marginalise(plane: usize, joint: bool): i32 {
  const rowMantissas = <usize>(4 * wholeBlocks(rows));
  let modeRow = 0;
  let modeExponent = DEAD;
  let modeMantissa: f32 = 0;
  for (let row = 0; row < rows; row++) {
    store<f32>(rowValues + 4 * row + rowMantissas, sumLine(lineOf(plane, row)));
    store<f32>(rowValues + 4 * row, lineExponent);
    const top = splat(Mathf.max(lineExponent, modeExponent));
    const mine = mul(splat(lineLargest), power(sub(splat(lineExponent), top)));
    const theirs = mul(splat(modeMantissa), power(sub(splat(modeExponent), top)));
    if (v128.any_true(f32x4.gt(mine, theirs))) {
      modeRow = row;
      modeExponent = lineExponent;
      modeMantissa = lineLargest;
    }
  }
  const mode = modeRow * columns + modeInLine(lineOf(plane, modeRow));
  sumColumns(plane);
  const mantissa = sumLine(profile);
  const exponent = lineExponent;
  toLogs(profile, half, columns, exponent, mantissa);
  toLogs(rowValues, rowMantissas, rows, exponent, mantissa);
  for (let row = 0; joint && row < rows; row++) {
    toLogs(lineOf(plane, row), half, columns, exponent, mantissa);
  }
  return mode;
}
