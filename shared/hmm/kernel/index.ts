// The fast engine's inner loops, in AssemblyScript. The forward pass keeps α in the source plane
// and the backward pass keeps β in the target plane. The caller keeps their scales.

import { emitLogs, emitRow } from './emission';
import { driftOf } from './gap';
import { jumpBackward, wanderAndJump } from './jump';
import {
  clear,
  columns,
  copyFloats,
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
import { wander } from './wander';
import { DEAD, largestLane, splat } from './wide';

export { setModel } from './gap';
export { setGap } from './wander';
export { lnJumpTotal } from './jump';
export { allocate } from './layout';

/** A row's drift, or the whole grid if that is less. */
function movedBy(row: i32): i32 {
  return max(-columns, min(columns, driftOf(row)));
}

/** Clears what a row of the source plane has not been given, after a move by so many columns. */
function clearVacated(row: i32, move: i32): void {
  clear(lineOf(source, row), 0, move);
  clear(lineOf(source, row), columns + min(0, move), width + 4);
}

/** Moves the target plane to the source plane, each row by its drift or back. */
function shiftRows(sign: i32): void {
  for (let row = 0; row < rows; row++) {
    const move = sign * movedBy(row);
    const from = lineOf(target, row) + 4 * max(0, -move);
    copyWide(lineOf(source, row) + 4 * max(0, move), from, columns - abs(move));
    clearVacated(row, move);
  }
}

/** One gap forward. Returns the largest exponent. `withProfile` leaves a jump's arrivals too. */
export function stepForward(jump: bool, withProfile: bool, shift: f32): f32 {
  if (jump || withProfile) wanderAndJump();
  else wander(0, rows - 1, 0);
  let peak = splat(DEAD);
  for (let row = 0; row < rows; row++) {
    const move = jump ? 0 : movedBy(row);
    const count = columns - abs(move);
    const from = jump ? profile : lineOf(target, row) + 4 * max(0, -move);
    // What lands beyond the grid must not count for the peak.
    clear(from, count, count + 4);
    const first = max(0, move);
    peak = f32x4.pmax(peak, emitRow(source, row, first, first + count, from, shift));
    clearVacated(row, move);
  }
  return largestLane(peak);
}

/** One gap backward. `withProfile` leaves the column sums of e β too. */
export function stepBackward(jump: bool, withProfile: bool, shift: f32): f32 {
  let peak = splat(DEAD);
  for (let row = 0; row < rows; row++) {
    clear(lineOf(target, row), columns, width);
    peak = f32x4.pmax(peak, emitRow(target, row, 0, columns, lineOf(target, row), shift));
  }
  if (jump || withProfile) sumColumns(target);
  if (jump) jumpBackward();
  else {
    shiftRows(-1);
    wander(0, rows - 1, 0);
  }
  return largestLane(peak);
}

/** One gap of Viterbi's pass, on natural logarithms in the source plane. */
export function stepBest(): void {
  wander(0, rows - 1, 0);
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
    copyFloats(savedLine(slot, row), lineAddress(backward, row), width);
    copyFloats(savedLine(slot, row) + 4 * width, lineAddress(backward, row) + half, width);
  }
}

/** Copies the source plane's logarithms to slot 0, with no padding at all. */
export function packLogs(): void {
  for (let row = 0; row < rows; row++) {
    copyFloats(slots + 4 * row * columns, lineOf(source, row), columns);
  }
}

export function restore(backward: bool, slot: i32): void {
  for (let row = 0; row < rows; row++) {
    const line = lineAddress(backward, row);
    copyFloats(line, savedLine(slot, row), width);
    copyFloats(line + half, savedLine(slot, row) + 4 * width, width);
    clear(line, columns, width);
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
