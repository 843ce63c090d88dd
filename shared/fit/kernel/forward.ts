// The Kalman filter, as `Filter` has it. Its gains serve every column, so columns are the lanes.
import { add, both, gather, ln, mul, mulAdd, scatter, sub } from '../../base/kernel/pairs';
import { END_STATE, STEP } from '../terms';

export const STEP_BYTES: usize = 8 * STEP;
const BACK: usize = 8 * END_STATE;

/** `seconds` has one more for the end, where the covariance is left at `last`. Returns ln det C. */
export function filter(
  steps: usize,
  count: i32,
  seconds: usize,
  variances: usize,
  sigmaF: f64,
  sigmaFdot: f64,
  last: usize,
): f64 {
  let p00: f64 = 0;
  let p01: f64 = 0;
  let p02: f64 = 0;
  let p11: f64 = 0;
  let p12: f64 = 0;
  let p22: f64 = 0;
  let lnDeterminant: f64 = 0;
  let product: f64 = 1;
  for (let i = 0; i < count; i++, steps += STEP_BYTES) {
    const variance = load<f64>(variances + 8 * i);
    const z = load<f64>(seconds + 8 * i, 8) - load<f64>(seconds + 8 * i);
    const inverse = 1 / (p00 + variance);
    store<f64>(steps, z);
    store<f64>(steps, p00 * inverse, 8);
    store<f64>(steps, p01 * inverse, 16);
    store<f64>(steps, p02 * inverse, 24);
    store<f64>(steps, sqrt(inverse), 32);
    // One logarithm serves many points.
    product *= inverse;
    if (product > 1e150 || product < 1e-150 || i === count - 1) {
      lnDeterminant -= f64x2.extract_lane(ln(both(product)), 0);
      product = 1;
    }

    const kept = variance * inverse;
    p11 -= p01 * p01 * inverse;
    p12 -= p01 * p02 * inverse;
    p22 -= p02 * p02 * inverse;
    if (p11 < 0) p11 = 0;
    if (p22 < 0) p22 = 0;
    p00 *= kept;
    p01 *= kept;
    p02 *= kept;

    const h = (z * z) / 2;
    const qF = sigmaF * sigmaF * z;
    const qFdot = sigmaFdot * sigmaFdot * z;
    const fWithFdot = p12 + z * p22;
    const phaseWithFdot = p02 + z * p12 + h * p22;
    const phaseWithF = p01 + z * p11 + h * p12;
    const wander = qFdot * h * h * 0.2 + qF * h * (2.0 / 3);
    p00 = p00 + z * p01 + h * p02 + wander + z * phaseWithF + h * phaseWithFdot;
    p01 = phaseWithF + ((qFdot * z * h) / 4 + (qF * z) / 2) + z * phaseWithFdot;
    p02 = phaseWithFdot + qFdot * h * (1.0 / 3);
    p11 = p11 + z * p12 + (qFdot * h * (2.0 / 3) + qF) + z * fWithFdot;
    p12 = fWithFdot + (qFdot * z) / 2;
    p22 += qFdot;
  }
  store<f64>(last, p00);
  store<f64>(last, p01, 8);
  store<f64>(last, p02, 16);
  store<f64>(last, p11, 24);
  store<f64>(last, p12, 32);
  store<f64>(last, p22, 40);
  return lnDeterminant;
}

function stateOf(a: usize, b: usize, part: usize): v128 {
  return gather(a - BACK + 8 * part, b - BACK + 8 * part);
}

function leaveState(a: usize, b: usize, turns: v128, f: v128, fdot: v128): void {
  scatter(a - BACK, b - BACK, turns);
  scatter(a - BACK + 8, b - BACK + 8, f);
  scatter(a - BACK + 16, b - BACK + 16, fdot);
}

/**
 * Turns four vectors, which need not differ, into their innovations. Each one's state at the end is where
 * it starts from, and is left as it ends. Two pairs go together, since one would wait on its own results.
 */
export function whiten(steps: usize, count: i32, a: usize, b: usize, c: usize, d: usize): void {
  let turns = stateOf(a, b, 0);
  let f = stateOf(a, b, 1);
  let fdot = stateOf(a, b, 2);
  let otherTurns = stateOf(c, d, 0);
  let otherF = stateOf(c, d, 1);
  let otherFdot = stateOf(c, d, 2);
  for (let i: usize = 0; i < <usize>(8 * count); i += 8, steps += STEP_BYTES) {
    const innovation = sub(gather(a + i, b + i), turns);
    const other = sub(gather(c + i, d + i), otherTurns);
    const weight = v128.load64_splat(steps, 32);
    scatter(a + i, b + i, mul(innovation, weight));
    scatter(c + i, d + i, mul(other, weight));
    let gain = v128.load64_splat(steps, 24);
    fdot = mulAdd(fdot, gain, innovation);
    otherFdot = mulAdd(otherFdot, gain, other);
    gain = v128.load64_splat(steps, 16);
    f = mulAdd(f, gain, innovation);
    otherF = mulAdd(otherF, gain, other);
    gain = v128.load64_splat(steps, 8);
    const z = v128.load64_splat(steps);
    const halfZ = mul(z, both(0.5));
    turns = add(turns, mulAdd(mul(gain, innovation), z, mulAdd(f, halfZ, fdot)));
    otherTurns = add(otherTurns, mulAdd(mul(gain, other), z, mulAdd(otherF, halfZ, otherFdot)));
    f = mulAdd(f, z, fdot);
    otherF = mulAdd(otherF, z, otherFdot);
  }
  leaveState(a, b, turns, f, fdot);
  leaveState(c, d, otherTurns, otherF, otherFdot);
}
