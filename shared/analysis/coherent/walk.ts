import type { Walk } from '../../hmm/model';

/** Timing noise: a random walk in ḟ (σ in Hz s^-3/2) or in f (σ in Hz s^-1/2). */
export interface Noise {
  walk: Walk;
  sigma: number;
}

/** The covariance of the phase, f and ḟ, in that order. */
export interface Covariance {
  p00: number;
  p01: number;
  p02: number;
  p11: number;
  p12: number;
  p22: number;
}

export const certain = (): Covariance => ({ p00: 0, p01: 0, p02: 0, p11: 0, p12: 0, p22: 0 });

// These two work in place, as a search calls them millions of times.

/** Carries a covariance z seconds on. */
export function carry(p: Covariance, z: number, walk: Walk, sigma: number): void {
  const h = (z * z) / 2;
  const q = sigma * sigma * z;
  const inFdot = walk === 'fdot';
  const p12 = p.p12 + z * p.p22;
  const p02 = p.p02 + z * p.p12 + h * p.p22;
  const phaseWithF = p.p01 + z * p.p11 + h * p.p12;
  const phaseWithPhase = p.p00 + z * p.p01 + h * p.p02;
  p.p00 = phaseWithPhase + z * phaseWithF + h * p02 + q * (inFdot ? (h * h) / 5 : (z * z) / 3);
  p.p01 = phaseWithF + z * p02 + q * (inFdot ? (z * h) / 4 : z / 2);
  p.p02 = p02 + (inFdot ? (q * h) / 3 : 0);
  p.p11 = p.p11 + z * p.p12 + z * p12 + q * (inFdot ? (z * z) / 3 : 1);
  p.p12 = p12 + (inFdot ? (q * z) / 2 : 0);
  p.p22 += inFdot ? q : 0;
}

/** Narrows a covariance by a measurement of the phase that has this variance. */
export function takeMeasurement(p: Covariance, variance: number): void {
  const inverse = 1 / (p.p00 + variance);
  const kept = variance * inverse;
  p.p11 = Math.max(0, p.p11 - p.p01 * p.p01 * inverse);
  p.p12 -= p.p01 * p.p02 * inverse;
  p.p22 = Math.max(0, p.p22 - p.p02 * p.p02 * inverse);
  p.p00 *= kept;
  p.p01 *= kept;
  p.p02 *= kept;
}

/** The σ at which the phase wanders by this many turns in this time. */
export function sigmaForWander(walk: Walk, turns: number, seconds: number): number {
  const spread = certain();
  carry(spread, seconds, walk, 1);
  return turns / Math.sqrt(spread.p00);
}
