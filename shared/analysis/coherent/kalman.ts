import { gapSeconds, type Series } from './series';
import { carry, certain, takeMeasurement, type Covariance, type Noise } from './walk';

/**
 * For white noise plus a random walk, with covariance C, products with C⁻¹ in linear time (Durbin &
 * Koopman 2012, chapter 4). The walk starts from zero; a fitted polynomial makes up for that.
 */
export class Kalman {
  readonly lnDeterminant: number;
  private readonly count: number;
  /** For each ToA: the gap after it, the gains on the phase, f and ḟ, and 1/√(innovation variance). */
  private readonly steps: Float64Array;

  constructor(series: Series, noise: Noise) {
    const count = (this.count = series.days.length);
    const steps = (this.steps = new Float64Array(5 * count));
    const p = certain();
    let lnDeterminant = 0;
    for (let i = 0, at = 0; i < count; i++, at += 5) {
      const variance = series.errorTurns[i] ** 2;
      const total = p.p00 + variance;
      const z = i + 1 < count ? gapSeconds(series, i) : 0;
      steps[at] = z;
      steps[at + 1] = p.p00 / total;
      steps[at + 2] = p.p01 / total;
      steps[at + 3] = p.p02 / total;
      steps[at + 4] = 1 / Math.sqrt(total);
      lnDeterminant += Math.log(total);
      takeMeasurement(p, variance);
      carry(p, z, noise.walk, noise.sigma);
    }
    this.lnDeterminant = lnDeterminant;
  }

  /** How well the ToAs before this one foretell its phase, in turns. */
  forecastError(toa: number): number {
    return 1 / this.steps[5 * toa + 4];
  }

  /** The innovations of a column, whose dot products are those under C⁻¹. */
  whiten(column: ArrayLike<number>): Float64Array {
    const { count, steps } = this;
    const whitened = new Float64Array(count);
    let [turns, f, fdot] = [0, 0, 0];
    for (let i = 0, at = 0; i < count; i++, at += 5) {
      const z = steps[at];
      const innovation = column[i] - turns;
      whitened[i] = innovation * steps[at + 4];
      fdot += steps[at + 3] * innovation;
      f += steps[at + 2] * innovation;
      turns += steps[at + 1] * innovation + z * (f + (z * fdot) / 2);
      f += z * fdot;
    }
    return whitened;
  }

  /**
   * Four products under C⁻¹ for each ToA, of a whitened column with: a step in the phase, in f and in
   * ḟ that starts at that ToA, and a displacement of that ToA alone.
   */
  projections(whitened: Float64Array): Float64Array {
    const { count, steps } = this;
    const products = new Float64Array(4 * count);
    let [r0, r1, r2] = [0, 0, 0];
    for (let i = count - 1, at = 5 * i; i >= 0; i--, at -= 5) {
      const z = steps[at];
      r2 += z * (r1 + (z * r0) / 2);
      r1 += z * r0;
      const own =
        whitened[i] * steps[at + 4] - steps[at + 1] * r0 - steps[at + 2] * r1 - steps[at + 3] * r2;
      r0 += own;
      products[4 * i] = r0;
      products[4 * i + 1] = r1;
      products[4 * i + 2] = r2;
      products[4 * i + 3] = own;
    }
    return products;
  }

  /** For each ToA, the products of those three steps with each other, and of the displacement. */
  information(): (Covariance & { own: number })[] {
    const { count, steps } = this;
    const all = new Array<Covariance & { own: number }>(count);
    let n = certain();
    for (let i = count - 1, at = 5 * i; i >= 0; i--, at -= 5) {
      const z = steps[at];
      const h = (z * z) / 2;
      const [k0, k1, k2] = [steps[at + 1], steps[at + 2], steps[at + 3]];
      const m01 = z * n.p00 + n.p01;
      const m02 = h * n.p00 + z * n.p01 + n.p02;
      const fWithFdot = h * n.p01 + z * n.p11 + n.p12;
      const m11 = z * m01 + z * n.p01 + n.p11;
      const m12 = z * m02 + fWithFdot;
      const m22 = h * m02 + z * fWithFdot + h * n.p02 + z * n.p12 + n.p22;
      const g0 = n.p00 * k0 + m01 * k1 + m02 * k2;
      const g1 = m01 * k0 + m11 * k1 + m12 * k2;
      const g2 = m02 * k0 + m12 * k1 + m22 * k2;
      const own = steps[at + 4] ** 2 + g0 * k0 + g1 * k1 + g2 * k2;
      const p00 = n.p00 - 2 * g0 + own;
      all[i] = { p00, p01: m01 - g1, p02: m02 - g2, p11: m11, p12: m12, p22: m22, own };
      n = all[i];
    }
    return all;
  }
}
