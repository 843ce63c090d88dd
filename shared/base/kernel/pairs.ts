// Two doubles side by side, in AssemblyScript. The fit's and the beam's kernels are written in these.

export function both(x: f64): v128 {
  return f64x2.splat(x);
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** a + b c. */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return add(a, mul(b, c));
}

export function gather(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

export function scatter(first: usize, second: usize, pair: v128): void {
  v128.store64_lane(first, pair, 0);
  v128.store64_lane(second, pair, 1);
}

/** The sum of a's lanes beside that of b's. */
export function laneSums(a: v128, b: v128): v128 {
  return add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}

const TWO_TO_52: f64 = 4503599627370496;

/** The natural logarithm of positive numbers, to 1e-14. */
export function ln(x: v128): v128 {
  // The exponent's bits, put at the foot of 2^52's mantissa, read as a whole number.
  const biased = v128.or(i64x2.shr_u(x, 52), both(TWO_TO_52));
  const exponent = add(sub(biased, both(TWO_TO_52 + 1023)), both(0.5));
  const mantissa = v128.or(v128.and(x, i64x2.splat(0xfffffffffffff)), both(1));
  // ln m = ln √2 + 2 atanh(s), with |s| < 0.172.
  const s = f64x2.div(sub(mantissa, both(Math.SQRT2)), add(mantissa, both(Math.SQRT2)));
  const s2 = mul(s, s);
  const s4 = mul(s2, s2);
  const low = mulAdd(
    mulAdd(both(2), s2, both(2.0 / 3)),
    s4,
    mulAdd(both(2.0 / 5), s2, both(2.0 / 7)),
  );
  const high = mulAdd(
    mulAdd(both(2.0 / 9), s2, both(2.0 / 11)),
    s4,
    mulAdd(both(2.0 / 13), s2, both(2.0 / 15)),
  );
  return mulAdd(mul(exponent, both(Math.LN2)), s, mulAdd(low, mul(s4, s4), high));
}
