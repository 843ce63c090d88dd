import {
  certain,
  covarianceAt,
  predict,
  update,
  type Covariance,
  type State,
  type Walks,
} from './state';
import { INFORMATION, SCORES, STEP } from './terms';

/**
 * White noise plus random walks that start from zero, with covariance C. The Kalman filter gives
 * products with C⁻¹ in linear time. The symbols are those of Durbin & Koopman (2012), chapter 4.
 * Fits use the kernel, which is tested against this.
 */
export class Filter {
  readonly lnDeterminant: number;
  /** That of the state at `untilSeconds`, given all the points. */
  readonly finalCovariance = certain();
  private readonly steps: Float64Array;

  /** `onPoint` is shown each point's covariance, as predicted from those before it. */
  constructor(
    seconds: Float64Array,
    variances: Float64Array,
    { f, fdot }: Walks,
    untilSeconds: number,
    onPoint?: (p: Covariance) => void,
  ) {
    const count = seconds.length;
    const steps = (this.steps = new Float64Array(STEP * count));
    const p = this.finalCovariance;
    let [lnDeterminant, product] = [0, 1];
    for (let i = 0, at = 0; i < count; i++, at += STEP) {
      onPoint?.(p);
      const inverse = 1 / (p.p00 + variances[i]);
      const z = (i + 1 < count ? seconds[i + 1] : untilSeconds) - seconds[i];
      steps[at] = z;
      steps[at + 1] = p.p00 * inverse;
      steps[at + 2] = p.p01 * inverse;
      steps[at + 3] = p.p02 * inverse;
      steps[at + 4] = Math.sqrt(inverse);
      // One logarithm serves many points.
      product *= inverse;
      if (product > 1e150 || product < 1e-150) {
        lnDeterminant -= Math.log(product);
        product = 1;
      }
      update(p, variances[i]);
      predict(p, z, f, fdot);
    }
    this.lnDeterminant = lnDeterminant - Math.log(product);
  }

  /**
   * Turns values into their innovations, whose dot products are those under C⁻¹. It works in place,
   * and returns the state that they predict at the end. `predicted` takes the f and ḟ of each point.
   */
  whiten(values: Float64Array, start: State = [0, 0, 0], predicted?: Float64Array): State {
    const { steps } = this;
    let turns = start[0];
    let f = start[1];
    let fdot = start[2];
    for (let i = 0, at = 0; at < steps.length; i++, at += STEP) {
      if (predicted) {
        predicted[2 * i] = f;
        predicted[2 * i + 1] = fdot;
      }
      const z = steps[at];
      const innovation = values[i] - turns;
      values[i] = innovation * steps[at + 4];
      fdot += steps[at + 3] * innovation;
      f += steps[at + 2] * innovation;
      turns += steps[at + 1] * innovation + z * (f + (z * fdot) / 2);
      f += z * fdot;
    }
    return [turns, f, fdot];
  }

  /**
   * The products under C⁻¹ of whitened values with, at each point, a step in the phase, in f and in ḟ
   * that starts there, and a displacement of that point alone.
   */
  scores(whitened: Float64Array, into: Float64Array): void {
    const { steps } = this;
    let r0 = 0;
    let r1 = 0;
    let r2 = 0;
    for (let at = steps.length - STEP, i = at / STEP; i >= 0; i--, at -= STEP) {
      const z = steps[at];
      r2 += z * (r1 + (z * r0) / 2);
      r1 += z * r0;
      const u =
        whitened[i] * steps[at + 4] - steps[at + 1] * r0 - steps[at + 2] * r1 - steps[at + 3] * r2;
      r0 += u;
      into[SCORES * i] = r0;
      into[SCORES * i + 1] = r1;
      into[SCORES * i + 2] = r2;
      into[SCORES * i + 3] = u;
    }
  }

  /** The products of those three steps with each other, and of the displacement with itself. */
  information(into: Float64Array): void {
    const { steps } = this;
    const n = certain();
    for (let at = steps.length - STEP, i = at / STEP; i >= 0; i--, at -= STEP) {
      const z = steps[at];
      const h = (z * z) / 2;
      const k0 = steps[at + 1];
      const k1 = steps[at + 2];
      const k2 = steps[at + 3];
      const m01 = z * n.p00 + n.p01;
      const m02 = h * n.p00 + z * n.p01 + n.p02;
      const fWithFdot = h * n.p01 + z * n.p11 + n.p12;
      const m11 = z * m01 + z * n.p01 + n.p11;
      const m12 = z * m02 + fWithFdot;
      const m22 = h * m02 + z * fWithFdot + h * n.p02 + z * n.p12 + n.p22;
      const g0 = n.p00 * k0 + m01 * k1 + m02 * k2;
      const g1 = m01 * k0 + m11 * k1 + m12 * k2;
      const g2 = m02 * k0 + m12 * k1 + m22 * k2;
      const d = steps[at + 4] * steps[at + 4] + g0 * k0 + g1 * k1 + g2 * k2;
      const out = INFORMATION * i;
      into[out] = n.p00 += d - 2 * g0;
      into[out + 1] = n.p01 = m01 - g1;
      into[out + 2] = n.p02 = m02 - g2;
      into[out + 3] = n.p11 = m11;
      into[out + 4] = n.p12 = m12;
      into[out + 5] = n.p22 = m22;
      into[out + 6] = d;
    }
  }
}

/** N at a point, from what `information` gave. */
export const informationAt = (values: Float64Array, point: number): Covariance =>
  covarianceAt(values, INFORMATION * point);

/** r at a point, from what `scores` gave. */
export const scoreAt = (values: Float64Array, point: number): State => [
  values[SCORES * point],
  values[SCORES * point + 1],
  values[SCORES * point + 2],
];
