// The kernel's memory, and the hypotheses that it keeps.
import { Field, NO_PARENT, Reading, ROW } from '../terms';

export const ROW_BYTES: usize = 8 * ROW;

/** Memory that moves when it grows. It grows by much, as pages cost nothing until they are written. */
export class Store {
  at: usize = 0;
  private bytes: usize = 0;

  hold(bytes: usize): usize {
    if (bytes > this.bytes) this.grow(6 * bytes);
    return this.at;
  }

  private grow(bytes: usize): void {
    const fresh = heap.alloc(bytes);
    memory.copy(fresh, this.at, this.bytes);
    this.at = fresh;
    this.bytes = bytes;
  }
}

export function place(row: usize, field: i32): usize {
  return row + 8 * field;
}

export function get(row: usize, field: i32): f64 {
  return load<f64>(place(row, field));
}

export function set(row: usize, field: i32, value: f64): void {
  store<f64>(place(row, field), value);
}

/** memory.copy is a call, which costs more than the copying. */
export function copyRow(to: usize, from: usize): void {
  for (let i: usize = 0; i < ROW_BYTES; i += 32) {
    v128.store(to + i, v128.load(from + i));
    v128.store(to + i, v128.load(from + i, 16), 16);
  }
}

const kept = new Store();
let count: i32 = 0;

export function keptCount(): i32 {
  return count;
}

export function keptRow(index: i32): usize {
  return kept.at + <usize>index * ROW_BYTES;
}

export function makeRoom(rows: i32): void {
  kept.hold(<usize>(count + rows) * ROW_BYTES);
}

export function keepCopy(row: usize): usize {
  const own = keptRow(count++);
  copyRow(own, row);
  return own;
}

export function forgetAll(): void {
  count = 0;
}

/** Gives a row its history. Until it is counted, its count is its parent's. */
export function descend(row: usize, parent: i32, reading: Reading): void {
  const from = keptRow(parent);
  const isFirst = parent === NO_PARENT;
  const begins =
    isFirst ||
    reading === Reading.glitch ||
    reading === Reading.start ||
    (reading === Reading.lost && get(from, Field.reading) !== Reading.lost);
  set(row, Field.parent, parent);
  set(row, Field.reading, reading);
  set(row, Field.age, begins ? 0 : get(from, Field.age) + 1);
  set(row, Field.count, isFirst ? 0 : get(from, Field.count));
  set(row, Field.earlierTurns, isFirst ? 0 : get(from, Field.gapTurns));
}

export function setCount(row: usize, turns: f64): void {
  set(row, Field.gapTurns, turns - get(row, Field.count));
  set(row, Field.count, turns);
}

/** For each row, −1 if it is not wanted, and once they are moved its new number. */
const marks = new Store();

export function wantNone(): void {
  memory.fill(marks.hold(4 * count), 255, 4 * count);
}

export function movedTo(index: i32): i32 {
  return load<i32>(marks.at + 4 * index);
}

/** These rows, the last too, and their ancestors. */
export function want(first: i32, last: i32): void {
  for (let own = first; own <= last; own++) {
    for (let at = own; at !== NO_PARENT && movedTo(at) < 0;) {
      store<i32>(marks.at + 4 * at, 0);
      at = <i32>get(keptRow(at), Field.parent);
    }
  }
}

export function dropUnwanted(): void {
  const before = count;
  count = 0;
  // A parent lies before its children, so it has moved by the time that they do.
  for (let index = 0; index < before; index++) {
    if (movedTo(index) < 0) continue;
    store<i32>(marks.at + 4 * index, count);
    const row = keepCopy(keptRow(index));
    const parent = <i32>get(row, Field.parent);
    if (parent !== NO_PARENT) set(row, Field.parent, movedTo(parent));
  }
}
