// The sums over the smoother's results that say which way each variance should go.
import { INFORMATION, SCORES } from '../terms';
import { STEP_BYTES } from './forward';

function raise(at: usize, by: f64): void {
  store<f64>(at, load<f64>(at) + by);
}

/**
 * Adds a segment's share to some sums. The first four are r·Q·r and tr(Q N) over its gaps, for a walk in f and one in ḟ
 * at σ = 1. Each group from −1 on then has four: u² and D, times the squared errors as they are given, and alone.
 */
export function tally(
  steps: usize,
  count: i32,
  scores: usize,
  information: usize,
  errors: usize,
  groups: usize,
  sums: usize,
): void {
  // The state starts afresh at the first point, as if after a gap of no length.
  let z: f64 = 0;
  for (let i = 0; i < count; i++, scores += 8 * SCORES, information += 8 * INFORMATION) {
    const z2 = z * z;
    const a = load<f64>(scores) * z;
    const b = load<f64>(scores, 8);
    const c = load<f64>(scores, 16);
    const n00 = z2 * load<f64>(information);
    const n01 = z * load<f64>(information, 8);
    const n02 = load<f64>(information, 16);
    const n11 = load<f64>(information, 24);
    raise(sums, z * ((a * a) / 3 + a * b + b * b));
    raise(sums + 8, z * (n00 / 3 + n01 + n11));
    raise(
      sums + 16,
      z * (z2 * ((a * a) / 20 + (a * b) / 4 + (b * b) / 3) + z * c * (a / 3 + b) + c * c),
    );
    raise(
      sums + 24,
      z * z2 * (n00 / 20 + n01 / 4 + (n02 + n11) / 3) +
        z * (z * load<f64>(information, 32) + load<f64>(information, 40)),
    );
    z = load<f64>(steps + i * STEP_BYTES);

    const own = sums + 32 * (2 + <i32>load<f64>(groups + 8 * i));
    const u = load<f64>(scores, 24);
    const d = load<f64>(information, 48);
    const error = load<f64>(errors + 8 * i);
    raise(own, u * u * (error * error));
    raise(own + 8, d * (error * error));
    raise(own + 16, u * u);
    raise(own + 24, d);
  }
}
