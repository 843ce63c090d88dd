// The Kalman filter's two steps. A prior is a hypothesis as it is predicted at the ToA in hand.
import { add, both, gather, ln, mul, mulAdd, scatter, sub } from '../../base/kernel/pairs';
import { Field, ROW } from '../terms';
import { get, place, set, Store } from './rows';

// A prior's fields after those of its row.
/** The ToA's, at its level of white noise. Zero once the row needs no update. */
export const VARIANCE = ROW;
/** The score that it would have if the ToA were just where it is predicted. */
export const PEAK = ROW + 1;
export const PRIOR_BYTES: usize = 8 * (ROW + 2);

export const priors = new Store();
/** For each prior, about the score of its likeliest branch. They lie together, to be sorted. */
export const promises = new Store();
/** σ for each level of red noise, and the ToA's variance for each level of white. */
export const sigmas = new Store();
export const variances = new Store();

export function priorAt(index: i32): usize {
  return priors.at + <usize>index * PRIOR_BYTES;
}

function lanes(a: usize, b: usize, field: i32): v128 {
  return gather(place(a, field), place(b, field));
}

function setLanes(a: usize, b: usize, field: i32, pair: v128): void {
  scatter(place(a, field), place(b, field), pair);
}

function atLevels(table: usize, a: usize, b: usize, field: i32): v128 {
  return gather(table + 8 * <i32>get(a, field), table + 8 * <i32>get(b, field));
}

/** Predicts two priors, whose levels are set, from their parents' rows. As `advance` does. */
export function predictPair(a: usize, b: usize, fromA: usize, fromB: usize, seconds: f64): void {
  const z = both(seconds);
  const h = both((seconds * seconds) / 2);
  const fHz = lanes(fromA, fromB, Field.fHz);
  const fdot = lanes(fromA, fromB, Field.fdot);
  const meanHz = mulAdd(fHz, both(seconds / 2), fdot);
  setLanes(a, b, Field.turns, mulAdd(lanes(fromA, fromB, Field.turns), z, meanHz));
  setLanes(a, b, Field.fHz, mulAdd(fHz, z, fdot));
  setLanes(a, b, Field.fdot, fdot);

  const sigma = atLevels(sigmas.at, a, b, Field.redLevel);
  const q = mul(mul(sigma, sigma), z);
  const qh = mul(q, h);
  const p01 = lanes(fromA, fromB, Field.p01);
  const p02 = lanes(fromA, fromB, Field.p02);
  const p11 = lanes(fromA, fromB, Field.p11);
  const p12 = lanes(fromA, fromB, Field.p12);
  const p22 = lanes(fromA, fromB, Field.p22);
  const fWithFdot = mulAdd(p12, z, p22);
  const phaseWithFdot = mulAdd(mulAdd(p02, z, p12), h, p22);
  const phaseWithF = mulAdd(mulAdd(p01, z, p11), h, p12);
  const phaseWithPhase = mulAdd(mulAdd(lanes(fromA, fromB, Field.p00), z, p01), h, p02);
  const p00 = mulAdd(mulAdd(phaseWithPhase, z, phaseWithF), h, phaseWithFdot);
  setLanes(a, b, Field.p00, mulAdd(p00, qh, mul(h, both(0.2))));
  setLanes(a, b, Field.p01, mulAdd(mulAdd(phaseWithF, z, phaseWithFdot), qh, both(seconds / 4)));
  setLanes(a, b, Field.p02, mulAdd(phaseWithFdot, qh, both(1.0 / 3)));
  setLanes(a, b, Field.p11, mulAdd(mulAdd(mulAdd(p11, z, p12), z, fWithFdot), qh, both(2.0 / 3)));
  setLanes(a, b, Field.p12, mulAdd(fWithFdot, q, both(seconds / 2)));
  setLanes(a, b, Field.p22, add(p22, q));
}

/** Fills in the extra fields of two priors, and gives their promises. */
export function weighPair(a: usize, b: usize): v128 {
  const p00 = lanes(a, b, Field.p00);
  const score = lanes(a, b, Field.score);
  const variance = atLevels(variances.at, a, b, Field.whiteLevel);
  const half = both(0.5);
  setLanes(a, b, VARIANCE, variance);
  setLanes(a, b, PEAK, sub(score, mul(half, ln(mul(both(2 * Math.PI), add(p00, variance))))));
  return sub(score, mul(half, ln(add(p00, both(0.01)))));
}

/** Updates a row by a ToA that has this variance, and is so many turns ahead of it. */
export function update(row: usize, variance: f64, turns: f64): void {
  const p00 = get(row, Field.p00);
  const p01 = get(row, Field.p01);
  const p02 = get(row, Field.p02);
  const inverse = 1 / (p00 + variance);
  const gain = turns * inverse;
  const share = variance * inverse;
  set(row, Field.turns, get(row, Field.turns) + p00 * gain);
  set(row, Field.fHz, get(row, Field.fHz) + p01 * gain);
  set(row, Field.fdot, get(row, Field.fdot) + p02 * gain);
  set(row, Field.p11, max(0, get(row, Field.p11) - p01 * p01 * inverse));
  set(row, Field.p12, get(row, Field.p12) - p01 * p02 * inverse);
  set(row, Field.p22, max(0, get(row, Field.p22) - p02 * p02 * inverse));
  set(row, Field.p00, p00 * share);
  set(row, Field.p01, p01 * share);
  set(row, Field.p02, p02 * share);
  set(row, Field.surprise, get(row, Field.surprise) + (gain * turns) / 2 - 0.5);
}
