// The tables of the gap in hand: the wander q, each row's drift, and each column's phase.

import {
  beyond,
  ceilings,
  columnPhases,
  columns,
  drifts,
  GROUP,
  groupCeilings,
  plainWeights,
  rowPhases,
  rows,
  wanderTable,
  width,
} from './layout';
import { DEAD, exp2, scalarPower, splat } from './wide';

let fMin: f64 = 0;
let fStep: f64 = 0;
let fdotMin: f64 = 0;
let fdotStep: f64 = 0;
let sigma: f64 = 0;
let walksInF = false;
/** With a walk in f, ḟ is held by a Gaussian this steep, in nats for one row. */
const HELD_NATS: f64 = 1000;

let seconds: f64 = 0;
/** h. */
export let halfWidth: i32 = 0;
export let groupCount: i32 = 0;
export let kappa: f64 = 0;

export function setModel(f: f64, df: f64, fdot: f64, dfdot: f64, noise: f64, inF: bool): void {
  fMin = f;
  fStep = df;
  fdotMin = fdot;
  fdotStep = dfdot;
  sigma = noise;
  walksInF = inF;
}

/** In units of 2^−64 turns. Whole numbers wrap as turns do, so phases add without any reduction. */
function toPhase(turns: f64): i64 {
  return <i64>((turns - nearest(turns)) * 18446744073709551616.0);
}

export function rowPhase(row: i32): i32 {
  return load<i32>(rowPhases + 4 * row);
}

export function driftOf(row: i32): i32 {
  return load<i32>(drifts + 4 * row);
}

function termCount(): i32 {
  return (2 * rows - 1) * (2 * halfWidth + 1);
}

/** The place of q(b, −h) in a table of eight-byte entries. */
export function termOffset(b: i32): usize {
  return 8 * <usize>((b + rows - 1) * (2 * halfWidth + 1));
}

/** The address of the largest exponent in the first group of q(b, ·). */
export function groupCeiling(b: i32): usize {
  return groupCeilings + 8 * <usize>((b + rows - 1) * groupCount);
}

export function ceilingAt(distance: i32): f32 {
  return load<f32>(ceilings + 4 * distance);
}

/** Leaves log₂ q, not yet normalised, where the plain weights will go, and returns log₂ of its sum. */
function tabulateWander(): f64 {
  const z = seconds;
  const scale = -Math.LOG2E / (sigma * sigma * z);
  let total: f64 = 0;
  let at = plainWeights;
  for (let b = 1 - rows; b < rows; b++) {
    const v = b * fdotStep;
    for (let a = -halfWidth; a <= halfWidth; a++, at += 8) {
      const slope = (a * fStep) / z;
      const log2 = walksInF
        ? (scale * (a * fStep) * (a * fStep)) / 2 - Math.LOG2E * HELD_NATS * b * b
        : scale * (6 * slope * (slope + v) + 2 * v * v);
      store<f64>(at, log2);
      if (log2 > -40) total += Math.exp(log2 * Math.LN2);
    }
  }
  return Math.log2(total);
}

/** With `asLogs` the exponents hold ln q itself, which is all that Viterbi's maxima need. */
function fillWanderTable(asLogs: bool): void {
  const log2Total = tabulateWander();
  for (let i = 0, count = termCount(); i < count; i++) {
    const log2 = Math.max(load<f64>(plainWeights + 8 * i) - log2Total, DEAD);
    const exponent = asLogs ? log2 * Math.LN2 : nearest(log2);
    const mantissa = exp2(splat(<f32>(log2 - nearest(log2))));
    store<f32>(wanderTable + 8 * i, <f32>exponent);
    store<f32>(wanderTable + 8 * i, f32x4.extract_lane(mantissa, 0), 4);
  }
}

/** Fills in a group's entry and its plain weights. Returns its largest exponent. */
function fillGroup(entry: usize, first: usize, end: usize): f32 {
  let largest = DEAD;
  let least = -DEAD;
  for (let term = wanderTable + first; term < wanderTable + end; term += 8) {
    const exponent = load<f32>(term);
    if (exponent > largest) largest = exponent;
    if (exponent < least) least = exponent;
  }
  store<f32>(entry, largest);
  store<f32>(entry, largest - least, 4);
  for (let at = first; at < end; at += 8) {
    const scale = scalarPower(load<f32>(wanderTable + at) - largest);
    store<f32>(plainWeights + at, load<f32>(wanderTable + at, 4) * scale);
  }
  return largest;
}

function fillCeilings(): void {
  let ceiling = DEAD;
  for (let b = rows - 1; b > -rows; b--) {
    const rowEnd = termOffset(b + 1);
    for (
      let at = termOffset(b), entry = groupCeiling(b);
      at < rowEnd;
      at += 8 * GROUP, entry += 8
    ) {
      const largest = fillGroup(entry, at, min(at + 8 * GROUP, rowEnd));
      if (largest > ceiling) ceiling = largest;
    }
    if (b >= 0) store<f32>(ceilings + 4 * b, ceiling);
  }
}

export function setGap(z: f64, turns: f64, concentration: f64, h: i32, asLogs: bool): void {
  seconds = z;
  kappa = concentration;
  halfWidth = h;
  groupCount = (2 * h) / GROUP + 1;
  fillWanderTable(asLogs);
  fillCeilings();
  // Any drift past this is as good as infinite, and must not overflow.
  const far = <f64>(4 * columns + 4 * h);
  for (let row = -beyond; row < rows + beyond; row++) {
    const shift = (z * (fdotMin + row * fdotStep)) / fStep;
    const rounded = Math.min(Math.round(Math.abs(shift)), far);
    store<i32>(drifts + 4 * row, <i32>copysign(rounded, shift));
  }
  for (let row = 0; row < rows; row++) {
    store<i32>(
      rowPhases + 4 * row,
      <i32>(toPhase(turns - (z * z * (fdotMin + row * fdotStep)) / 2) >> 32),
    );
  }
  const step = toPhase(z * fStep);
  for (let column = 0, phase = toPhase(z * fMin); column < width; column++, phase += step) {
    store<i32>(columnPhases + 4 * column, <i32>(phase >> 32));
  }
}
