// The tables of the gap in hand: the wander q, each row's drift, and each column's phase.

import { beyond, ceilings, columnPhases, columns, drifts, rows, width } from './layout';
import { wanderScratch, wanderTable } from './layout';
import { DEAD, exp2, splat } from './wide';

let fMin: f64 = 0;
let fStep: f64 = 0;
let fdotMin: f64 = 0;
let fdotStep: f64 = 0;
let sigma: f64 = 0;

let seconds: f64 = 0;
let secularTurns: f64 = 0;
/** h. */
export let halfWidth: i32 = 0;
export let kappa: f64 = 0;

export function setModel(f: f64, df: f64, fdot: f64, dfdot: f64, noise: f64): void {
  fMin = f;
  fStep = df;
  fdotMin = fdot;
  fdotStep = dfdot;
  sigma = noise;
}

/** Whole numbers wrap as turns do, so phases add without any reduction. */
function toPhase(turns: f64): i32 {
  return <i32>(<i64>nearest((turns - nearest(turns)) * 4294967296.0));
}

/** The part of Φ that a row's states share. */
export function rowPhase(row: i32): i32 {
  return toPhase(secularTurns - (seconds * seconds * (fdotMin + row * fdotStep)) / 2);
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

export function ceilingAt(distance: i32): f32 {
  return load<f32>(ceilings + 4 * distance);
}

/** Leaves log₂ q, not yet normalised, in the scratch table, and returns log₂ of its sum. */
function tabulateWander(): f64 {
  const z = seconds;
  const scale = -Math.LOG2E / (sigma * sigma * z);
  let total: f64 = 0;
  let at = wanderScratch;
  for (let b = 1 - rows; b < rows; b++) {
    const v = b * fdotStep;
    for (let a = -halfWidth; a <= halfWidth; a++, at += 8) {
      const slope = (a * fStep) / z;
      const log2 = scale * (6 * slope * (slope + v) + 2 * v * v);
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
    const log2 = Math.max(load<f64>(wanderScratch + 8 * i) - log2Total, DEAD);
    const exponent = asLogs ? log2 * Math.LN2 : nearest(log2);
    const mantissa = exp2(splat(<f32>(log2 - nearest(log2))));
    store<f32>(wanderTable + 8 * i, <f32>exponent);
    store<f32>(wanderTable + 8 * i, f32x4.extract_lane(mantissa, 0), 4);
  }
  let ceiling = DEAD;
  for (let b = rows - 1; b >= 0; b--) {
    const line = wanderTable + termOffset(b);
    for (let a = 0; a <= 2 * halfWidth; a++) ceiling = Mathf.max(ceiling, load<f32>(line + 8 * a));
    store<f32>(ceilings + 4 * b, ceiling);
  }
}

export function setGap(z: f64, turns: f64, concentration: f64, h: i32, asLogs: bool): void {
  seconds = z;
  secularTurns = turns;
  kappa = concentration;
  halfWidth = h;
  fillWanderTable(asLogs);
  // Any drift past this is as good as infinite, and must not overflow.
  const far = <f64>(4 * columns + 4 * h);
  for (let row = -beyond; row < rows + beyond; row++) {
    const shift = (z * (fdotMin + row * fdotStep)) / fStep;
    const rounded = Math.min(Math.round(Math.abs(shift)), far);
    store<i32>(drifts + 4 * row, <i32>copysign(rounded, shift));
  }
  for (let column = 0; column < width; column++) {
    store<i32>(columnPhases + 4 * column, toPhase(z * (fMin + column * fStep)));
  }
}
