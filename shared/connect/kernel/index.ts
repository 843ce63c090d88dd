// The beam's inner loops, in AssemblyScript: from one ToA's hypotheses to the next's.
import { Field, LEADERS, LEADING_DEPTH, Reading, RIVALS } from '../terms';
import { addAsItIs, beginChildren, branch, childCount, raiseFloorTo } from './children';
import { beginChoice, isChoiceFull, isChosen, ranked, signatureOf, sortFalling } from './choice';
import {
  predictPair,
  PRIOR_BYTES,
  priorAt,
  priors,
  promises,
  sigmas,
  variances,
  weighPair,
} from './priors';
import {
  copyRow,
  descend,
  forgetAll,
  get,
  keepCopy,
  keptRow,
  makeRoom,
  ROW_BYTES,
  set,
  setCount,
} from './rows';

export { childCount, keepBest } from './children';
export { dropUnwanted, keptCount, keptRow, movedTo, want, wantNone } from './rows';

/** Where the caller writes an estimate. */
const inbox = memory.data(<i32>ROW_BYTES, 16);
let redLevels: i32 = 0;
let whiteLevels: i32 = 0;
let redCost: f64 = 0;
let whiteCost: f64 = 0;
let outlierCost: f64 = 0;
let priorCount: i32 = 0;

export function inboxAddress(): usize {
  return inbox;
}

/** Starts a search. Gives the address for the σ of each level of red noise. */
export function begin(reds: i32, red: f64, white: f64, outlier: f64): usize {
  forgetAll();
  redLevels = reds;
  redCost = red;
  whiteCost = white;
  outlierCost = outlier;
  return sigmas.hold(8 * reds);
}

/** Starts a ToA. Gives the address for its variance at each level of white noise. */
export function arrive(turns: f64, floor: f64, whites: i32): usize {
  beginChildren(turns, floor);
  priorCount = 0;
  whiteLevels = whites;
  return variances.hold(8 * whites);
}

function holdPriors(count: i32): void {
  priors.hold(<usize>count * PRIOR_BYTES);
  promises.hold(8 * (count + 1));
}

function parentOf(prior: usize): i32 {
  return <i32>get(prior, Field.parent);
}

/** Predicts the last prior, with the one before it if they make a pair. */
function predictLast(z: f64): void {
  const first = (priorCount - 1) & ~1;
  const a = priorAt(first);
  const b = priorAt(priorCount - 1);
  predictPair(a, b, keptRow(parentOf(a)), keptRow(parentOf(b)), z);
  v128.store(promises.at + 8 * first, weighPair(a, b));
}

function level(from: usize, field: i32, change: i32, count: i32): f64 {
  return change === 0 ? get(from, field) : max(0, min(count - 1, <i32>get(from, field) + change));
}

/** Each pair is predicted at once, while it is in the cache. */
function addPrior(parent: i32, reading: Reading, red: i32, white: i32, cost: f64, z: f64): void {
  const prior = priorAt(priorCount++);
  const from = keptRow(parent);
  descend(prior, parent, reading);
  set(prior, Field.redLevel, level(from, Field.redLevel, red, redLevels));
  set(prior, Field.whiteLevel, level(from, Field.whiteLevel, white, whiteLevels));
  set(prior, Field.score, get(from, Field.score) - cost);
  set(prior, Field.surprise, cost);
  if (priorCount % 2 === 0) predictLast(z);
}

/**
 * Predicts the rows from `first` up to `end` z seconds on, with no glitch. The leaders may also skip the ToA
 * or change their noise. No more are branched once there are `room` children.
 */
export function follow(first: i32, end: i32, z: f64, bestScore: f64, room: i32): void {
  holdPriors(end - first + 5 * (LEADERS + RIVALS));
  beginChoice(end - first, LEADERS);
  for (let index = first; index < end && !isChoiceFull(); index++) {
    const row = keptRow(index);
    if (get(row, Field.score) < bestScore - LEADING_DEPTH) break;
    if (isChosen(signatureOf(row, get(row, Field.gapTurns)))) {
      addPrior(index, Reading.outlier, 0, 0, outlierCost, z);
    }
  }
  const leaders = priorCount;
  for (let index = first; index < end; index++) addPrior(index, Reading.tracked, 0, 0, 0, z);
  for (let n = 0; n < leaders; n++) {
    const leader = parentOf(priorAt(n));
    addPrior(leader, Reading.tracked, 1, 0, redCost, z);
    addPrior(leader, Reading.tracked, -1, 0, redCost, z);
    addPrior(leader, Reading.tracked, 0, 1, whiteCost, z);
    addPrior(leader, Reading.tracked, 0, -1, whiteCost, z);
  }
  if (priorCount % 2 === 1) predictLast(z);

  for (let n = 0; n < leaders; n++) addAsItIs(n);
  // Those with the likeliest branches go first, in case there is not room for all.
  sortFalling(promises.at + 8 * leaders, 8, priorCount - leaders);
  for (let n = 0; n < priorCount - leaders && childCount() <= room; n++) {
    const next = childCount();
    branch(leaders + ranked(n));
    if (childCount() > next) raiseFloorTo(next);
  }
}

/** Branches the estimate in the inbox, as a glitch or a start. */
export function seed(parent: i32, reading: Reading): void {
  holdPriors(priorCount + 1);
  const prior = priorAt(priorCount++);
  copyRow(prior, inbox);
  descend(prior, parent, reading);
  set(prior, Field.surprise, 0);
  weighPair(prior, prior);
  branch(priorCount - 1);
}

/** Keeps the estimate in the inbox as the hypothesis in which the phase is lost. */
export function keepLost(parent: i32, surprise: f64): void {
  makeRoom(1);
  const row = keepCopy(inbox);
  descend(row, parent, Reading.lost);
  setCount(row, 0);
  set(row, Field.surprise, surprise);
}
