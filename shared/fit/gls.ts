// Generalised least squares, in time linear in the points. It knows nothing of pulsars.
import { LN_ROOT_TWO_PI } from '../base/gaussian';
import { sum, tabulate } from '../base/numbers';
import { accumulate, dot, filled } from './arrays';
import { Cholesky } from './cholesky';
import type { Column, Problem } from './problem';
import { Segment, type Reduced } from './segment';
import { addOuter, addScaled, certain, type Gaussian, type State } from './state';

/** With no more of its square left than this, a column is lost in the rounding of the others. */
const DEPENDENT = { onColumns: 1e-12, onState: 1e-20 };
/** A column takes part in a dependence if it makes up this much of it. */
const PARTNER_SHARE = 0.05;

/** A segment, with the data and the columns that reach into it. */
export interface Part {
  segment: Segment;
  data: Reduced;
  columns: (Reduced & { index: number })[];
  /** Whitened. */
  residuals: Float64Array;
}

/** What one more column would do, with all else free. */
export interface Probe {
  /** Alone, its coefficient would be `score / information`. */
  score: number;
  information: number;
  /** In each segment that it reaches. */
  parts: Map<Part, Reduced>;
  /** Its part in the span of the columns. */
  shared: Float64Array;
}

export class Gls {
  readonly parts: Part[];
  readonly coefficients: Float64Array;
  /** With the priors' share. */
  readonly chi2: number;
  /** The columns and the state are integrated out. A flat prior counts as a density of one. */
  readonly lnEvidence: number;
  readonly factor: Cholesky;
  private readonly gram: Float64Array[];

  constructor(readonly problem: Problem) {
    const { values, columns, resets } = problem;
    const gram = (this.gram = columns.map((_, j) => new Float64Array(j + 1)));
    const [withData, whole] = tabulate(2, () => new Float64Array(columns.length));
    const edges = [0, ...resets.slice(1), values.length];
    this.parts = edges.slice(1).map((end, n) => {
      const segment = new Segment(problem, edges[n], end);
      const data = segment.reduce({ first: 0, values });
      const own: Part['columns'] = [];
      columns.forEach((column, index) => {
        if (!segment.overlaps(column)) return;
        const reduced = Object.assign(segment.reduce(column), { index });
        own.push(reduced);
        for (const other of own) gram[index][other.index] += dot(reduced.rest, other.rest);
        withData[index] += dot(reduced.rest, data.rest);
        whole[index] += reduced.whole;
      });
      return { segment, data, columns: own, residuals: data.rest.slice() };
    });

    const precisions = columns.map(({ priorSd = Infinity }) => priorSd ** -2);
    precisions.forEach((precision, j) => (gram[j][j] += precision));
    this.factor = new Cholesky(gram, (j) =>
      precisions[j] > 0
        ? precisions[j] / 2
        : Math.max(DEPENDENT.onColumns * gram[j][j], DEPENDENT.onState * whole[j]),
    );
    const coefficients = this.factor.solveTransposed(this.factor.solve(withData));
    this.coefficients = coefficients;

    let chi2 = sum(precisions.map((precision, j) => precision * coefficients[j] ** 2));
    let lnVolume = -this.factor.lnDeterminant;
    for (const { segment, columns: own, residuals } of this.parts) {
      for (const { rest, index } of own) accumulate(residuals, rest, -coefficients[index]);
      chi2 += dot(residuals, residuals);
      lnVolume += segment.lnVolume;
    }
    columns.forEach(({ priorSd }, j) => {
      if (!this.held.includes(j)) lnVolume += priorSd ? -Math.log(priorSd) : LN_ROOT_TWO_PI;
    });
    this.chi2 = chi2;
    this.lnEvidence = lnVolume - chi2 / 2;
  }

  /** The columns that the data cannot tell from earlier ones. Their coefficients are held at zero. */
  get held(): readonly number[] {
    return this.factor.dropped;
  }

  /** The earlier columns that together do what this one does. */
  partnersOf(column: number): number[] {
    const { gram, factor } = this;
    const amounts = factor.solveTransposed(factor.rows[column].subarray(0, column));
    const share = (j: number): number =>
      Math.abs(amounts[j]) * Math.sqrt(gram[j][j] / gram[column][column]);
    return tabulate(column, (j) => j).filter((j) => share(j) > PARTNER_SHARE);
  }

  /** A column's row of a square root of the coefficients' covariance. */
  spreadOf(column: number): Float64Array {
    return this.factor.solve(filled(this.gram.length, (j) => Number(j === column)));
  }

  sd(column: number): number {
    const spread = this.spreadOf(column);
    return Math.sqrt(dot(spread, spread));
  }

  /** The step that the state takes at a reset, plus so much of some coefficients. */
  step(reset: number, added: readonly [column: number, weights: State][] = []): Gaussian {
    const mean = this.stepIn(reset, (part) => part.data);
    const covariance = { ...(this.parts[reset - 1]?.segment.filter.finalCovariance ?? certain()) };
    for (const { end } of this.parts[reset - 1]?.segment.basis ?? []) addOuter(covariance, end);
    for (const { start } of this.parts[reset].segment.basis) addOuter(covariance, start);
    const slopes = this.slopesOf(reset, added);
    for (let k = 0; k < 3; k++) mean[k] += dot(slopes[k], this.coefficients);
    const [a, b, c] = slopes.map((slope) => this.factor.solve(slope));
    a.forEach((_, j) => addOuter(covariance, [a[j], b[j], c[j]]));
    return { mean, covariance };
  }

  probe(column: Column): Probe {
    const parts = new Map<Part, Reduced>();
    const withColumns = new Float64Array(this.gram.length);
    let [score, own] = [0, 0];
    for (const part of this.parts) {
      if (!part.segment.overlaps(column)) continue;
      const reduced = part.segment.reduce(column);
      parts.set(part, reduced);
      for (const { rest, index } of part.columns) withColumns[index] += dot(rest, reduced.rest);
      score += dot(reduced.rest, part.residuals);
      own += dot(reduced.rest, reduced.rest);
    }
    const shared = this.factor.solve(withColumns);
    const information = own - dot(shared, shared);
    const isNew = information > DEPENDENT.onColumns * own;
    return { score: isNew ? score : 0, information: isNew ? information : 0, parts, shared };
  }

  /** The information that two probes share. */
  between(a: Probe, b: Probe): number {
    let total = -dot(a.shared, b.shared);
    for (const [part, { rest }] of a.parts) {
      const other = b.parts.get(part);
      if (other) total += dot(rest, other.rest);
    }
    return total;
  }

  /** By how much the step at a reset changes for each unit of a probed column. */
  stepPerUnit(reset: number, probe: Probe): State {
    const change: State = [0, 0, 0];
    addScaled(
      change,
      this.stepIn(reset, (part) => probe.parts.get(part)),
      -1,
    );
    const displaced = this.factor.solveTransposed(probe.shared);
    this.slopesOf(reset).forEach((slope, k) => (change[k] -= dot(slope, displaced)));
    return change;
  }

  private stepIn(reset: number, of: (part: Part) => Reduced | undefined): State {
    const step: State = [...(of(this.parts[reset])?.start ?? [0, 0, 0])];
    const before = reset > 0 && of(this.parts[reset - 1]);
    if (before) addScaled(step, before.end, -1);
    return step;
  }

  /** The derivatives of a step's phase, f and ḟ by each coefficient. */
  private slopesOf(reset: number, added: readonly [number, State][] = []): Float64Array[] {
    return tabulate(3, (k) => {
      const slope = new Float64Array(this.gram.length);
      for (const { index, start } of this.parts[reset].columns) slope[index] -= start[k];
      for (const { index, end } of this.parts[reset - 1]?.columns ?? []) slope[index] += end[k];
      for (const [index, weights] of added) slope[index] += weights[k];
      return slope;
    });
  }
}
