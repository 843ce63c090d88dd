// Wide numbers: a probability is a float mantissa times 2 to the power of a second float that holds
// a whole number. That has the range of a logarithm, yet a sum needs no exp or log, only a shift,
// and a state 1e5 nats below the peak keeps all its digits.

/** The exponent of zero. Sums of a few of these stay finite, so no NaN can arise. */
export const DEAD: f32 = -1e30;
/** Exponents below this count as zero. */
export const NEARLY_DEAD: f32 = -1e29;

/**
 * V8 moves what does not change out of a loop only if the loop's test comes last, so hot loops are do…while.
 * It builds a vector literal afresh at each use, so their constants lie in memory.
 * The first here is the least power, and adding the second leaves a whole number from −127
 * up in the low bits, biased as an exponent.
 */
const POWER = memory.data<f32>([-100, 8388608 + 127]);
const EXP2 = memory.data<f32>([1, 0.693147, 0.24022242, 0.05550734, 0.009671513, 0.001326473]);
const FRACTION_BITS = memory.data<i32>([0x007fffff]);

export function splat(x: f32): v128 {
  return f32x4.splat(x);
}

export function entry(table: usize, n: i32): v128 {
  return v128.load32_splat(table + 4 * n);
}

export function max(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function leastPower(): v128 {
  return entry(POWER, 0);
}

export function powerBias(): v128 {
  return entry(POWER, 1);
}

/**
 * 2^n for whole n ≤ 0. It stops at 2^−100, which no sum notices, because products of anything
 * smaller would be subnormal, and those are slow. A tight loop holds the two constants itself.
 */
export function powerWith(n: v128, least: v128, bias: v128): v128 {
  return i32x4.shl(add(max(n, least), bias), 23);
}

export function power(n: v128): v128 {
  return powerWith(n, leastPower(), powerBias());
}

export function scalarPower(n: f32): f32 {
  return f32x4.extract_lane(power(splat(n)), 0);
}

/** 2^x for |x| ≤ 1/2, to a float's precision. */
export function exp2(x: v128): v128 {
  const x2 = mul(x, x);
  const low = add(entry(EXP2, 0), mul(x, entry(EXP2, 1)));
  const middle = add(entry(EXP2, 2), mul(x, entry(EXP2, 3)));
  const high = add(entry(EXP2, 4), mul(x, entry(EXP2, 5)));
  return add(low, mul(x2, add(middle, mul(x2, high))));
}

/** The whole part of log₂ of positive floats, plus 127. */
export function biasedExponentOf(x: v128): v128 {
  return f32x4.convert_i32x4_s(i32x4.shr_u(x, 23));
}

export function exponentOf(x: v128): v128 {
  return sub(biasedExponentOf(x), splat(127));
}

/** Positive floats scaled by a power of two to lie from 1 up to 2. */
export function mantissaOf(x: v128): v128 {
  return v128.or(v128.and(x, entry(FRACTION_BITS, 0)), entry(EXP2, 0));
}

/** The natural logarithm of wide numbers. */
export function logOf(exponent: v128, mantissa: v128): v128 {
  const m = mantissaOf(mantissa);
  // ln m = ln √2 + 2 atanh(s), with |s| < 0.172.
  const s = f32x4.div(sub(m, splat(Mathf.SQRT2)), add(m, splat(Mathf.SQRT2)));
  const s2 = mul(s, s);
  const tail = add(splat(2.0 / 3), mul(s2, add(splat(2.0 / 5), mul(s2, splat(2.0 / 7)))));
  const whole = add(add(exponent, exponentOf(mantissa)), splat(0.5));
  return add(mul(whole, splat(Mathf.LN2)), mul(s, add(splat(2), mul(s2, tail))));
}

/** The largest lane, in all four. */
export function largestInAll(x: v128): v128 {
  const pairs = max(x, v128.shuffle<f32>(x, x, 2, 3, 0, 1));
  return max(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2));
}

export function largestLane(x: v128): f32 {
  return f32x4.extract_lane(largestInAll(x), 0);
}

export function laneSum(x: v128): f32 {
  const pairs = add(x, v128.shuffle<f32>(x, x, 2, 3, 0, 1));
  return f32x4.extract_lane(add(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)), 0);
}

export function accumulateOne(at: usize, offset: usize, exponent: f32, mantissa: f32): void {
  const old = load<f32>(at);
  const top = old > exponent ? old : exponent;
  const kept = load<f32>(at + offset) * scalarPower(old - top);
  store<f32>(at, top);
  store<f32>(at + offset, kept + mantissa * scalarPower(exponent - top));
}
