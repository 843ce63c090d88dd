// Timing noise as a state that takes random walks: the phase in turns, f in Hz, and ḟ in Hz/s.

export type State = [turns: number, fHz: number, fdot: number];

/** A symmetric matrix over the state: a covariance, or an information matrix. */
export interface Covariance {
  p00: number;
  p01: number;
  p02: number;
  p11: number;
  p12: number;
  p22: number;
}

export interface Gaussian {
  mean: State;
  covariance: Covariance;
}

/** σ of a random walk in f (Hz s^-1/2) and of one in ḟ (Hz s^-3/2). Their spectra fall as 4 and 6. */
export interface Walks {
  f: number;
  fdot: number;
}

export const NO_WALKS: Walks = { f: 0, fdot: 0 };

export const certain = (): Covariance => ({ p00: 0, p01: 0, p02: 0, p11: 0, p12: 0, p22: 0 });

export const copyOfCovariance = ({ p00, p01, p02, p11, p12, p22 }: Covariance): Covariance => ({
  p00,
  p01,
  p02,
  p11,
  p12,
  p22,
});

/** From six numbers in a row. */
export const covarianceAt = (values: Float64Array, at: number): Covariance => ({
  p00: values[at],
  p01: values[at + 1],
  p02: values[at + 2],
  p11: values[at + 3],
  p12: values[at + 4],
  p22: values[at + 5],
});

/** The state z seconds on, with no noise. */
export const advanced = (x: Readonly<State>, z: number): State => [
  x[0] + z * (x[1] + (z * x[2]) / 2),
  x[1] + z * x[2],
  x[2],
];

/** The same for a Gaussian. */
export function carried({ mean, covariance: p }: Gaussian, z: number): Gaussian {
  const covariance = copyOfCovariance(p);
  predict(covariance, z, 0, 0);
  return { mean: advanced(mean, z), covariance };
}

export function columnOf(p: Covariance, part: 0 | 1 | 2): State {
  if (part === 0) return [p.p00, p.p01, p.p02];
  return part === 1 ? [p.p01, p.p11, p.p12] : [p.p02, p.p12, p.p22];
}

// The rest work in place, as a search calls them millions of times.

/** The Kalman filter's prediction, z seconds on: P ← F P Fᵀ + Q. */
export function predict(p: Covariance, z: number, sigmaF: number, sigmaFdot: number): void {
  const h = (z * z) / 2;
  const qF = sigmaF * sigmaF * z;
  const qFdot = sigmaFdot * sigmaFdot * z;
  const p12 = p.p12 + z * p.p22;
  const p02 = p.p02 + z * p.p12 + h * p.p22;
  const phaseWithF = p.p01 + z * p.p11 + h * p.p12;
  const phaseWithPhase = p.p00 + z * p.p01 + h * p.p02;
  p.p00 = phaseWithPhase + z * phaseWithF + h * p02 + (qFdot * h * h) / 5 + (qF * z * z) / 3;
  p.p01 = phaseWithF + z * p02 + (qFdot * z * h) / 4 + (qF * z) / 2;
  p.p02 = p02 + (qFdot * h) / 3;
  p.p11 = p.p11 + z * p.p12 + z * p12 + (qFdot * z * z) / 3 + qF;
  p.p12 = p12 + (qFdot * z) / 2;
  p.p22 += qFdot;
}

/** Its update by a measurement of the phase that has this variance. */
export function update(p: Covariance, variance: number): void {
  const inverse = 1 / (p.p00 + variance);
  const kept = variance * inverse;
  p.p11 = Math.max(0, p.p11 - p.p01 * p.p01 * inverse);
  p.p12 -= p.p01 * p.p02 * inverse;
  p.p22 = Math.max(0, p.p22 - p.p02 * p.p02 * inverse);
  p.p00 *= kept;
  p.p01 *= kept;
  p.p02 *= kept;
}

/** P ← P + weight · x xᵀ. */
export function addOuter(p: Covariance, x: Readonly<State>, weight = 1): void {
  p.p00 += weight * x[0] * x[0];
  p.p01 += weight * x[0] * x[1];
  p.p02 += weight * x[0] * x[2];
  p.p11 += weight * x[1] * x[1];
  p.p12 += weight * x[1] * x[2];
  p.p22 += weight * x[2] * x[2];
}

/** x ← x + weight · y. */
export function addScaled(x: State, y: Readonly<State>, weight: number): void {
  for (let k = 0; k < 3; k++) x[k] += weight * y[k];
}

export const times = (p: Covariance, x: Readonly<State>): State => [
  p.p00 * x[0] + p.p01 * x[1] + p.p02 * x[2],
  p.p01 * x[0] + p.p11 * x[1] + p.p12 * x[2],
  p.p02 * x[0] + p.p12 * x[1] + p.p22 * x[2],
];

export const inner = (a: Readonly<State>, b: Readonly<State>): number =>
  a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** Null unless the matrix is positive definite. */
export function inverseOf(p: Covariance): { inverse: Covariance; lnDeterminant: number } | null {
  const a = p.p01 / p.p00;
  const b = p.p02 / p.p00;
  const second = p.p11 - a * p.p01;
  const c = (p.p12 - a * p.p02) / second;
  const third = p.p22 - b * p.p02 - c * c * second;
  if (!(p.p00 > 0 && second > 0 && third > 0)) return null;
  // L⁻ᵀ D⁻¹ L⁻¹, where the rows of L⁻¹ are (1, 0, 0), (−a, 1, 0) and (e, −c, 1).
  const e = a * c - b;
  const v = 1 / second;
  const w = 1 / third;
  const inverse = {
    p00: 1 / p.p00 + v * a * a + w * e * e,
    p01: -(v * a) - w * e * c,
    p02: w * e,
    p11: v + w * c * c,
    p12: -w * c,
    p22: w,
  };
  return { inverse, lnDeterminant: Math.log(p.p00 * second * third) };
}

/** The rms by which the phase wanders in this time. */
export function wanderTurns({ f, fdot }: Walks, seconds: number): number {
  return Math.sqrt((f * f * seconds ** 3) / 3 + (fdot * fdot * seconds ** 5) / 20);
}

/** The σ at which one walk alone wanders by this many turns in this time. */
export function sigmaForWander(walk: keyof Walks, turns: number, seconds: number): number {
  return turns / wanderTurns({ ...NO_WALKS, [walk]: 1 }, seconds);
}
