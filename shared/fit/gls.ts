// Generalised least squares, in time linear in the points. It knows nothing of pulsars.
import { LN_ROOT_TWO_PI } from '../base/gaussian';
import { sum, tabulate } from '../base/numbers';
import { dot, zeros } from './arrays';
import { Cholesky } from './cholesky';
import type { Column, Problem } from './problem';
import { Segment, type Reduced } from './segment';
import { addOuter, addScaled, certain, copyOfCovariance, type Gaussian, type State } from './state';
import { STEP } from './terms';
import { countFit } from './work';
import { emptyWorkspaceFor, workspace } from './workspace';

/** With no more of its square left than this, a column is lost in the rounding of the others. */
const DEPENDENT = { onColumns: 1e-12, onState: 1e-20 };
/** A column takes part in a dependence if it makes up this much of it. */
const PARTNER_SHARE = 0.05;
/** So many columns go through the filter in the time of one. */
export const PROBED_TOGETHER = 4;

/** A segment, with the columns that reach into it. */
export interface Part {
  segment: Segment;
  columns: Reduced[];
}

/** A column, and what a unit of it adds to a step. */
export type Added = [column: number, weights: State];

/** What one more column would do, with all else free. */
export interface Probe {
  /** Alone, its coefficient would be `score / information`. */
  score: number;
  information: number;
  /** In each segment that it reaches, by that one's place. */
  parts: Map<number, Pick<Reduced, 'start' | 'end'> & { rest: Float64Array }>;
  /** Its part in the span of the columns. */
  shared: number[];
}

function partsOf(problem: Problem): Part[] {
  const { values, columns, resets } = problem;
  const edges = [0, ...resets.slice(1), values.length];
  return edges.slice(1).map((end, n) => {
    const segment = new Segment(problem, edges[n], end);
    return { segment, columns: segment.reduce(columns) };
  });
}

/** Adds a part's share to the products of the columns: with each other, with the data, and with the state left in. */
function addProducts(
  { segment, columns }: Part,
  gram: number[][],
  withData: number[],
  whole: number[],
): void {
  for (let k = 0; k < columns.length; k++) {
    const { index, rest } = columns[k];
    const row = gram[index];
    for (let j = 0; j <= k; j++) row[columns[j].index] += segment.dot(rest, columns[j].rest);
    withData[index] += segment.dot(rest, segment.data.rest);
    whole[index] += columns[k].whole;
  }
}

export class Gls {
  readonly parts: Part[];
  readonly coefficients: number[];
  /** With the priors' share. */
  readonly chi2: number;
  /** The columns and the state are integrated out. A flat prior counts as a density of one. */
  readonly lnEvidence: number;
  readonly factor: Cholesky;
  private readonly gram: number[][];
  private readonly spreads: number[][] = [];
  private readonly covariances: number[][] = [];

  constructor(readonly problem: Problem) {
    const { columns } = problem;
    emptyWorkspaceFor(this);
    this.parts = partsOf(problem);
    countFit(this.parts, columns.length);
    const gram = (this.gram = columns.map((_, j) => zeros(j + 1)));
    const withData = zeros(columns.length);
    const whole = zeros(columns.length);
    for (const part of this.parts) addProducts(part, gram, withData, whole);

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
    this.leaveResiduals();
    for (const { segment } of this.parts) {
      chi2 += segment.dot(segment.data.rest, segment.data.rest);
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

  /** Whitened, for the points of one part. */
  residualsOf({ segment }: Part): Float64Array {
    this.intoWorkspace();
    return workspace().copyOut(segment.data.rest, segment.count);
  }

  /** The rms error with which the points before this one predict it. */
  predictionError(point: number): number {
    const { segment } = this.parts.findLast((part) => part.segment.first <= point) as Part;
    this.intoWorkspace();
    return 1 / workspace().doubles[segment.steps / 8 + STEP * (point - segment.first) + 4];
  }

  /** Puts the parts' vectors back at their addresses, if a later fit has taken their place. */
  intoWorkspace(): void {
    if (workspace().owner === this) return;
    emptyWorkspaceFor(this);
    partsOf(this.problem);
    this.leaveResiduals();
  }

  /** The earlier columns that together do what this one does. */
  partnersOf(column: number): number[] {
    const { gram, factor } = this;
    const amounts = factor.solveTransposed(factor.rows[column].slice(0, column));
    const share = (j: number): number =>
      Math.abs(amounts[j]) * Math.sqrt(gram[j][j] / gram[column][column]);
    return tabulate(column, (j) => j).filter((j) => share(j) > PARTNER_SHARE);
  }

  /** A column's row of a square root of the coefficients' covariance. */
  spreadOf(column: number): readonly number[] {
    return (this.spreads[column] ??= this.factor.inverseColumn(column));
  }

  /** Of a column's coefficient with its own or an earlier one. Most pairs are asked for again in each part. */
  covariance(column: number, earlier: number): number {
    const row = (this.covariances[column] ??= zeros(column + 1));
    return (row[earlier] ||= dot(this.spreadOf(column), this.spreadOf(earlier)));
  }

  sd(column: number): number {
    return Math.sqrt(this.covariance(column, column));
  }

  /** The step that the state takes at a reset, plus so much of some coefficients. */
  meanStep(reset: number, added: readonly Added[] = []): State {
    const mean = this.stepIn(reset, (n) => this.parts[n].segment.data);
    const slopes = this.slopesOf(reset, added);
    for (let k = 0; k < 3; k++) mean[k] += dot(slopes[k], this.coefficients);
    return mean;
  }

  /** The same with its covariance, which costs far more. */
  step(reset: number, added: readonly Added[] = []): Gaussian {
    const covariance = copyOfCovariance(
      this.parts[reset - 1]?.segment.finalCovariance ?? certain(),
    );
    for (const { end } of this.parts[reset - 1]?.segment.basis ?? []) addOuter(covariance, end);
    for (const { start } of this.parts[reset].segment.basis) addOuter(covariance, start);
    const [a, b, c] = this.slopesOf(reset, added).map((slope) => this.factor.solve(slope));
    for (let j = 0; j < a.length; j++) addOuter(covariance, [a[j], b[j], c[j]]);
    return { mean: this.meanStep(reset, added), covariance };
  }

  probe(column: Column): Probe {
    return this.probes([column])[0];
  }

  /** Each is on its own. */
  probes(columns: readonly Column[]): Probe[] {
    this.intoWorkspace();
    return tabulate(Math.ceil(columns.length / PROBED_TOGETHER), (n) =>
      workspace().briefly(() =>
        this.probesOfFew(columns.slice(PROBED_TOGETHER * n, PROBED_TOGETHER * (n + 1))),
      ),
    ).flat();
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
      this.stepIn(reset, (n) => probe.parts.get(n)),
      -1,
    );
    const displaced = this.factor.solveTransposed(probe.shared);
    this.slopesOf(reset).forEach((slope, k) => (change[k] -= dot(slope, displaced)));
    return change;
  }

  private probesOfFew(columns: Column[]): Probe[] {
    const sums = columns.map(() => ({
      parts: new Map() as Probe['parts'],
      withColumns: zeros(this.gram.length),
      score: 0,
      own: 0,
    }));
    this.parts.forEach(({ segment, columns: fitted }, n) => {
      segment.reduce(columns).forEach(({ index, rest, start, end }) => {
        const one = sums[index];
        one.parts.set(n, { start, end, rest: workspace().copyOut(rest, segment.length) });
        for (const other of fitted) one.withColumns[other.index] += segment.dot(other.rest, rest);
        one.score += segment.dot(rest, segment.data.rest);
        one.own += segment.dot(rest, rest);
      });
    });
    return sums.map(({ parts, withColumns, score, own }) => {
      const shared = this.factor.solve(withColumns);
      const information = own - dot(shared, shared);
      const isNew = information > DEPENDENT.onColumns * own;
      return { score: isNew ? score : 0, information: isNew ? information : 0, parts, shared };
    });
  }

  /** Takes the columns out of each segment's data, in place. */
  private leaveResiduals(): void {
    for (const { segment, columns } of this.parts) {
      for (const { rest, index } of columns) {
        segment.accumulate(segment.data.rest, rest, -this.coefficients[index]);
      }
    }
  }

  private stepIn(
    reset: number,
    of: (part: number) => Pick<Reduced, 'start' | 'end'> | undefined,
  ): State {
    const step: State = [...(of(reset)?.start ?? [0, 0, 0])];
    const before = reset > 0 && of(reset - 1);
    if (before) addScaled(step, before.end, -1);
    return step;
  }

  /** The derivatives of a step's phase, f and ḟ by each coefficient. */
  private slopesOf(reset: number, added: readonly Added[] = []): number[][] {
    const slopes = [zeros(this.gram.length), zeros(this.gram.length), zeros(this.gram.length)];
    const add = (index: number, weights: State, sign: number): void => {
      for (let k = 0; k < 3; k++) slopes[k][index] += sign * weights[k];
    };
    for (const { index, start } of this.parts[reset].columns) add(index, start, -1);
    if (reset > 0) for (const { index, end } of this.parts[reset - 1].columns) add(index, end, 1);
    for (const one of added) add(one[0], one[1], 1);
    return slopes;
  }
}
