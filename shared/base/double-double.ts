/**
 * A number held as the unrounded sum of two doubles, good to about 31 digits (Dekker 1971).
 * A pulsar turns 1e12 times in a data set, and the phase is wanted to 1e-9 of a turn.
 */
export type DoubleDouble = readonly [high: number, low: number];

export function exactSum(a: number, b: number): DoubleDouble {
  const sum = a + b;
  const fromB = sum - a;
  return [sum, a - (sum - fromB) + (b - fromB)];
}

function upperHalf(a: number): number {
  const scaled = a * (2 ** 27 + 1);
  return scaled - (scaled - a);
}

function productError(a: number, b: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

export function add(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  const high = exactSum(a[0], b[0]);
  return exactSum(high[0], high[1] + a[1] + b[1]);
}

export function subtract(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  return add(a, [-b[0], -b[1]]);
}

export function multiply(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  return exactSum(a[0] * b[0], productError(a[0], b[0]) + a[0] * b[1] + a[1] * b[0]);
}

export function divide(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  const quotient = a[0] / b[0];
  return exactSum(quotient, subtract(a, multiply(b, [quotient, 0]))[0] / b[0]);
}

/** The nearest whole number, and what is left over, within ±1/2. */
export function splitWhole(a: DoubleDouble): { whole: number; fraction: number } {
  const nearHigh = Math.round(a[0]);
  const rest = a[0] - nearHigh + a[1];
  const carry = Math.round(rest);
  return { whole: nearHigh + carry, fraction: rest - carry };
}

/** Reads a well-formed decimal such as "-1.25e-3" without rounding it to a double first. */
export function fromDecimal(text: string): DoubleDouble {
  const [mantissa, exponent = '0'] = text.toLowerCase().split('e');
  const [before, after = ''] = mantissa.split('.');
  const rounded = Number(text);
  const power = Number(exponent) - after.length;
  if (rounded === 0 || Math.abs(power) > 200 || mantissa.length > 100) return [rounded, 0];
  const fromInteger = (n: bigint): DoubleDouble => [Number(n), Number(n - BigInt(Number(n)))];
  const digits = fromInteger(BigInt(before + after));
  const scale = fromInteger(10n ** BigInt(Math.abs(power)));
  return power < 0 ? divide(digits, scale) : multiply(digits, scale);
}

/** Fixed-point text with the given number of decimals, 30 at most. */
export function toDecimal(a: DoubleDouble, decimals: number): string {
  const guardDigits = 5;
  const scaled = (x: number): bigint => BigInt(x.toFixed(decimals + guardDigits).replace('.', ''));
  const total = scaled(a[0]) + scaled(a[1]);
  const guard = 10n ** BigInt(guardDigits);
  const size = ((total < 0n ? -total : total) + guard / 2n) / guard;
  const digits = size.toString().padStart(decimals + 1, '0');
  return `${total < 0n ? '-' : ''}${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
}
