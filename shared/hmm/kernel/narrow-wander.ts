// The wander where h = 0, as it is in most gaps: each column is convolved on its own.
//
// ln q is concave, so once a source row is outweighed by a higher one, it is for all higher target
// rows too. A sweep outwards from the ridge of α therefore carries a short window of source rows
// along. Only its leading end needs a bound on what lies beyond, and there α falls away.

import { above, comesNear, beginSum, CUT_BITS, NOTHING_YET, storeBlock, sumPair } from './block';
import { termOffset } from './gap';
import { BLOCK_BYTES, half, lineBytes, lineOf, rows, source, target, wanderTable } from './layout';
import { add, DEAD, largestLane, max, splat } from './wide';

/** The row in which a block's middle column is highest. Any row would do, but more slowly. */
function ridgeRow(block: usize): i32 {
  const stride = lineBytes;
  let ridge = 0;
  let highest = DEAD;
  for (let row = 0, count = rows, at = block + BLOCK_BYTES / 2; row < count; row++, at += stride) {
    const exponent = load<f32>(at);
    ridge = select(row, ridge, exponent > highest);
    highest = exponent > highest ? exponent : highest;
  }
  return ridge;
}

/**
 * Convolves a block for the target rows from `start` to the last. Rows are counted in the sweep's
 * own direction: row 0 is at `from`, and each next one `stride` further on. q is the same both ways.
 * Returns the largest exponent in those rows.
 */
function sweep(from: usize, stride: usize, start: i32, summing: bool): f32 {
  const count = rows;
  const mantissas = half;
  const toTarget = target - source;
  const bounds = above(0);
  const q0 = wanderTable + termOffset(0);
  const cut = splat(summing ? -CUT_BITS : -1);

  let a = splat(DEAD);
  let b = a;
  let c = a;
  let d = a;
  for (let k = count - 1; k >= start; k--) {
    const at = from + k * stride;
    a = max(a, v128.load(at));
    b = max(b, v128.load(at, 16));
    c = max(c, v128.load(at, 32));
    d = max(d, v128.load(at, 48));
    storeBlock(bounds + k * BLOCK_BYTES, a, b, c, d);
  }
  const peak = largestLane(max(max(a, b), max(c, d)));

  let first = 0;
  let last = start;
  for (let row = start; row < count; row++) {
    // The table's entry for source row k is at terms + 8 k.
    const terms = q0 - 8 * row;
    a = b = c = d = splat(NOTHING_YET);
    let k = first;
    let at = from + k * stride;
    do {
      do {
        const q = v128.load32_splat(terms + 8 * k);
        a = max(a, add(v128.load(at), q));
        b = max(b, add(v128.load(at, 16), q));
        c = max(c, add(v128.load(at, 32), q));
        d = max(d, add(v128.load(at, 48), q));
        at += stride;
      } while (++k <= last);
      last = k;
    } while (
      k < count &&
      comesNear(
        bounds + k * BLOCK_BYTES,
        v128.load32_splat(terms + 8 * (k > row ? k : row)),
        cut,
        a,
        b,
        c,
        d,
      )
    );

    const end = k;
    while (
      first < end - 1 &&
      !comesNear(from + first * stride, v128.load32_splat(terms + 8 * first), cut, a, b, c, d)
    ) {
      first++;
    }
    // The window usually moves on by a row, so the next one begins with that row in it.
    last = end < count ? end : count - 1;

    at = from + first * stride;
    const out = from + toTarget + row * stride;
    beginSum(out, mantissas, a, b, c, d);
    if (!summing) continue;
    sumPair(at, stride, mantissas, terms + 8 * first, terms + 8 * end, a, b, out + mantissas);
    sumPair(
      at + 32,
      stride,
      mantissas,
      terms + 8 * first,
      terms + 8 * end,
      c,
      d,
      out + mantissas + 32,
    );
  }
  return peak;
}

/**
 * From the source plane to the target plane. Without `summing` only the largest terms are found.
 * Returns the block's largest exponent.
 */
export function wanderNarrowBlock(column: i32, summing: bool): f32 {
  const block = source + 4 * column;
  const ridge = ridgeRow(block);
  const upper = sweep(block, lineBytes, ridge, summing);
  return ridge > 0
    ? Mathf.max(upper, sweep(lineOf(block, rows - 1), -lineBytes, rows - ridge, summing))
    : upper;
}
