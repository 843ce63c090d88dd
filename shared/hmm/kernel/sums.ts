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
  logOf,
  max,
  mul,
  NEARLY_DEAD,
  power,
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
  clear(profile, half, columns, width);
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
