// The kernel and its memory. A search makes thousands of fits, and fresh arrays for each would cost more than
// its arithmetic. So one fit at a time has its vectors here, and one that is asked about later makes them again.
import { instancesOf } from '../base/wasm';
import { KERNEL_BYTES } from './kernel-bytes.generated';
import { STRIDE } from './terms';

/** In bytes. */
export type Address = number;

/** What kernel/index.ts exports. */
interface Kernel {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
  filter(
    steps: Address,
    count: number,
    seconds: Address,
    variances: Address,
    sigmaF: number,
    sigmaFdot: number,
    last: Address,
  ): number;
  whiten(steps: Address, count: number, a: Address, b: Address, c: Address, d: Address): void;
  smooth(steps: Address, count: number, from: Address, scores: Address, information: Address): void;
  takeOut(steps: Address, count: number, a: Address, b: Address, information: Address): void;
  tally(
    steps: Address,
    count: number,
    scores: Address,
    information: Address,
    errors: Address,
    groups: Address,
    sums: Address,
  ): void;
  dot(a: Address, b: Address, length: number): number;
  accumulate(a: Address, b: Address, weight: number, length: number): void;
  scale(a: Address, factor: number, length: number): void;
  turnedPowers(terms: Address, length: number, powers: Address, count: number): void;
}

const PAGE_BYTES = 2 ** 16;
/** Memory never shrinks, so past this size the next fit gets a new kernel. */
const MOST_KEPT_BYTES = 64e6;
const newKernel = instancesOf<Kernel>(KERNEL_BYTES);

export const wholeStrides = (count: number): number => Math.ceil(count / STRIDE) * STRIDE;

class Workspace {
  readonly kernel = newKernel();
  /** All the memory. It is replaced when that grows. */
  doubles = new Float64Array();
  owner: object | null = null;
  /** Where the owner's smoother has left its results, if it has been run. */
  smoothed: Address | null = null;
  private top: Address = 0;

  /** Room for so many doubles, which hold whatever was there before. */
  take(count: number): Address {
    const start = this.top;
    this.top += 8 * wholeStrides(count);
    const lacking = this.top - this.doubles.byteLength;
    if (lacking > 0) {
      this.kernel.memory.grow(Math.ceil((lacking + this.top / 4) / PAGE_BYTES));
      this.doubles = new Float64Array(this.kernel.memory.buffer);
    }
    return start;
  }

  zeros(count: number): Address {
    const at = this.take(count);
    this.doubles.fill(0, at / 8, this.top / 8);
    return at;
  }

  copyIn(values: ArrayLike<number>): Address {
    const at = this.take(values.length);
    this.doubles.set(values, at / 8);
    return at;
  }

  copyOut(at: Address, count: number): Float64Array {
    return this.doubles.slice(at / 8, at / 8 + count);
  }

  /** Whatever the work takes is free again afterwards. */
  briefly<T>(work: () => T): T {
    const { top } = this;
    const result = work();
    this.top = top;
    return result;
  }

  clearFor(owner: object): void {
    this.owner = owner;
    this.smoothed = null;
    this.top = 0;
  }
}

let current: Workspace | undefined;

export const workspace = (): Workspace => (current ??= new Workspace());

export function emptyWorkspaceFor(owner: object): void {
  if (workspace().doubles.byteLength > MOST_KEPT_BYTES) current = undefined;
  workspace().clearFor(owner);
}
