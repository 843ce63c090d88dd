import { kappa, rowPhase } from './gap';
import { columnPhases, half, lineOf, rows, spare, width } from './layout';
import { add, DEAD, exp2, exponentOf, largestLane, mantissaOf, max, mul, splat, sub } from './wide';

/** sin²(πΦ), for Φ in units of 2^−32 turns. The series keeps its relative precision near zero. */
function sinSquared(phase: v128): v128 {
  const x = mul(f32x4.convert_i32x4_s(phase), splat(1.0 / 4294967296.0));
  const x2 = mul(x, x);
  const x4 = mul(x2, x2);
  const low = add(splat(3.14159264), mul(x2, splat(-5.16771008)));
  const middle = add(splat(2.55007739), mul(x2, splat(-0.59829041)));
  const sine = mul(x, add(low, mul(x4, add(middle, mul(x4, splat(0.07765591))))));
  return mul(sine, sine);
}

/**
 * Leaves strength × sin²(πΦ) for a row in the spare line. One long loop would wait on its own
 * chain of results, so the emission is made in two short ones.
 */
function tabulateRow(row: i32, strength: v128): void {
  const shared = i32x4.splat(rowPhase(row));
  const phases = columnPhases;
  const out = spare;
  for (let i: usize = 0, bytes = <usize>(4 * width); i < bytes; i += 32) {
    v128.store(out + i, mul(strength, sinSquared(i32x4.add(v128.load(phases + i), shared))));
    v128.store(
      out + i,
      mul(strength, sinSquared(i32x4.add(v128.load(phases + i, 16), shared))),
      16,
    );
  }
}

function emitRow(line: usize, shift: v128): v128 {
  const mantissas = line + half;
  const logs = spare;
  const bytes = <usize>(4 * width);
  for (let i: usize = 0; i < bytes; i += 16) {
    const log2 = v128.load(logs + i);
    const whole = f32x4.nearest(log2);
    v128.store(logs + i, sub(whole, shift));
    v128.store(mantissas + i, mul(v128.load(mantissas + i), exp2(sub(log2, whole))));
  }
  let peak = splat(DEAD);
  for (let i: usize = 0; i < bytes; i += 16) {
    const product = v128.load(mantissas + i);
    const change = add(v128.load(logs + i), exponentOf(product));
    const exponent = max(add(v128.load(line + i), change), splat(DEAD));
    v128.store(line + i, exponent);
    v128.store(mantissas + i, mantissaOf(product));
    peak = max(peak, exponent);
  }
  return peak;
}

/**
 * Multiplies a plane by exp(−2κ sin²(πΦ)) and by 2^−`shift`, and brings its mantissas back to lie
 * from 1 to 2. Returns the largest exponent.
 */
export function emit(plane: usize, shift: f32): f32 {
  let peak = splat(DEAD);
  for (let row = 0; row < rows; row++) {
    tabulateRow(row, splat(<f32>(-2 * kappa * Math.LOG2E)));
    peak = max(peak, emitRow(lineOf(plane, row), splat(shift)));
  }
  return largestLane(peak);
}

/** The same for Viterbi, where the exponents hold natural logarithms. The largest becomes 0. */
export function emitLogs(plane: usize): void {
  const logs = spare;
  const bytes = <usize>(4 * width);
  let peaks = splat(DEAD);
  for (let row = 0; row < rows; row++) {
    tabulateRow(row, splat(<f32>(-2 * kappa)));
    for (let i: usize = 0, line = lineOf(plane, row); i < bytes; i += 16) {
      const value = add(v128.load(line + i), v128.load(logs + i));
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
