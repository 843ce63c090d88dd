// The convolution along each row with q(a), for a walk in f.

import { storeBlock } from './block';
import { asLogs, halfWidth } from './gap';
import { acrossTable, between, half, lineOf } from './layout';
import { add, DEAD, leastPower, max, mul, powerBias, powerWith, splat, sub } from './wide';

function convolveRow(first: usize, out: usize): void {
  const last = first + 8 * halfWidth;
  let at = first;
  let a = v128.load(at);
  let b = v128.load(at, 16);
  let c = v128.load(at, 32);
  let d = v128.load(at, 48);
  do {
    a = max(a, max(v128.load(at, 4), v128.load(at, 8)));
    b = max(b, max(v128.load(at, 20), v128.load(at, 24)));
    c = max(c, max(v128.load(at, 36), v128.load(at, 40)));
    d = max(d, max(v128.load(at, 52), v128.load(at, 56)));
    at += 8;
  } while (at < last);
  storeBlock(out, a, b, c, d);

  const least = leastPower();
  const bias = powerBias();
  let sumA = splat(0);
  let sumB = sumA;
  let sumC = sumA;
  let sumD = sumA;
  let mantissa = first + half;
  let term = acrossTable;
  at = first;
  do {
    const q = v128.load32_splat(term, 4);
    sumA = add(
      sumA,
      mul(mul(v128.load(mantissa), q), powerWith(sub(v128.load(at), a), least, bias)),
    );
    sumB = add(
      sumB,
      mul(mul(v128.load(mantissa, 16), q), powerWith(sub(v128.load(at, 16), b), least, bias)),
    );
    sumC = add(
      sumC,
      mul(mul(v128.load(mantissa, 32), q), powerWith(sub(v128.load(at, 32), c), least, bias)),
    );
    sumD = add(
      sumD,
      mul(mul(v128.load(mantissa, 48), q), powerWith(sub(v128.load(at, 48), d), least, bias)),
    );
    term += 8;
    mantissa += 4;
    at += 4;
  } while (at <= last);
  storeBlock(out + half, sumA, sumB, sumC, sumD);
}

/** The same with maxima for sums, where the exponents hold logarithms. */
function bestInRow(first: usize, out: usize): void {
  const end = acrossTable + 16 * halfWidth;
  let a = splat(DEAD);
  let b = a;
  let c = a;
  let d = a;
  for (let at = first, term = acrossTable; term <= end; at += 4, term += 8) {
    const q = v128.load32_splat(term);
    a = max(a, add(v128.load(at), q));
    b = max(b, add(v128.load(at, 16), q));
    c = max(c, add(v128.load(at, 32), q));
    d = max(d, add(v128.load(at, 48), q));
  }
  storeBlock(out, a, b, c, d);
}

/** Convolves some rows of a block of the source plane. Returns where the result lies. */
export function convolveAcross(block: usize, firstRow: i32, lastRow: i32): usize {
  for (let row = firstRow; row <= lastRow; row++) {
    const first = lineOf(block, row) - 4 * halfWidth;
    if (asLogs) bestInRow(first, lineOf(between, row));
    else convolveRow(first, lineOf(between, row));
  }
  return between;
}
