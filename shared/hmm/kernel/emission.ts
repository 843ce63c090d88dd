// The emission, exp(−2κ sin²(πΦ)). Φ is a row's part plus a column's, so its sine is a sum of two products.

import {
  columnCosines,
  columnSines,
  columns,
  half,
  lineOf,
  rowCosines,
  rows,
  rowSines,
  spare,
  width,
} from './layout';
import {
  add,
  biasedExponentOf,
  DEAD,
  entry,
  exp2,
  largestLane,
  mantissaOf,
  max,
  mul,
  splat,
  sub,
} from './wide';

const SINE = memory.data<f32>([3.14159264, -5.16771008, 2.55007739, -0.59829041, 0.07765591]);

/** sin(πx) for |x| ≤ 1/2. The series keeps its relative precision near zero. */
function sine(x: v128): v128 {
  const x2 = mul(x, x);
  const x4 = mul(x2, x2);
  const low = add(entry(SINE, 0), mul(x2, entry(SINE, 1)));
  const middle = add(entry(SINE, 2), mul(x2, entry(SINE, 3)));
  return mul(x, add(low, mul(x4, add(middle, mul(x4, entry(SINE, 4))))));
}

function fractionOf(turns: v128): v128 {
  return f32x4.demote_f64x2_zero(f64x2.sub(turns, f64x2.nearest(turns)));
}

/** Tabulates sin(πΦ) and cos(πΦ), up to a sign that they share, for evenly spaced Φ. */
function tabulate(sines: usize, cosines: usize, count: i32, first: f64, step: f64): void {
  const stride = f64x2.splat(2 * step);
  const quarter = splat(0.5);
  let turns = f64x2(first, first + step);
  for (let i: usize = 0; i < <usize>(4 * count); i += 16) {
    const next = f64x2.add(turns, stride);
    const x = v128.shuffle<f32>(fractionOf(turns), fractionOf(next), 0, 1, 4, 5);
    v128.store(sines + i, sine(x));
    v128.store(cosines + i, sine(sub(quarter, f32x4.abs(x))));
    turns = f64x2.add(next, stride);
  }
}

/** √(2κ), for the emission's logarithm in the base that the pass uses. */
let root: f32 = 0;

/** Φ is `turns` in row 0 and column 0, and grows by these steps. */
export function setEmission(
  kappa: f64,
  turns: f64,
  rowStep: f64,
  columnStep: f64,
  asLogs: bool,
): void {
  root = <f32>sqrt(2 * kappa * (asLogs ? 1 : Math.LOG2E));
  // κ can be large only where the grid spans little of a turn. About its middle both parts are then small, and keep their digits.
  const middle = (columns / 2) * columnStep;
  tabulate(rowSines, rowCosines, rows, turns + middle, rowStep);
  tabulate(columnSines, columnCosines, width, -middle, columnStep);
}

/** Leaves (root × sin(πΦ))² for a row in the spare line. One long loop would wait on its own chain of results. */
function tabulateRow(row: i32): void {
  const rowSine = mul(splat(root), entry(rowSines, row));
  const rowCosine = mul(splat(root), entry(rowCosines, row));
  const sines = columnSines;
  const cosines = columnCosines;
  const out = spare;
  const bytes = <usize>(4 * width);
  let i: usize = 0;
  do {
    const a = add(mul(rowSine, v128.load(cosines + i)), mul(rowCosine, v128.load(sines + i)));
    const b = add(
      mul(rowSine, v128.load(cosines + i, 16)),
      mul(rowCosine, v128.load(sines + i, 16)),
    );
    v128.store(out + i, mul(a, a));
    v128.store(out + i, mul(b, b), 16);
  } while ((i += 32) < bytes);
  v128.store(out + bytes, splat(0));
}

/**
 * Writes the wide numbers at `from`, times the emission and 2^−`shift`, to a row's columns from `first` up to `end`,
 * and to up to three more. Their mantissas then lie from 0.7 to 3. Returns the largest exponents.
 */
export function emitRow(
  plane: usize,
  row: i32,
  first: i32,
  end: i32,
  from: usize,
  shift: f32,
): v128 {
  tabulateRow(row);
  const mantissas = half;
  const offset = splat(shift + 127);
  const stop = lineOf(plane, row) + 4 * end;
  let to = lineOf(plane, row) + 4 * first;
  let bits = spare + 4 * first;
  let peak = splat(DEAD);
  do {
    const lost = v128.load(bits);
    const whole = f32x4.nearest(lost);
    const mantissa = v128.load(from + mantissas);
    const exponent = add(v128.load(from), sub(sub(biasedExponentOf(mantissa), offset), whole));
    v128.store(to, exponent);
    v128.store(to + mantissas, mul(mantissaOf(mantissa), exp2(sub(whole, lost))));
    peak = max(peak, exponent);
    bits += 16;
    from += 16;
  } while ((to += 16) < stop);
  return peak;
}

/** The same for Viterbi, where the exponents hold natural logarithms. The largest becomes 0. */
export function emitLogs(plane: usize): void {
  const nats = spare;
  const bytes = <usize>(4 * width);
  let peaks = splat(DEAD);
  for (let row = 0; row < rows; row++) {
    tabulateRow(row);
    for (let i: usize = 0, line = lineOf(plane, row); i < bytes; i += 16) {
      const value = sub(v128.load(line + i), v128.load(nats + i));
      v128.store(line + i, value);
      peaks = max(peaks, value);
    }
  }
  const peak = splat(largestLane(peaks));
  for (let row = 0; row < rows; row++) {
    const line = lineOf(plane, row);
    for (let at = line; at < line + bytes; at += 16) v128.store(at, sub(v128.load(at), peak));
  }
}
