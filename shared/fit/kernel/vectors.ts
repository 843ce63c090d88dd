// Vectors of doubles, whose lengths are whole strides.
import { add, both, laneSums, mul, mulAdd, sub } from '../../base/kernel/pairs';

function total(pair: v128): f64 {
  return f64x2.extract_lane(laneSums(pair, pair), 0);
}

/** Four sums at once, since with one each addition must wait for the last. */
export function dot(a: usize, b: usize, length: i32): f64 {
  let first = both(0);
  let second = first;
  let third = first;
  let fourth = first;
  for (const end = a + 8 * length; a < end; a += 64, b += 64) {
    first = mulAdd(first, v128.load(a), v128.load(b));
    second = mulAdd(second, v128.load(a, 16), v128.load(b, 16));
    third = mulAdd(third, v128.load(a, 32), v128.load(b, 32));
    fourth = mulAdd(fourth, v128.load(a, 48), v128.load(b, 48));
  }
  return total(add(add(first, second), add(third, fourth)));
}

/** a ← a + weight · b. */
export function accumulate(a: usize, b: usize, weight: f64, length: i32): void {
  const w = both(weight);
  for (const end = a + 8 * length; a < end; a += 64, b += 64) {
    v128.store(a, mulAdd(v128.load(a), w, v128.load(b)));
    v128.store(a, mulAdd(v128.load(a, 16), w, v128.load(b, 16)), 16);
    v128.store(a, mulAdd(v128.load(a, 32), w, v128.load(b, 32)), 32);
    v128.store(a, mulAdd(v128.load(a, 48), w, v128.load(b, 48)), 48);
  }
}

export function scale(a: usize, factor: f64, length: i32): void {
  for (const end = a + 8 * length; a < end; a += 16) v128.store(a, mul(v128.load(a), both(factor)));
}

/**
 * |Σ (x + iy)|², so many times over, with each term turned on by its own angle from one to the next.
 * Four vectors lie in a row at `terms`: x, y, and that angle's cosine and sine.
 */
export function turnedPowers(terms: usize, length: i32, powers: usize, count: i32): void {
  const bytes = <usize>(8 * length);
  for (let k = 0; k < count; k++) {
    let real = both(0);
    let imaginary = real;
    for (let at = terms; at < terms + bytes; at += 16) {
      const x = v128.load(at);
      const y = v128.load(at + bytes);
      const cos = v128.load(at + 2 * bytes);
      const sin = v128.load(at + 3 * bytes);
      real = add(real, x);
      imaginary = add(imaginary, y);
      v128.store(at, sub(mul(x, cos), mul(y, sin)));
      v128.store(at + bytes, mulAdd(mul(x, sin), y, cos));
    }
    const sums = laneSums(real, imaginary);
    store<f64>(powers + 8 * k, total(mul(sums, sums)));
  }
}
