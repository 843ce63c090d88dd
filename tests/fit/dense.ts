// The model of shared/fit with every matrix written out. It shares no code with the filter.
import fc from 'fast-check';
import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { expect } from 'vitest';
import { seededRandom } from '#shared/base/random';
import type { Column, Problem } from '#shared/fit/problem';

export const range = (count: number) => Array.from({ length: count }, (_, i) => i);
export const matrixOf = (rows: number, columns: number, at: (i: number, j: number) => number) =>
  new Matrix(range(rows).map((i) => range(columns).map((j) => at(i, j))));
export const valueOf = ({ first, values }: Column, point: number) => values[point - first] ?? 0;
export const entriesOf = ({ p00, p01, p02, p11, p12, p22 }) =>
  [p00, p01, p02].concat([p01, p11, p12], [p02, p12, p22]);

/** tⁿ/n!, and zero below n = 0, as its derivatives are. */
const power = (t: number, n: number) => (n < 0 ? 0 : t ** n / [1, 1, 2][n]);
/** Gauss–Legendre on (0, 1), exact up to the fifth degree. */
const NODES = [-1, 0, 1].map((k) => [(1 + k * Math.sqrt(0.6)) / 2, k === 0 ? 4 / 9 : 5 / 18]);

export function lnDeterminant(matrix: Matrix) {
  const symmetric = Matrix.add(matrix, matrix.transpose()).div(2);
  const diagonal = new CholeskyDecomposition(symmetric).lowerTriangularMatrix.diag();
  return diagonal.reduce((total, value) => total + 2 * Math.log(value), 0);
}

/** A derivative of the phase in one segment, at a time. */
export type Place = { segment: number; seconds: number; order: number };
/** So much of each coefficient, and of the state at some places. */
export type Quantity = { columns?: number[]; state: [weight: number, Place][] };

export class Dense {
  /** Its columns are the problem's, and then the phase, f and ḟ at the start of each segment. */
  readonly design: Matrix;
  readonly weights: Matrix;
  readonly covariance: Matrix;
  readonly estimates: Matrix;
  /** C⁻¹ with the design fitted out. */
  readonly projector: Matrix;
  readonly values: Matrix;
  readonly chi2: number;
  readonly lnEvidence: number;

  constructor(readonly problem: Problem) {
    const { values, variances, columns, resets, stateSd } = problem;
    const count = values.length;
    const sds = [
      ...columns.map(({ priorSd }) => priorSd ?? Infinity),
      ...resets.flatMap(() => stateSd),
    ];
    const noise = matrixOf(
      count,
      count,
      (i, j) => (i === j ? variances[i] : 0) + this.walk(this.at(i), this.at(j)),
    );
    this.values = Matrix.columnVector([...values]);
    this.design = matrixOf(count, sds.length, (i, j) =>
      j < columns.length ? valueOf(columns[j], i) : this.fromStart(this.at(i), j),
    );
    this.weights = inverse(noise);
    const weighted = this.design.transpose().mmul(this.weights);
    const normal = weighted.mmul(this.design).add(Matrix.diag(sds.map((sd) => sd ** -2)));
    this.covariance = inverse(normal);
    this.estimates = this.covariance.mmul(weighted).mmul(this.values);
    this.projector = Matrix.sub(
      this.weights,
      weighted.transpose().mmul(this.covariance).mmul(weighted),
    );
    this.chi2 = this.values.transpose().mmul(this.projector).mmul(this.values).get(0, 0);
    // Only a column's Gaussian prior is normalised. The others have a density of one at zero.
    const lnPriors = columns.reduce(
      (total, { priorSd }) => total - (priorSd ? Math.log(2 * Math.PI * priorSd ** 2) / 2 : 0),
      0,
    );
    const lnVolumes =
      (count - sds.length) * Math.log(2 * Math.PI) + lnDeterminant(noise) + lnDeterminant(normal);
    this.lnEvidence = lnPriors - (lnVolumes + this.chi2) / 2;
  }

  at(point: number, order = 0): Place {
    const { resets, seconds } = this.problem;
    const segment = Math.max(
      0,
      resets.findLastIndex((first) => first <= point),
    );
    return { segment, seconds: seconds[point], order };
  }

  /** The columns of steps in the phase, f and ḟ that last from a point to the next reset. */
  stepsFrom(point: number) {
    const from = this.at(point);
    return matrixOf(this.values.rows, 3, (i, k) => {
      const { segment, seconds } = this.at(i);
      return i >= point && segment === from.segment ? power(seconds - from.seconds, k) : 0;
    });
  }

  /** The joint posterior of some quantities, by the formulae for a Gaussian process with a linear mean. */
  posterior(quantities: Quantity[]) {
    const { design, weights, covariance, estimates, projector, values } = this;
    const total = ({ state }: Quantity, of: (place: Place) => number) =>
      state.reduce((sum, [weight, place]) => sum + weight * of(place), 0);
    const { length } = quantities;
    const linear = matrixOf(
      length,
      design.columns,
      (q, j) =>
        (quantities[q].columns?.[j] ?? 0) +
        total(quantities[q], (place) => this.fromStart(place, j)),
    );
    const withData = matrixOf(length, values.rows, (q, i) =>
      total(quantities[q], (place) => this.walk(place, this.at(i))),
    );
    const prior = matrixOf(length, length, (q, r) =>
      total(quantities[q], (a) => total(quantities[r], (b) => this.walk(a, b))),
    );
    const gains = withData.mmul(weights);
    const left = Matrix.sub(linear, gains.mmul(design));
    return {
      mean: linear.mmul(estimates).add(withData.mmul(projector).mmul(values)).to1DArray(),
      covariance: prior
        .sub(gains.mmul(withData.transpose()))
        .add(left.mmul(covariance).mmul(left.transpose())),
    };
  }

  private elapsed({ segment, seconds }: Place) {
    return seconds - this.problem.seconds[this.problem.resets[segment] ?? 0];
  }

  /** What one unit of the design's column adds at a place, if that column is a starting state. */
  private fromStart(place: Place, column: number) {
    const order = column - this.problem.columns.length - 3 * place.segment;
    return order >= 0 && order < 3 ? power(this.elapsed(place), order - place.order) : 0;
  }

  /** The walks' covariance: the integral, over the times of the kicks, of the product of their effects. */
  private walk(a: Place, b: Place) {
    if (a.segment !== b.segment) return 0;
    const [s, t] = [this.elapsed(a), this.elapsed(b)];
    const both = Math.min(s, t);
    let total = 0;
    for (const [order, sigma] of [
      [1, this.problem.walks.f],
      [2, this.problem.walks.fdot],
    ]) {
      for (const [node, weight] of NODES) {
        const effects =
          power(s - node * both, order - a.order) * power(t - node * both, order - b.order);
        total += sigma ** 2 * weight * both * effects;
      }
    }
    return total;
  }
}

/**
 * Small problems of every shape: uneven gaps, points at one time, segments too short to fix their
 * state, and columns that cover only a part. Their numbers are near one, where dense algebra is exact.
 */
export const problems = fc
  .record({
    seed: fc.nat(),
    lengths: fc.array(fc.integer({ min: 1, max: 9 }), { maxLength: 3 }),
    hasResets: fc.constantFrom(true, true, true, false),
    walks: fc.record({ f: fc.constantFrom(0, 0.1, 2), fdot: fc.constantFrom(0, 0.05, 1) }),
    priorSds: fc.array(fc.constantFrom(undefined, 0.3, 20), { minLength: 1, maxLength: 4 }),
  })
  .map(({ seed, lengths, hasResets, walks, priorSds }): Problem => {
    const { uniform, normal } = seededRandom(seed);
    const ends = [8, ...lengths].map((_, n, all) => all.slice(0, n + 1).reduce((a, b) => a + b));
    const draw = (count: number, one: () => number) => Float64Array.from(range(count), one);
    const count = ends.at(-1);
    let time = uniform(-50, 50);
    return {
      seconds: draw(count, () => (time += Math.max(0, uniform(-0.1, 0.8)))),
      values: draw(count, () => 3 * normal()),
      variances: draw(count, () => 10 ** uniform(-1, 1)),
      walks,
      columns: priorSds.map((priorSd) => {
        const first = Math.floor(uniform(0, count - 5));
        return { first, values: draw(Math.floor(uniform(5, count - first + 1)), normal), priorSd };
      }),
      resets: hasResets ? [0, ...ends.slice(0, -1)] : [],
      stateSd: [30, 20, 10],
    };
  });

export const forProblems = (check: (problem: Problem, dense: Dense) => void) =>
  fc.assert(
    fc.property(problems, (problem) => check(problem, new Dense(problem))),
    { seed: 1, numRuns: 60 },
  );

/** The two ways differ by rounding alone, most of it in the dense inverses. */
export function expectSame(found: ArrayLike<number>, expected: ArrayLike<number>, name = '') {
  expect(found.length, name).toBe(expected.length);
  const errors = Array.from(
    expected,
    (value, i) => Math.abs(found[i] - value) / (1 + Math.abs(value)),
  );
  expect(Math.max(...errors), name).toBeLessThan(1e-6);
}
