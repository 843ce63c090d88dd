// The tables of the gap in hand: the wander q, and each row's drift. q is left with its peak at one.

import { setEmission } from './emission';
import { acrossTable, beyond, ceilings, columns, drifts, rows, wanderTable } from './layout';
import { DEAD, exp2, mul, power, scalarPower } from './wide';

let fMin: f64 = 0;
let fStep: f64 = 0;
let fdotMin: f64 = 0;
let fdotStep: f64 = 0;
let sigma: f64 = 0;
let walksInF = false;
/** With a walk in f, ḟ is held by a Gaussian this steep, in nats for one row. */
const HELD_NATS: f64 = 1000;

/** h. */
export let halfWidth: i32 = 0;
/** Whether q(b, a) = q(b) q(a). Then the wander's table has q(b) alone, and q(a) has its own. */
export let isSeparable = false;
/** For Viterbi's maxima the exponents hold ln q itself. */
export let asLogs = false;

export function setModel(f: f64, df: f64, fdot: f64, dfdot: f64, noise: f64, inF: bool): void {
  fMin = f;
  fStep = df;
  fdotMin = fdot;
  fdotStep = dfdot;
  sigma = noise;
  walksInF = inF;
}

export function driftOf(row: i32): i32 {
  return load<i32>(drifts + 4 * row);
}

/** How many values of a the wander's table has for each b. */
export function rowTerms(): i32 {
  return isSeparable ? 1 : 2 * halfWidth + 1;
}

/** The place of b's first term in a table of eight-byte entries. */
export function termOffset(b: i32): usize {
  return 8 * <usize>((b + rows - 1) * rowTerms());
}

/** The largest exponent of q for one b. */
export function ceilingOf(b: i32): f32 {
  return load<f32>(ceilings + 4 * b);
}

/** Turns so many values of log₂ q, which are doubles, into exponents and mantissas in place. Returns their sum. */
function widen(table: usize, count: i32): f64 {
  const toLogs = f64x2.splat(Math.LN2);
  const end = table + 8 * count;
  store<f64>(end, DEAD);
  let total = f64x2.splat(0);
  let at = table;
  do {
    const log2 = f64x2.pmax(v128.load(at), f64x2.splat(DEAD));
    const whole = f64x2.nearest(log2);
    const exponents = f32x4.demote_f64x2_zero(asLogs ? f64x2.mul(log2, toLogs) : whole);
    const mantissas = exp2(f32x4.demote_f64x2_zero(f64x2.sub(log2, whole)));
    v128.store(at, v128.shuffle<f32>(exponents, mantissas, 0, 4, 1, 5));
    total = f64x2.add(total, f64x2.promote_low_f32x4(mul(mantissas, power(exponents))));
  } while ((at += 16) < end);
  return f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1);
}

/** Tabulates log₂ q = −(aa a² + ab a b + bb b²), and returns the sum of q. */
function tabulateWander(aa: f64, ab: f64, bb: f64): f64 {
  const reach = rowTerms() >> 1;
  let term = wanderTable;
  for (let b = 1 - rows; b < rows; b++) {
    let ceiling: f64 = DEAD;
    for (let a = -reach; a <= reach; a++, term += 8) {
      const log2 = -((aa * a + ab * b) * a + bb * b * b);
      store<f64>(term, log2);
      ceiling = log2 > ceiling ? log2 : ceiling;
    }
    store<f32>(ceilings + 4 * b, <f32>(asLogs ? ceiling * Math.LN2 : nearest(ceiling)));
  }
  return widen(wanderTable, (2 * rows - 1) * rowTerms());
}

/** Likewise q(a). It reaches only 3.5 standard deviations, so its mantissas hold all of it. */
function tabulateAcross(aa: f64): f64 {
  for (let a = -halfWidth; a <= halfWidth; a++) {
    store<f64>(acrossTable + 8 * (a + halfWidth), -aa * a * a);
  }
  const total = widen(acrossTable, 2 * halfWidth + 1);
  for (let term = acrossTable; term <= acrossTable + 16 * halfWidth; term += 8) {
    store<f32>(term, load<f32>(term, 4) * scalarPower(load<f32>(term)), 4);
  }
  return total;
}

/** Returns the sum of q, by which a step without a jump is to be divided. */
export function tabulateGap(z: f64, turns: f64, kappa: f64, h: i32, logs: bool): f64 {
  halfWidth = h;
  isSeparable = walksInF || h === 0;
  asLogs = logs;
  // Any drift past this is as good as infinite, and must not overflow.
  const far = <f64>(4 * columns + 4 * h);
  for (let row = -beyond; row < rows + beyond; row++) {
    const shift = (z * (fdotMin + row * fdotStep)) / fStep;
    const rounded = Math.round(abs(shift));
    store<i32>(drifts + 4 * row, <i32>copysign(rounded < far ? rounded : far, shift));
  }
  setEmission(
    kappa,
    turns + z * (fMin - (z * fdotMin) / 2),
    (-z * z * fdotStep) / 2,
    z * fStep,
    logs,
  );

  const scale = Math.LOG2E / (sigma * sigma * z);
  if (walksInF) {
    return (
      tabulateAcross((scale * fStep * fStep) / 2) * tabulateWander(0, 0, Math.LOG2E * HELD_NATS)
    );
  }
  const slope = fStep / z;
  return tabulateWander(
    6 * scale * slope * slope,
    6 * scale * slope * fdotStep,
    2 * scale * fdotStep * fdotStep,
  );
}
