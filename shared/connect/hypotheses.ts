import { blankEstimate, type Estimate } from './estimate';

/** `uncounted` follows a gap whose turns the earlier ToAs could not count; `start` begins a connection. */
const OUTCOMES = ['tracked', 'uncounted', 'glitch', 'outlier', 'lost', 'start'] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** One numbering of the ToAs, up to and including one of them. */
export interface Hypothesis extends Estimate {
  outcome: Outcome;
  /** The whole turns that it adds to this ToA's phase. */
  count: number;
  /** ToAs since the last glitch, start or loss. */
  age: number;
}

/** The parent of the first ToA's hypotheses. */
export const NO_PARENT = -1;

// A row holds the phase, f and ḟ, then their covariance, and then these.
const [RED, WHITE, SCORE, PARENT, READING, COUNT, AGE, SURPRISE] = [9, 10, 11, 12, 13, 14, 15, 16];
const ROW = 17;

/** Hypotheses as rows of numbers. As objects, the million that a large glitch takes cost seconds. */
export class Hypotheses {
  size = 0;
  private values = new Float64Array(256 * ROW);

  /** `parents` is the table in which the rows' parents lie, if that is not this one. */
  constructor(private readonly parents?: Hypotheses) {}

  /** `surprise` is how much worse than expected this ToA went, in nats. */
  add(
    estimate: Estimate,
    parent: number,
    outcome: Outcome,
    count: number,
    surprise: number,
  ): number {
    const parents = this.parents ?? this;
    const begins =
      parent === NO_PARENT ||
      outcome === 'glitch' ||
      outcome === 'start' ||
      (outcome === 'lost' && parents.outcome(parent) !== 'lost');
    const age = begins ? 0 : parents.age(parent) + 1;
    const at = ROW * this.newRow();
    const { values } = this;
    const { covariance: p } = estimate;
    values[at] = estimate.turns;
    values[at + 1] = estimate.fHz;
    values[at + 2] = estimate.fdot;
    values[at + 3] = p.p00;
    values[at + 4] = p.p01;
    values[at + 5] = p.p02;
    values[at + 6] = p.p11;
    values[at + 7] = p.p12;
    values[at + 8] = p.p22;
    values[at + RED] = estimate.redLevel;
    values[at + WHITE] = estimate.whiteLevel;
    values[at + SCORE] = estimate.score;
    values[at + PARENT] = parent;
    values[at + READING] = outcome === 'tracked' ? 0 : OUTCOMES.indexOf(outcome);
    values[at + COUNT] = count;
    values[at + AGE] = age;
    values[at + SURPRISE] = surprise;
    return this.size - 1;
  }

  estimate(row: number, into = blankEstimate()): Estimate {
    const { values } = this;
    const { covariance: p } = into;
    const at = ROW * row;
    into.turns = values[at];
    into.fHz = values[at + 1];
    into.fdot = values[at + 2];
    p.p00 = values[at + 3];
    p.p01 = values[at + 4];
    p.p02 = values[at + 5];
    p.p11 = values[at + 6];
    p.p12 = values[at + 7];
    p.p22 = values[at + 8];
    into.redLevel = values[at + RED] | 0;
    into.whiteLevel = values[at + WHITE] | 0;
    into.score = values[at + SCORE];
    return into;
  }

  score(row: number): number {
    return this.values[ROW * row + SCORE];
  }

  parent(row: number): number {
    return this.values[ROW * row + PARENT] | 0;
  }

  outcome(row: number): Outcome {
    return OUTCOMES[this.values[ROW * row + READING] | 0];
  }

  age(row: number): number {
    return this.values[ROW * row + AGE] | 0;
  }

  surprise(row: number): number {
    return this.values[ROW * row + SURPRISE];
  }

  /** A hash of the turns in the last two gaps. */
  recentCounts(row: number): number {
    const parents = this.parents ?? this;
    const parent = this.parent(row);
    const last = parents.count(parent);
    const earlier = parent === NO_PARENT ? 0 : parents.count(parents.parent(parent));
    const [latest, before] = [this.count(row) - last, last - earlier];
    return (Math.imul(latest, 0x9e3779b1) + Math.imul(before, 0x85ebca6b)) >> 14;
  }

  /** Hypotheses with the same recent counts and the same noise have the same future. */
  future(row: number): number {
    const at = ROW * row;
    const history = 2 * Math.min(this.age(row) - 2, 3) + Number(this.outcome(row) === 'outlier');
    const noise = (this.values[at + RED] << 6) ^ (this.values[at + WHITE] << 3);
    return (this.recentCounts(row) << 12) ^ noise ^ history;
  }

  /** Copies in a row of another table, and gives its number here. */
  adopt(from: Hypotheses, row: number): number {
    const at = ROW * this.newRow();
    for (let i = 0; i < ROW; i++) this.values[at + i] = from.values[ROW * row + i];
    return this.size - 1;
  }

  /** The hypothesis in a row, after those that led to it. */
  pathTo(last: number): Hypothesis[] {
    const path: Hypothesis[] = [];
    for (let row = last; row !== NO_PARENT; row = this.parent(row)) {
      const [outcome, count, age] = [this.outcome(row), this.count(row), this.age(row)];
      path.push({ outcome, count, age, ...this.estimate(row) });
    }
    return path.reverse();
  }

  /** Drops all but these rows and their ancestors. Gives each old row's new number. */
  keepOnly(rows: readonly number[]): Int32Array {
    const wanted = new Uint8Array(this.size);
    for (let row of rows) {
      for (; row !== NO_PARENT && !wanted[row]; row = this.parent(row)) wanted[row] = 1;
    }
    const moved = new Int32Array(this.size);
    this.size = 0;
    // A parent lies before its children, so it has moved by the time that they do.
    for (let row = 0; row < wanted.length; row++) {
      if (!wanted[row]) continue;
      const parent = this.parent(row);
      moved[row] = this.adopt(this, row);
      this.values[ROW * moved[row] + PARENT] = parent === NO_PARENT ? parent : moved[parent];
    }
    return moved;
  }

  private count(row: number): number {
    return row === NO_PARENT ? 0 : this.values[ROW * row + COUNT];
  }

  private newRow(): number {
    if (ROW * this.size === this.values.length) {
      const grown = new Float64Array(4 * this.values.length);
      grown.set(this.values);
      this.values = grown;
    }
    return this.size++;
  }
}
