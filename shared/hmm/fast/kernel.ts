import { InputError } from '../../base/input-error';
import { logSum } from '../../base/log-space';
import { extent, tabulate } from '../../base/numbers';
import { concentration, lnEmissionPeak } from '../emission';
import { stateCount, type Grid, type Model } from '../model';
import { segmentLength } from '../segments';
import { KEPT_VALUES, type BestStep } from '../viterbi';
import { halfWidth } from '../wander';
import { KERNEL_BYTES } from './kernel-bytes.generated';

/** What shared/hmm/kernel/index.ts exports. */
interface Exports {
  memory: { buffer: ArrayBuffer };
  allocate(rows: number, columns: number, maxHalfWidth: number, slots: number): number;
  setModel(
    fMin: number,
    fStep: number,
    fdotMin: number,
    fdotStep: number,
    sigma: number,
    walksInF: boolean,
  ): void;
  setGap(seconds: number, turns: number, kappa: number, halfWidth: number, asLogs: boolean): number;
  stepForward(jump: boolean, withProfile: boolean, shift: number): number;
  stepBackward(jump: boolean, withProfile: boolean, shift: number): number;
  stepBest(): void;
  lnJumpTotal(): number;
  lnForwardSum(): number;
  lnProfileProduct(): number;
  posterior(slot: number, joint: boolean): number;
  save(backward: boolean, slot: number): void;
  packLogs(): void;
  restore(backward: boolean, slot: number): void;
  slotAddress(slot: number): number;
  lineAddress(backward: boolean, row: number): number;
  profileAddress(): number;
  rowValuesAddress(): number;
  mantissaOffset(): number;
}

/** Wide numbers, line by line, each to be multiplied by e^lnScale. */
export interface Scaled {
  values: Float32Array;
  lnScale: number;
}

/** α or β between two gaps. `peak` is the exponent that the next step takes off. */
export interface State extends Scaled {
  peak: number;
}

export type Direction = 'forward' | 'backward';

const BLOCK = 16;
const ZERO_EXPONENT = -1e30;
export const NEARLY_ZERO_EXPONENT = -1e29;

let compiled: Promise<WebAssembly.Module> | undefined;

/** Compiles the kernel, once for each thread. */
export function compileKernel(): Promise<WebAssembly.Module> {
  return (compiled ??= WebAssembly.compile(KERNEL_BYTES));
}

export function paddedWidth({ fCount }: Grid): number {
  return Math.ceil(fCount / BLOCK) * BLOCK;
}

export function stateBytes(grid: Grid): number {
  return 8 * grid.fdotCount * paddedWidth(grid);
}

/** What one kernel takes: five padded planes, the wander's tables, and a segment of saved α. */
export function kernelBytes(model: Model): number {
  const { grid, gaps } = model;
  const [, widest] = extent(gaps.map((gap) => halfWidth(model, gap)));
  const margins = 8 * (grid.fdotCount + 4) * 18 * (widest + 2 * BLOCK);
  return stateBytes(grid) * (segmentLength(gaps.length) + 16) + 4 * margins;
}

/** α before the first gap, or β after the last: all ones, with the prior in the scale. */
export function boundaryState(grid: Grid, direction: Direction): State {
  const width = paddedWidth(grid);
  const values = new Float32Array(2 * width * grid.fdotCount);
  for (let at = width; at < values.length; at += 2 * width) values.fill(1, at, at + width);
  const lnScale = direction === 'forward' ? -Math.log(grid.fCount * grid.fdotCount) : 0;
  return { values, lnScale, peak: 0 };
}

let deltas: Float32Array | undefined;

/** Fresh memory takes longer to touch than Viterbi's pass to fill it, so each thread keeps some. */
function roomForDelta(states: number, place: number): Float32Array {
  if ((place + 1) * states > KEPT_VALUES) return new Float32Array(states);
  deltas ??= new Float32Array(KEPT_VALUES);
  return deltas.subarray(place * states, (place + 1) * states);
}

/** The WebAssembly kernel, laid out for one model. It holds one pass at a time. */
export class Kernel {
  private readonly floats: Float32Array;
  private readonly width: number;
  private readonly profile: Record<'exponents' | 'mantissas', Float32Array>;
  /** Several passes cross each gap. */
  private readonly gapTerms: { kappa: number; lnPeak: number; h: number }[];
  private direction: Direction = 'forward';
  private lnScale = 0;
  private peak = 0;
  /** What Viterbi's last step gave, for as long as the kernel still holds it. */
  private heldDelta: Float32Array | null = null;

  private constructor(
    readonly model: Model,
    private readonly wasm: Exports,
  ) {
    const { grid, sigma, gaps } = model;
    this.gapTerms = gaps.map((gap) => {
      const kappa = concentration(model, gap);
      return { kappa, lnPeak: lnEmissionPeak(kappa), h: halfWidth(model, gap) };
    });
    const [, widest] = extent(this.gapTerms.map(({ h }) => h));
    const slots = segmentLength(gaps.length) + 1;
    if (!wasm.allocate(grid.fdotCount, grid.fCount, widest, slots)) {
      throw new InputError('there is not enough free memory for this grid; use larger steps');
    }
    wasm.setModel(grid.fMin, grid.fStep, grid.fdotMin, grid.fdotStep, sigma, model.walk === 'f');
    this.floats = new Float32Array(wasm.memory.buffer);
    this.width = paddedWidth(grid);
    this.profile = {
      exponents: this.read(wasm.profileAddress(), this.width),
      mantissas: this.read(wasm.profileAddress() + wasm.mantissaOffset(), this.width),
    };
  }

  static async create(model: Model): Promise<Kernel> {
    const instance = await WebAssembly.instantiate(await compileKernel());
    return new Kernel(model, instance.exports as unknown as Exports);
  }

  /** This kernel's memory, laid out for another model. Fresh memory is slow on first use. */
  reusedFor(model: Model): Kernel {
    return new Kernel(model, this.wasm);
  }

  load(direction: Direction, { values, lnScale, peak }: State): void {
    this.floats.set(values, this.wasm.slotAddress(0) / 4);
    this.wasm.restore(direction === 'backward', 0);
    this.heldDelta = null;
    this.direction = direction;
    this.lnScale = lnScale;
    this.peak = peak;
  }

  snapshot(): State {
    this.wasm.save(this.direction === 'backward', 0);
    const values = this.read(this.wasm.slotAddress(0), stateBytes(this.model.grid) / 4).slice();
    return { values, lnScale: this.lnScale, peak: this.peak };
  }

  /** Carries the state across a gap. */
  step(gap: number, jump: boolean): void {
    this.advance(gap, jump, false);
  }

  /**
   * Steps, and returns this pass's factor of K(n), which is a function of the column alone: going
   * forward a jump's arrivals, going backward the column sums of e β.
   */
  stepWithProfile(gap: number, jump: boolean, values: Float32Array): Scaled {
    const lnScale = this.advance(gap, jump, true);
    values.set(this.profile.exponents);
    values.set(this.profile.mantissas, this.width);
    return { values, lnScale };
  }

  /** ln Σ over columns of the product of a forward and a backward profile. */
  lnProduct(forward: Scaled, backward: Scaled): number {
    const { wasm, floats, width, profile } = this;
    profile.exponents.set(forward.values.subarray(0, width));
    profile.mantissas.set(forward.values.subarray(width));
    floats.set(backward.values, wasm.slotAddress(0) / 4);
    return wasm.lnProfileProduct() + forward.lnScale + backward.lnScale;
  }

  /** ln Σ α, during a forward pass. */
  lnEvidence(): number {
    return this.wasm.lnForwardSum() + this.lnScale;
  }

  /** ln Σ α β, which is the log evidence, from an α at the place that a backward pass has reached. */
  lnOverlap(alpha: State): number {
    const { width } = this;
    const beta = this.snapshot();
    const rows = tabulate(this.model.grid.fdotCount, (row) => {
      const line = ({ values, lnScale }: State): Scaled => ({
        values: values.subarray(2 * width * row, 2 * width * (row + 1)),
        lnScale,
      });
      return this.lnProduct(line(alpha), line(beta));
    });
    return logSum(rows);
  }

  /** Keeps the present α as the nth of its segment. */
  keepAlpha(n: number): void {
    this.wasm.save(false, n + 1);
  }

  /** From a kept α and the present β. The views last until the next call. */
  marginals(n: number): { lnF: Float32Array; lnFdot: Float32Array; mode: number } {
    const { fCount, fdotCount } = this.model.grid;
    const mode = this.wasm.posterior(n + 1, false);
    const lnF = this.read(this.wasm.profileAddress(), fCount);
    return { lnF, lnFdot: this.read(this.wasm.rowValuesAddress(), fdotCount), mode };
  }

  joint(n: number): Float32Array {
    this.wasm.posterior(n + 1, true);
    return this.readLogs(new Float32Array(stateCount(this.model.grid)));
  }

  /** One gap of Viterbi's pass. */
  readonly bestStep: BestStep = (lnDelta, gap, place) => {
    const { fCount, fdotCount } = this.model.grid;
    for (let row = 0; row < fdotCount && lnDelta !== this.heldDelta; row++) {
      const start = this.wasm.lineAddress(false, row) / 4;
      this.floats.set(lnDelta.subarray(row * fCount, (row + 1) * fCount), start);
      this.floats.fill(ZERO_EXPONENT, start + fCount, start + this.width);
    }
    this.setGap(gap, true);
    this.wasm.stepBest();
    return (this.heldDelta = this.readLogs(roomForDelta(fCount * fdotCount, place)));
  };

  /** Returns the scale of the profile. */
  private advance(gap: number, jump: boolean, withProfile: boolean): number {
    const { wasm, lnScale, peak } = this;
    const forward = this.direction === 'forward';
    const wanderTotal = this.setGap(gap, false);
    const lnJumpTotal = jump || (withProfile && forward) ? wasm.lnJumpTotal() : 0;
    const next = forward
      ? wasm.stepForward(jump, withProfile, peak)
      : wasm.stepBackward(jump, withProfile, peak);
    const lnEmitted = lnScale + this.gapTerms[gap].lnPeak + Math.LN2 * peak;
    this.lnScale = lnEmitted - (jump ? lnJumpTotal : Math.log(wanderTotal));
    this.peak = next < NEARLY_ZERO_EXPONENT ? 0 : next;
    return forward ? lnScale - lnJumpTotal : lnEmitted;
  }

  /** Returns the sum of q. */
  private setGap(index: number, asLogs: boolean): number {
    const { seconds, secularTurns } = this.model.gaps[index];
    const { kappa, h } = this.gapTerms[index];
    return this.wasm.setGap(seconds, secularTurns, kappa, h, asLogs);
  }

  private read(address: number, count: number): Float32Array {
    return this.floats.subarray(address / 4, address / 4 + count);
  }

  private readLogs(values: Float32Array): Float32Array {
    this.wasm.packLogs();
    values.set(this.read(this.wasm.slotAddress(0), values.length));
    return values;
  }
}
