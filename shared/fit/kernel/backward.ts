// The smoother's passes, as `Filter` has them.
import { add, both, gather, laneSums, mul, mulAdd, sub } from '../../base/kernel/pairs';
import { INFORMATION, SCORES } from '../terms';
import { STEP_BYTES } from './forward';

/** Writes each point's r and u for some whitened values, and its N and D. */
export function smooth(
  steps: usize,
  count: i32,
  whitened: usize,
  scores: usize,
  information: usize,
): void {
  let r0: f64 = 0;
  let r1: f64 = 0;
  let r2: f64 = 0;
  let n00: f64 = 0;
  let n01: f64 = 0;
  let n02: f64 = 0;
  let n11: f64 = 0;
  let n12: f64 = 0;
  let n22: f64 = 0;
  for (let i = count - 1; i >= 0; i--) {
    const step = steps + i * STEP_BYTES;
    const z = load<f64>(step);
    const k0 = load<f64>(step, 8);
    const k1 = load<f64>(step, 16);
    const k2 = load<f64>(step, 24);
    const weight = load<f64>(step, 32);
    r2 += z * (r1 + (z / 2) * r0);
    r1 += z * r0;
    const u = load<f64>(whitened + 8 * i) * weight - k0 * r0 - k1 * r1 - k2 * r2;
    r0 += u;
    let out = scores + 8 * SCORES * i;
    store<f64>(out, r0);
    store<f64>(out, r1, 8);
    store<f64>(out, r2, 16);
    store<f64>(out, u, 24);

    const h = (z * z) / 2;
    const m01 = z * n00 + n01;
    const m02 = h * n00 + z * n01 + n02;
    const fWithFdot = h * n01 + z * n11 + n12;
    n22 = h * m02 + z * fWithFdot + h * n02 + z * n12 + n22;
    n11 = z * m01 + z * n01 + n11;
    n12 = z * m02 + fWithFdot;
    const g0 = n00 * k0 + m01 * k1 + m02 * k2;
    const g1 = m01 * k0 + n11 * k1 + n12 * k2;
    const g2 = m02 * k0 + n12 * k1 + n22 * k2;
    const d = weight * weight + g0 * k0 + g1 * k1 + g2 * k2;
    out = information + 8 * INFORMATION * i;
    store<f64>(out, (n00 += d - 2 * g0));
    store<f64>(out, (n01 = m01 - g1), 8);
    store<f64>(out, (n02 = m02 - g2), 16);
    store<f64>(out, n11, 24);
    store<f64>(out, n12, 32);
    store<f64>(out, n22, 40);
    store<f64>(out, d, 48);
  }
}

function lessen(at: usize, first: v128, second: v128): void {
  v128.store(at, sub(v128.load(at), laneSums(first, second)));
}

/** Takes from N and D what the fit of two more whitened directions would absorb. */
export function takeOut(steps: usize, count: i32, a: usize, b: usize, information: usize): void {
  let r0 = both(0);
  let r1 = r0;
  let r2 = r0;
  for (let i = count - 1; i >= 0; i--) {
    const step = steps + i * STEP_BYTES;
    const z = v128.load64_splat(step);
    r2 = mulAdd(r2, z, mulAdd(r1, mul(z, both(0.5)), r0));
    r1 = mulAdd(r1, z, r0);
    let u = mul(gather(a + 8 * i, b + 8 * i), v128.load64_splat(step, 32));
    u = sub(u, mul(v128.load64_splat(step, 8), r0));
    u = sub(u, mul(v128.load64_splat(step, 16), r1));
    u = sub(u, mul(v128.load64_splat(step, 24), r2));
    r0 = add(r0, u);
    const out = information + 8 * INFORMATION * i;
    lessen(out, mul(r0, r0), mul(r0, r1));
    lessen(out + 16, mul(r0, r2), mul(r1, r1));
    lessen(out + 32, mul(r1, r2), mul(r2, r2));
    const u2 = mul(u, u);
    store<f64>(out, load<f64>(out, 48) - f64x2.extract_lane(laneSums(u2, u2), 0), 48);
  }
}
