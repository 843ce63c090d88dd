import fc from 'fast-check';
import { CholeskyDecomposition, determinant, inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { columnOf, modelTerms, stepTerm } from '#shared/analysis/coherent/events';
import { LinearFit } from '#shared/analysis/coherent/linear-fit';
import { ladderFor } from '#shared/analysis/coherent/smooth';
import { stepLikelihoods } from '#shared/analysis/coherent/steps';
import { sigmaForWander } from '#shared/analysis/coherent/walk';
import { randomWalkTurns } from '#shared/simulate/draw-noise';
import { Cholesky } from '#shared/base/cholesky';
import { lnNormalCdf } from '#shared/base/gaussian';
import { mean, tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { gapsOf } from '../support/population';

function drawSeries(seed, count, walk, wanderTurns) {
  const random = seededRandom(seed);
  let day = 0;
  const days = tabulate(count, () => (day += random.uniform(0.3, 3)));
  const errorTurns = days.map(() => random.uniform(0.5e-3, 2e-3));
  const noise = { walk, sigma: sigmaForWander(walk, wanderTurns, 1e6) };
  const red = randomWalkTurns(gapsOf(days), noise, random);
  const turns = red.map((value, i) => value + errorTurns[i] * random.normal());
  return { noise, series: { days, turns, errorTurns, frequencyHz: 10, fdotHzPerSecond: -1e-12 } };
}

/** The covariance of a walk's phase at two times, from integrating white noise two or three times. */
function walkCovariance(walk, a, b) {
  const [s, t] = [Math.min(a, b), Math.max(a, b)];
  return walk === 'f'
    ? (s * s * (3 * t - s)) / 6
    : (s ** 3 * (10 * t * t - 5 * s * t + s * s)) / 120;
}

describe('the Kalman filter gives what dense linear algebra does', () => {
  const problems = fc.record({
    seed: fc.nat(),
    count: fc.integer({ min: 9, max: 20 }),
    walk: fc.constantFrom('f', 'fdot'),
    wander: fc.constantFrom(1e-4, 1e-3, 1e-2),
    place: fc.nat(),
  });
  test('for the fit, its evidence, and every step and displacement', () =>
    fc.assert(
      fc.property(problems, ({ seed, count, walk, wander, place }) => {
        const { series, noise } = drawSeries(seed, count, walk, wander);
        const { days, turns, errorTurns } = series;
        const columns = modelTerms(days, []).map((term) => columnOf(days, term));
        const fit = new LinearFit(series, columns, noise);

        const t = days.map((day) => (day - days[0]) * 86400);
        const C = new Matrix(
          t.map((a, i) =>
            t.map(
              (b, j) =>
                noise.sigma ** 2 * walkCovariance(walk, a, b) + (i === j ? errorTurns[i] ** 2 : 0),
            ),
          ),
        );
        const [W, X] = [inverse(C), new Matrix(columns.map((column) => [...column])).transpose()];
        const normal = X.transpose().mmul(W).mmul(X);
        const solver = inverse(normal).mmul(X.transpose()).mmul(W);
        const P = W.clone().sub(W.mmul(X).mmul(solver));
        const product = (a, b) =>
          Matrix.rowVector([...a])
            .mmul(P)
            .mmul(Matrix.columnVector([...b]))
            .get(0, 0);
        const close = (value, truth, scale = Math.abs(truth)) =>
          expect(Math.abs(value - truth)).toBeLessThan(1e-5 * scale);

        close(fit.chi2, product(turns, turns));
        const lnDetC =
          2 *
          new CholeskyDecomposition(C).lowerTriangularMatrix
            .diag()
            .reduce((total, x) => total + Math.log(x), 0);
        close(
          fit.lnEvidence(1),
          -(lnDetC + Math.log(determinant(normal)) + product(turns, turns)) / 2,
          10,
        );
        solver
          .mmul(Matrix.columnVector(turns))
          .getColumn(0)
          .forEach((truth, j) => close(fit.coefficients()[j], truth, 0.01));

        const i = 2 + (place % (count - 4));
        const step = stepLikelihoods(fit)[i];
        const steps = [0, 1, 2].map((order) => columnOf(days, stepTerm(days[i] - 1e-12, order)));
        const length = (a) => Math.sqrt(product(a, a));
        steps.forEach((a, m) => {
          close(step[`r${m}`], product(a, turns), length(a));
          steps
            .slice(m)
            .forEach((b, k) => close(step[`p${m}${m + k}`], product(a, b), length(a) * length(b)));
        });
        const alone = days.map((_, j) => Number(j === i));
        close(step.own, product(alone, alone));
        close(step.ownScore, product(alone, turns), length(alone));
      }),
      { seed: 12, numRuns: 40 },
    ));
});

test.each(['f', 'fdot'])('the evidence picks out a walk in %s, and its strength', (walk) => {
  const fits = tabulate(12, (seed) => {
    const { series, noise } = drawSeries(seed, 300, walk, 0.02);
    const best = ladderFor(series, []).best();
    return {
      walk: best.noise.walk,
      lnRatio: Math.log((best.noise.sigma * best.efac()) / noise.sigma),
    };
  });
  expect(fits.map((fit) => fit.walk)).toEqual(fits.map(() => walk));
  // Each fit is good to about 15%, which is also half a rung of the ladder.
  expect(Math.abs(mean(fits.map(({ lnRatio }) => lnRatio)))).toBeLessThan(0.15);
});

test("Cholesky's solutions and determinant are ml-matrix's", () => {
  const random = seededRandom(1);
  const root = new Matrix(tabulate(7, () => tabulate(7, () => random.normal())));
  const gram = root.mmul(root.transpose());
  const b = tabulate(7, () => random.normal());
  const factor = new Cholesky(
    gram.to2DArray().map((row, i) => Float64Array.from(row.slice(0, i + 1))),
    b.map(() => 0.5),
  );
  const whole = gram.clone().add(Matrix.eye(7).mul(0.5));
  expect(2 * factor.lnDeterminant).toBeCloseTo(Math.log(determinant(whole)), 10);
  const truth = inverse(whole).mmul(Matrix.columnVector(b)).getColumn(0);
  expect([...factor.solveTransposed(factor.solve(b))]).toEqual(
    truth.map((x) => expect.closeTo(x, 10)),
  );
});

test.each([
  [0, 0.5],
  [1.6448536, 0.95],
  [-2, 0.02275013],
  [-3.5, 2.326291e-4],
  [-10, 7.619853e-24],
])('Φ(%d) is the tabulated %d', (x, truth) => {
  expect(lnNormalCdf(x)).toBeCloseTo(Math.log(truth), 4);
});
