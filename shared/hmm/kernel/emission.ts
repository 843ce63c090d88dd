import { kappa, rowPhase } from './gap';
import { columnPhases, half, lineOf, rows, width } from './layout';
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
 * Multiplies a plane by exp(−2κ sin²(πΦ)) and by 2^−`shift`, and brings its mantissas back to lie
 * from 1 to 2. Returns the largest exponent.
 */
export function emit(plane: usize, shift: f32): f32 {
  const strength = splat(<f32>(-2 * kappa * Math.LOG2E));
  const offset = half;
  const phases = columnPhases;
  const bytes = <usize>(4 * width);
  let peak = splat(DEAD);
  for (let row = 0; row < rows; row++) {
    const shared = i32x4.splat(rowPhase(row));
    const line = lineOf(plane, row);
    for (let i: usize = 0; i < bytes; i += 16) {
      const log2 = mul(strength, sinSquared(i32x4.add(v128.load(phases + i), shared)));
      const whole = f32x4.nearest(log2);
      const product = mul(v128.load(line + i + offset), exp2(sub(log2, whole)));
      const change = add(whole, exponentOf(product));
      const exponent = max(add(sub(v128.load(line + i), splat(shift)), change), splat(DEAD));
      v128.store(line + i, exponent);
      v128.store(line + i + offset, mantissaOf(product));
      peak = max(peak, exponent);
    }
  }
  return largestLane(peak);
}

/** The same for Viterbi, where the exponents hold natural logarithms. The largest becomes 0. */
export function emitLogs(plane: usize): void {
  const strength = splat(<f32>(-2 * kappa));
  const bytes = <usize>(4 * width);
  let peaks = splat(DEAD);
  for (let row = 0; row < rows; row++) {
    const shared = i32x4.splat(rowPhase(row));
    const line = lineOf(plane, row);
    for (let i: usize = 0; i < bytes; i += 16) {
      const lnE = mul(strength, sinSquared(i32x4.add(v128.load(columnPhases + i), shared)));
      const value = add(v128.load(line + i), lnE);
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
