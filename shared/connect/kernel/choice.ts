// Which hypotheses are worth keeping: their order, and which are the same as a better one.
import { Field, Reading, RIVALS } from '../terms';
import { get, Store } from './rows';

const KEY_BITS = 30;
const MOST_DIGIT_BITS = 11;
const bucketStarts = memory.data(8 << MOST_DIGIT_BITS);
const sorted = new Store();
const spare = new Store();

/**
 * A stable sort of doubles that lie `stride` apart, the highest first, to a billionth of their range. A radix sort
 * by two digits, which have far more values than there are doubles, leaves little for an insertion sort to do.
 */
export function sortFalling(values: usize, stride: usize, count: i32): void {
  const entries = sorted.hold(8 * count);
  const others = spare.hold(8 * count);
  const end = entries + 8 * count;
  let low: f64 = Infinity;
  let high: f64 = -Infinity;
  for (let at = entries; at < end; at += 8, values += stride) {
    const value = load<f64>(values);
    store<f64>(at, value);
    if (value < low) low = value;
    if (value > high) high = value;
  }
  const scale = <f64>((1 << KEY_BITS) - 1) / (high > low ? high - low : 1);
  const bits = min(MOST_DIGIT_BITS, (40 - clz(count)) >> 1);
  const lowBuckets = bucketStarts;
  const highBuckets = bucketStarts + (4 << bits);
  memory.fill(bucketStarts, 0, 8 << bits);
  for (let at = entries, n = 0; at < end; at += 8, n++) {
    const key = <i32>((high - load<f64>(at)) * scale + 0.5);
    store<u64>(at, ((<u64>key) << 32) | n);
    enlarge(bucketOf(lowBuckets, key, KEY_BITS - 2 * bits, bits));
    enlarge(bucketOf(highBuckets, key, KEY_BITS - bits, bits));
  }
  sortByDigit(entries, others, count, lowBuckets, KEY_BITS - 2 * bits, bits);
  sortByDigit(others, entries, count, highBuckets, KEY_BITS - bits, bits);
  for (let next = entries + 8; next < end; next += 8) {
    const entry = load<u64>(next);
    let at = next;
    for (; at > entries && load<u64>(at - 8) > entry; at -= 8) store<u64>(at, load<u64>(at - 8));
    store<u64>(at, entry);
  }
}

function bucketOf(buckets: usize, key: i32, shift: i32, bits: i32): usize {
  return buckets + 4 * ((key >> shift) & ((1 << bits) - 1));
}

function enlarge(bucket: usize): void {
  store<usize>(bucket, load<usize>(bucket) + 8);
}

/** Each bucket holds its size in bytes. */
function sortByDigit(
  from: usize,
  to: usize,
  count: i32,
  buckets: usize,
  shift: i32,
  bits: i32,
): void {
  for (let bucket = buckets; bucket < buckets + (4 << bits); bucket += 4) {
    const size = load<usize>(bucket);
    store<usize>(bucket, to);
    to += size;
  }
  for (const end = from + 8 * count; from < end; from += 8) {
    const bucket = bucketOf(buckets, load<i32>(from, 4), shift, bits);
    const next = load<usize>(bucket);
    store<u64>(next, load<u64>(from));
    store<usize>(bucket, next + 8);
  }
}

/** The index of the nth highest in the last sort. */
export function ranked(n: i32): i32 {
  return load<i32>(sorted.at + 8 * n);
}

// A hypothesis's signature has a hash of its recent counts in its upper bits, and its noise and history in the rest.
const NUMBERING_BITS = 18;
const NUMBERING_MASK: u32 = u32.MAX_VALUE << (32 - NUMBERING_BITS);
/** Set once it is old enough for the rest to decide its future. */
const IS_SETTLED: u32 = 1 << 13;

/** The low bits of a whole number, which this sum leaves at the foot of its mantissa. A cast is slower. */
function wrapped(whole: f64): i32 {
  return <i32>reinterpret<i64>(whole + 6755399441055744.0);
}

/** Those with the same recent counts and the same noise have the same future. */
export function signatureOf(row: usize, gapTurns: f64): u32 {
  const earlier = wrapped(get(row, Field.earlierTurns));
  const numbering = (wrapped(gapTurns) * 0x9e3779b1 + earlier * 0x85ebca6b) & NUMBERING_MASK;
  const age = wrapped(get(row, Field.age));
  if (age < 2) return numbering;
  const history = 2 * min(age - 2, 3) + <i32>(get(row, Field.reading) === Reading.outlier);
  const levels = 8 * wrapped(get(row, Field.redLevel)) + wrapped(get(row, Field.whiteLevel));
  return numbering | IS_SETTLED | (8 * levels + history);
}

/** A hash set of signatures, and a bit for each numbering. Both are small enough to stay in the cache. */
const futures = new Store();
const NUMBERINGS_BYTES = 1 << (NUMBERING_BITS - 3);
const numberings = memory.data(NUMBERINGS_BYTES);
let slotShift: u32 = 0;
let wanted: i32 = 0;
let chosen: i32 = 0;

function isNewFuture(signature: u32): bool {
  const mask = u32.MAX_VALUE >> slotShift;
  for (let slot = (signature * 0x9e3779b1) >> slotShift; ; slot = (slot + 1) & mask) {
    const held = load<u32>(futures.at + 4 * slot);
    if (held === signature) return false;
    if (held !== 0) continue;
    store<u32>(futures.at + 4 * slot, signature);
    return true;
  }
}

function isNewNumbering(signature: u32): bool {
  const numbering = signature >> (32 - NUMBERING_BITS);
  const bit = 1 << (numbering & 7);
  const held = <i32>load<u8>(numberings + (numbering >> 3));
  store<u8>(numberings + (numbering >> 3), held | bit);
  return (held & bit) === 0;
}

/** Begins to choose among so many: the first `count`, and then the best of each other numbering. */
export function beginChoice(among: i32, count: i32): void {
  slotShift = clz(2 * among + 1);
  const bytes = 4 << (32 - slotShift);
  memory.fill(futures.hold(bytes), 0, bytes);
  memory.fill(numberings, 0, NUMBERINGS_BYTES);
  wanted = count;
  chosen = 0;
}

export function isChoiceFull(): bool {
  return chosen >= wanted + RIVALS;
}

/** They are to be offered best first. */
export function isChosen(signature: u32): bool {
  if (signature & IS_SETTLED && !isNewFuture(signature)) return false;
  if (!isNewNumbering(signature) && chosen >= wanted) return false;
  chosen++;
  return true;
}
