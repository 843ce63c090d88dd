import { instancesOf } from '../base/wasm';
import { covarianceAt } from '../fit/state';
import { BEAM_LN_ODDS } from '../solution/priors';
import { WHITE_LEVELS, whiteVariance, type Estimate, type Ladders } from './estimate';
import { KERNEL_BYTES } from './kernel-bytes.generated';
import { Field, NO_PARENT, Reading } from './terms';

export type Outcome = keyof typeof Reading;

/** One numbering of the ToAs, up to and including one of them. */
export interface Hypothesis extends Estimate {
  outcome: Outcome;
  /** The whole turns that it adds to this ToA's phase. */
  count: number;
  /** ToAs since the last glitch, start or loss. */
  age: number;
}

/** One ToA's rows: from the best at `first`, up to the one in which the phase is lost there. */
export interface Rows {
  first: number;
  lost: number;
}

/** What kernel/index.ts exports. */
interface Exports {
  memory: { buffer: ArrayBuffer };
  inboxAddress(): number;
  begin(redLevels: number, redCost: number, whiteCost: number, outlierCost: number): number;
  arrive(turns: number, floor: number, whiteLevels: number): number;
  follow(first: number, end: number, z: number, bestScore: number, room: number): void;
  seed(parent: number, reading: Reading): void;
  childCount(): number;
  keepBest(width: number): void;
  keepLost(parent: number, surprise: number): void;
  keptCount(): number;
  keptRow(index: number): number;
  wantNone(): void;
  want(first: number, last: number): void;
  dropUnwanted(): void;
  movedTo(index: number): number;
}

/** A kernel serves the next search too, as fresh memory is slow, unless it has grown past this. */
const MOST_SPARE_BYTES = 256e6;
const newKernel = instancesOf<Exports>(KERNEL_BYTES);
let spare: Exports | null = null;

/** The hypotheses of one search, as numbered rows in a kernel's memory. A large glitch takes a million. */
export class Hypotheses {
  private readonly kernel = spare ?? newKernel();
  private view = new Float64Array();

  constructor(private readonly ladders: Ladders) {
    spare = null;
    const { redChange, whiteChange, outlier } = BEAM_LN_ODDS;
    const { sigmas } = ladders;
    this.write(this.kernel.begin(sigmas.length, -redChange, -whiteChange, -outlier), sigmas);
  }

  get size(): number {
    return this.kernel.keptCount();
  }

  /** How many hypotheses the ToA in hand has, before they are pruned. */
  get childCount(): number {
    return this.kernel.childCount();
  }

  /** Begins a ToA, whose `turns` are known only up to whole ones. No hypothesis below `floor` is made. */
  arrive(turns: number, errorTurns: number, floor: number): void {
    const variances = WHITE_LEVELS.map((level) => whiteVariance(level, errorTurns, this.ladders));
    this.write(this.kernel.arrive(turns, floor, variances.length), variances);
  }

  /** Carries the last ToA's hypotheses over z seconds with no glitch, until there are `room` children. */
  follow({ first, lost }: Rows, z: number, bestScore: number, room: number): void {
    this.kernel.follow(first, lost, z, bestScore, room);
  }

  /** Adds those that follow from an estimate at the ToA in hand. */
  seed(estimate: Estimate, parent: number, outcome: 'glitch' | 'start'): void {
    this.send(estimate);
    this.kernel.seed(parent, Reading[outcome]);
  }

  /** Ends the ToA: keeps its best hypotheses, and one in which the phase is lost. */
  prune(width: number, lost: Estimate, lostParent: number, lostCost: number): Rows {
    const first = this.size;
    this.kernel.keepBest(width);
    this.send(lost);
    this.kernel.keepLost(lostParent, lostCost);
    return { first, lost: this.size - 1 };
  }

  estimate(row: number): Estimate {
    const { doubles } = this;
    const at = this.kernel.keptRow(row) / 8;
    return {
      turns: doubles[at + Field.turns],
      fHz: doubles[at + Field.fHz],
      fdot: doubles[at + Field.fdot],
      covariance: covarianceAt(doubles, at + Field.p00),
      redLevel: doubles[at + Field.redLevel] | 0,
      whiteLevel: doubles[at + Field.whiteLevel] | 0,
      score: doubles[at + Field.score],
    };
  }

  score(row: number): number {
    return this.read(row, Field.score);
  }

  parent(row: number): number {
    return this.read(row, Field.parent) | 0;
  }

  outcome(row: number): Outcome {
    return Reading[this.read(row, Field.reading)] as Outcome;
  }

  age(row: number): number {
    return this.read(row, Field.age) | 0;
  }

  surprise(row: number): number {
    return this.read(row, Field.surprise);
  }

  /** Drops all but these rows and their ancestors, and gives them their new numbers. */
  keepOnly(wanted: readonly Rows[]): void {
    const { kernel } = this;
    kernel.wantNone();
    for (const { first, lost } of wanted) kernel.want(first, lost);
    kernel.dropUnwanted();
    for (const rows of wanted) {
      rows.first = kernel.movedTo(rows.first);
      rows.lost = kernel.movedTo(rows.lost);
    }
  }

  /** Ends the search with the hypothesis in a row, after those that led to it. */
  finish(last: number): Hypothesis[] {
    const path: Hypothesis[] = [];
    for (let row = last; row !== NO_PARENT; row = this.parent(row)) {
      const [outcome, count, age] = [this.outcome(row), this.read(row, Field.count), this.age(row)];
      path.push({ outcome, count, age, ...this.estimate(row) });
    }
    if (this.doubles.byteLength <= MOST_SPARE_BYTES) spare = this.kernel;
    return path.reverse();
  }

  /** A view is emptied when the memory grows. */
  private get doubles(): Float64Array {
    if (this.view.length === 0) this.view = new Float64Array(this.kernel.memory.buffer);
    return this.view;
  }

  private read(row: number, field: Field): number {
    return this.doubles[this.kernel.keptRow(row) / 8 + field];
  }

  private write(address: number, values: readonly number[]): void {
    const { doubles } = this;
    for (let i = 0; i < values.length; i++) doubles[address / 8 + i] = values[i];
  }

  private send({ turns, fHz, fdot, covariance: p, redLevel, whiteLevel, score }: Estimate): void {
    const row = [turns, fHz, fdot, p.p00, p.p01, p.p02, p.p11, p.p12, p.p22];
    row.push(redLevel, whiteLevel, score);
    this.write(this.kernel.inboxAddress(), row);
  }
}
