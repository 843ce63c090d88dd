// The wander in general, one block at a time. Each term's sources are made plain floats once, in units of their own
// peak. A target row is then a short sum of products, with the exponents all in the weights.

import { CUT_BITS, leastMantissa, NOTHING_YET, storeBlock, storeLargest } from './block';
import { asLogs, halfWidth, termOffset } from './gap';
import {
  BLOCK_BYTES,
  half,
  lineBytes,
  lineOf,
  plainSources,
  rowPeaks,
  rows,
  shortlist,
  termExponents,
  termMantissas,
  termPeaks,
  termSources,
  wanderTable,
  weights,
} from './layout';
import { aimAt, highest, listTerms, plainFloor, rowOfTerm, toTable } from './shortlist';
import {
  add,
  biasedExponentOf,
  DEAD,
  largestInAll,
  largestLane,
  mantissaOf,
  max,
  mul,
  NEARLY_DEAD,
  leastPower,
  powerBias,
  powerWith,
  splat,
  sub,
} from './wide';

/** The weights are raised by this power of two, so that no product is subnormal, yet four million of them cannot overflow. */
const RAISED_BITS: f32 = 104;
const RAISED = <f32>(2.0 ** RAISED_BITS);
/** A sum further than this below the highest bound may have felt the floor on its plain floats. */
const MOST_PLAIN_SPREAD: f32 = 87;
const MARGIN_BITS: f32 = 3;
/** Of the last row's growth in the spread. */
const GROWTH_ALLOWED: f32 = 1.5;
/** Any units give the same sums, unless they are so far down that they round. */
const LEAST_UNIT_WEIGHT = memory.data<f32>([-4096]);

/** The exponent of each column's unit, and a block that is −DEAD where nothing reaches it. */
const units = memory.data(64, 16);
const unreached = memory.data(64, 16);

/** The leftmost source of the block's first column, in its first row. */
let corner: usize = 0;
let firstRow: i32 = 0;
// One target row is much like the last: how far its lowest column lay below the highest bound, how much further that was
// than the row before, and where its terms were. The spread is NaN before a block's first row.
let spread: f32 = 0;
let growth: f32 = 0;
let likelyRow: i32 = 0;

/** q's exponents and mantissas apart. By its symmetry, one target row's terms then lie in the order of their sources. */
export function tabulateBroad(): void {
  const bytes = termOffset(rows) / 2;
  for (let at: usize = 0; at < bytes; at += 16) {
    const a = v128.load(wanderTable + 2 * at);
    const b = v128.load(wanderTable + 2 * at, 16);
    v128.store(termExponents + at, v128.shuffle<f32>(a, b, 0, 2, 4, 6));
    v128.store(termMantissas + at, mul(v128.shuffle<f32>(a, b, 1, 3, 5, 7), splat(RAISED)));
  }
  v128.store(termExponents + bytes, splat(4 * DEAD));
}

/** A column's unit is its largest term in the middle row. The columns grow unlike on either side of that. */
function findUnits(end: usize): void {
  const reach = <usize>(8 * halfWidth);
  let a = splat(NOTHING_YET);
  let b = a;
  let c = a;
  let d = a;
  const least = v128.load32_splat(LEAST_UNIT_WEIGHT);
  let term = termExponents + termOffset(firstRow - rows / 2) / 2;
  for (let line = corner; line < end; line += lineBytes) {
    let at = line;
    do {
      const q = max(v128.load32_splat(term), least);
      a = max(a, add(q, v128.load(at)));
      b = max(b, add(q, v128.load(at, 16)));
      c = max(c, add(q, v128.load(at, 32)));
      d = max(d, add(q, v128.load(at, 48)));
      term += 4;
    } while ((at += 4) <= line + reach);
  }
  storeBlock(units, a, b, c, d);
  for (let lane: usize = 0; lane < BLOCK_BYTES; lane += 16) {
    const isDead = f32x4.lt(v128.load(units + lane), splat(NEARLY_DEAD));
    v128.store(unreached + lane, v128.and(isDead, splat(-DEAD)));
  }
}

export function beginBroadBlock(block: usize, first: i32, last: i32): void {
  corner = lineOf(block, first) - 4 * halfWidth;
  firstRow = first;
  spread = NaN;
  likelyRow = -first;
  const end = lineOf(corner, last + 1 - first);
  findUnits(end);

  const reach = <usize>(8 * halfWidth);
  const mantissas = half;
  const isSumming = !asLogs;
  const least = plainFloor();
  const bias = powerBias();
  const peaks = termPeaks;
  const sources = termSources;
  let term: usize = 0;
  let to = plainSources;
  for (let line = corner, rowPeak = rowPeaks; line < end; line += lineBytes, rowPeak += 4) {
    let rowTop = splat(2 * DEAD);
    let at = line;
    do {
      const a = sub(v128.load(at), v128.load(units));
      const b = sub(v128.load(at, 16), v128.load(units, 16));
      const c = sub(v128.load(at, 32), v128.load(units, 32));
      const d = sub(v128.load(at, 48), v128.load(units, 48));
      const peak = largestInAll(max(max(a, b), max(c, d)));
      v128.store32_lane(peaks + term, peak, 0);
      store<usize>(sources + term, at);
      rowTop = max(rowTop, peak);
      if (isSumming) {
        const m = at + mantissas;
        v128.store(to, mul(v128.load(m), powerWith(sub(a, peak), least, bias)));
        v128.store(to, mul(v128.load(m, 16), powerWith(sub(b, peak), least, bias)), 16);
        v128.store(to, mul(v128.load(m, 32), powerWith(sub(c, peak), least, bias)), 32);
        v128.store(to, mul(v128.load(m, 48), powerWith(sub(d, peak), least, bias)), 48);
      }
      term += 4;
      to += BLOCK_BYTES;
    } while ((at += 4) <= line + reach);
    v128.store32_lane(rowPeak, rowTop, 0);
  }
  v128.store(peaks + term, splat(4 * DEAD));
}

/** Stores four plain sums as wide numbers, and gives how far each is below the highest bound. */
function storeSums(out: usize, lane: usize, sums: v128): v128 {
  const idle = v128.load(unreached + lane);
  const below = sub(splat(127 + RAISED_BITS), biasedExponentOf(sums));
  const unit = sub(add(v128.load(units + lane), splat(highest)), idle);
  v128.store(out + lane, max(sub(unit, below), splat(DEAD)));
  v128.store(out + lane + half, mantissaOf(sums));
  return sub(below, idle);
}

/** Sums the listed terms as plain floats, and notes the spread. */
function sumPlain(end: usize, out: usize): void {
  const ownWeights = weights;
  const sources = plainSources;
  let a = splat(0);
  let b = a;
  let c = a;
  let d = a;
  let entry = shortlist;
  do {
    const term = load<usize>(entry);
    const weight = v128.load32_splat(ownWeights + term);
    const at = sources + 16 * term;
    a = add(a, mul(weight, v128.load(at)));
    b = add(b, mul(weight, v128.load(at, 16)));
    c = add(c, mul(weight, v128.load(at, 32)));
    d = add(d, mul(weight, v128.load(at, 48)));
    entry += 4;
  } while (entry < end);
  const left = max(storeSums(out, 0, a), storeSums(out, 16, b));
  spread = largestLane(max(left, max(storeSums(out, 32, c), storeSums(out, 48, d))));
}

/** Stores the largest of the listed terms, and notes the spread. */
function findLargest(end: usize, out: usize): void {
  const sources = termSources;
  const exponents = termExponents + toTable;
  let a = splat(NOTHING_YET);
  let b = a;
  let c = a;
  let d = a;
  let entry = shortlist;
  do {
    const term = load<usize>(entry);
    const at = load<usize>(sources + term);
    const q = v128.load32_splat(exponents + term);
    a = max(a, add(v128.load(at), q));
    b = max(b, add(v128.load(at, 16), q));
    c = max(c, add(v128.load(at, 32), q));
    d = max(d, add(v128.load(at, 48), q));
    entry += 4;
  } while (entry < end);
  storeLargest(out, a, b, c, d);
  const left = max(sub(v128.load(units), a), sub(v128.load(units, 16), b));
  const right = max(sub(v128.load(units, 32), c), sub(v128.load(units, 48), d));
  spread = highest + largestLane(max(left, right));
}

/** Sums half a block's listed terms, given the largest. This is for columns that are too unlike for plain floats. */
function sumWide(end: usize, out: usize, lane: usize): void {
  const sources = termSources;
  const exponents = termExponents + toTable;
  const ownWeights = termMantissas + toTable;
  const mantissas = half;
  const least = leastPower();
  const bias = powerBias();
  const a = max(v128.load(out + lane), splat(NOTHING_YET));
  const b = max(v128.load(out + lane, 16), splat(NOTHING_YET));
  let sumA = splat(0);
  let sumB = sumA;
  let entry = shortlist;
  do {
    const term = load<usize>(entry);
    const at = load<usize>(sources + term) + lane;
    const q = v128.load32_splat(exponents + term);
    const weight = v128.load32_splat(ownWeights + term);
    const scaleA = powerWith(sub(add(v128.load(at), q), a), least, bias);
    const scaleB = powerWith(sub(add(v128.load(at, 16), q), b), least, bias);
    sumA = add(sumA, mul(mul(v128.load(at + mantissas), weight), scaleA));
    sumB = add(sumB, mul(mul(v128.load(at + mantissas, 16), weight), scaleB));
    entry += 4;
  } while (entry < end);
  v128.store(out + mantissas + lane, add(mul(sumA, splat(1 / RAISED)), leastMantissa()));
  v128.store(out + mantissas + lane, add(mul(sumB, splat(1 / RAISED)), leastMantissa()), 16);
}

/** One target row from source rows `first` to `last`. It goes deeper until no term that was left out could count. */
export function wanderBroadRow(first: i32, last: i32, row: i32, out: usize): void {
  const cut: f32 = asLogs ? 0 : CUT_BITS;
  const from = first - firstRow;
  const to = last - firstRow;
  aimAt(row - firstRow, from, to, likelyRow < from ? from : min(likelyRow, to));
  const before = spread;
  let expected = spread + (growth > 0 ? GROWTH_ALLOWED * growth : 0);
  let end: usize;
  let isPlain: bool;
  let allowed: f32;
  do {
    allowed = (expected > 0 ? expected : 0) + MARGIN_BITS;
    isPlain = !asLogs && allowed < MOST_PLAIN_SPREAD;
    end = listTerms(allowed + cut);
    if (isPlain) sumPlain(end, out);
    else findLargest(end, out);
    expected = spread;
  } while (spread > allowed);
  growth = spread - before;
  if (!isPlain && !asLogs) {
    // The search may have gone far deeper than it needed to.
    if (allowed > spread + CUT_BITS) end = listTerms((spread > 0 ? spread : 0) + cut);
    sumWide(end, out, 0);
    sumWide(end, out, BLOCK_BYTES / 2);
  }
  likelyRow = rowOfTerm(shortlist + (((end - shortlist) >> 3) << 2)) + 1;
}
