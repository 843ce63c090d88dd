// The hypotheses of the ToA in hand. Most are pruned, so until then each is only a prior, a count and a score.
import {
  BRANCH_SIGMAS,
  DEPTH,
  Field,
  Reading,
  UNCOUNTABLE_SETTLING_TURNS,
  UNCOUNTABLE_TURNS,
} from '../terms';
import { beginChoice, isChoiceFull, isChosen, ranked, signatureOf, sortFalling } from './choice';
import { PEAK, priorAt, update, VARIANCE } from './priors';
import { get, keepCopy, makeRoom, set, setCount, Store } from './rows';

enum Child {
  score,
  count,
}
/** After those doubles come two whole numbers, at these bytes. */
const PRIOR = 16;
const SIGNATURE = 20;
const CHILD_BYTES: usize = 24;

const children = new Store();
const chosen = new Store();
let size: i32 = 0;
/** The ToA's phase, known only up to whole turns. */
let toaTurns: f64 = 0;
/** Hypotheses that score below this are not worth having. */
let floor: f64 = 0;

export function beginChildren(turns: f64, least: f64): void {
  size = 0;
  toaTurns = turns;
  floor = least;
}

export function childCount(): i32 {
  return size;
}

function childAt(index: i32): usize {
  return children.at + <usize>index * CHILD_BYTES;
}

function addChild(prior: i32, count: f64, score: f64): void {
  children.hold(<usize>(size + 1) * CHILD_BYTES);
  const child = childAt(size++);
  set(child, Child.score, score);
  set(child, Child.count, count);
  const row = priorAt(prior);
  store<i32>(child, prior, PRIOR);
  store<u32>(child, signatureOf(row, count - get(row, Field.count)), SIGNATURE);
}

export function raiseFloorTo(child: i32): void {
  floor = max(floor, get(childAt(child), Child.score) - DEPTH);
}

/** Adds the one child of a prior that learns nothing from the ToA's phase. */
export function addAsItIs(index: i32): void {
  const prior = priorAt(index);
  set(prior, VARIANCE, 0);
  addChild(index, Math.round(get(prior, Field.turns) - toaTurns), get(prior, Field.score));
}

/** Adds a child for each count of turns that a prior allows. */
export function branch(index: i32): void {
  const prior = priorAt(index);
  const reading = <Reading>get(prior, Field.reading);
  const p00 = get(prior, Field.p00);
  const offset = get(prior, Field.turns) - toaTurns;
  const isSettling = reading === Reading.tracked && get(prior, Field.age) <= 2;
  const mostTurns: f64 = isSettling ? UNCOUNTABLE_SETTLING_TURNS : UNCOUNTABLE_TURNS;
  if (reading === Reading.start || p00 > mostTurns * mostTurns) {
    if (get(prior, Field.score) < floor) return;
    if (reading === Reading.tracked) set(prior, Field.reading, Reading.uncounted);
    set(prior, Field.turns, toaTurns + Math.round(offset));
    set(prior, Field.p00, get(prior, VARIANCE));
    set(prior, Field.p01, 0);
    set(prior, Field.p02, 0);
    return addAsItIs(index);
  }

  const peak = get(prior, PEAK);
  if (peak < floor) return;
  const total = p00 + get(prior, VARIANCE);
  const reach = max(0.5, sqrt(min(BRANCH_SIGMAS * BRANCH_SIGMAS, 2 * (peak - floor)) * total));
  const steepness = 0.5 / total;
  for (let count = ceil(offset - reach); count <= offset + reach; count++) {
    const score = peak - steepness * (count - offset) * (count - offset);
    if (score >= floor) addChild(index, count, score);
  }
}

/** Makes rows of the best children, in order. */
export function keepBest(width: i32): void {
  if (size === 0) return;
  sortFalling(children.at, CHILD_BYTES, size);
  const least = get(childAt(ranked(0)), Child.score) - DEPTH;
  beginChoice(size, width);
  // They are copied only once all are chosen, so that the waits for their priors overlap.
  let end = chosen.hold(4 * size);
  for (let n = 0; n < size && !isChoiceFull(); n++) {
    const child = childAt(ranked(n));
    if (get(child, Child.score) < least) break;
    // A branch here would be mispredicted half the time.
    store<usize>(end, child);
    end += 4 * <usize>isChosen(load<u32>(child, SIGNATURE));
  }
  makeRoom(<i32>(end - chosen.at) / 4);
  for (let at = chosen.at; at < end; at += 4) {
    const child = load<usize>(at);
    const prior = priorAt(load<i32>(child, PRIOR));
    const count = get(child, Child.count);
    const row = keepCopy(prior);
    const variance = get(prior, VARIANCE);
    setCount(row, count);
    set(row, Field.score, get(child, Child.score));
    if (variance > 0) update(row, variance, count - (get(row, Field.turns) - toaTurns));
  }
}
