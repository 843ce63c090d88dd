// The fast engine's inner loops, in AssemblyScript. The forward pass keeps α in the source plane
// and the backward pass keeps β in the target plane. The caller keeps their scales.

import { emit, emitLogs } from './emission';
import { driftOf } from './gap';
import { jumpBackward, wanderAndJump } from './jump';
import {
  clear,
  columns,
  copyWide,
  half,
  lineOf,
  profile,
  rows,
  rowValues,
  slotBytes,
  slots,
  source,
  spare,
  target,
  width,
} from './layout';
import { lnLineSum, marginalise, multiplyLine, sumColumns } from './sums';
import { wander, wanderBest } from './wander';

export { setGap, setModel } from './gap';
export { lnJumpTotal } from './jump';
export { allocate } from './layout';

/** Moves the target plane to the source plane, each row by its drift or back. */
function shiftRows(sign: i32): void {
  for (let row = 0; row < rows; row++) {
    const shift = max(-columns, min(columns, sign * driftOf(row)));
    const line = lineOf(source, row);
    const first = max(0, shift);
    const end = columns + min(0, shift);
    copyWide(line + 4 * first, lineOf(target, row) + 4 * (first - shift), end - first);
    clear(line, half, 0, first);
    clear(line, half, end, width);
  }
}

/** One gap forward. Returns the largest exponent. `withProfile` leaves a jump's arrivals too. */
export function stepForward(jump: bool, withProfile: bool, shift: f32): f32 {
  if (jump || withProfile) wanderAndJump();
  else wander(0, rows - 1);
  if (jump) for (let row = 0; row < rows; row++) copyWide(lineOf(source, row), profile, width);
  else shiftRows(1);
  return emit(source, shift);
}

/** One gap backward. `withProfile` leaves the column sums of e β too. */
export function stepBackward(jump: bool, withProfile: bool, shift: f32): f32 {
  for (let row = 0; row < rows; row++) clear(lineOf(target, row), half, columns, width);
  const peak = emit(target, shift);
  if (jump || withProfile) sumColumns(target);
  if (jump) jumpBackward();
  else {
    shiftRows(-1);
    wander(0, rows - 1);
  }
  return peak;
}

/** One gap of Viterbi's pass, on natural logarithms in the source plane. */
export function stepBest(): void {
  wanderBest();
  shiftRows(1);
  emitLogs(source);
}

function savedLine(slot: i32, row: i32): usize {
  return slots + slot * slotBytes + <usize>row * width * 8;
}

export function slotAddress(slot: i32): usize {
  return savedLine(slot, 0);
}

export function lineAddress(backward: bool, row: i32): usize {
  return lineOf(backward ? target : source, row);
}

export function profileAddress(): usize {
  return profile;
}

export function rowValuesAddress(): usize {
  return rowValues;
}

export function mantissaOffset(): usize {
  return half;
}

export function save(backward: bool, slot: i32): void {
  for (let row = 0; row < rows; row++) {
    memory.copy(savedLine(slot, row), lineAddress(backward, row), 4 * width);
    memory.copy(savedLine(slot, row) + 4 * width, lineAddress(backward, row) + half, 4 * width);
  }
}

export function restore(backward: bool, slot: i32): void {
  for (let row = 0; row < rows; row++) {
    const line = lineAddress(backward, row);
    memory.copy(line, savedLine(slot, row), 4 * width);
    memory.copy(line + half, savedLine(slot, row) + 4 * width, 4 * width);
    clear(line, half, columns, width);
  }
}

export function lnForwardSum(): f64 {
  sumColumns(source);
  return lnLineSum(profile);
}

/** ln Σ of `profile` times the first line of slot 0. */
export function lnProfileProduct(): f64 {
  multiplyLine(spare, profile, savedLine(0, 0));
  return lnLineSum(spare);
}

/** The posterior from a saved α and the β in hand. It uses the source plane. */
export function posterior(slot: i32, joint: bool): i32 {
  for (let row = 0; row < rows; row++) {
    multiplyLine(lineOf(source, row), lineOf(target, row), savedLine(slot, row));
  }
  return marginalise(source, joint);
}
