import { inverse } from 'ml-matrix';
import { describe, test } from 'vitest';
import { Gls } from '#shared/fit/gls';
import { smoothedSlopes } from '#shared/fit/slopes';
import { displacementsAt, Smoother, talliesOf } from '#shared/fit/smoother';
import { Dense, entriesOf, expectSame, forProblems, matrixOf, range, valueOf } from './dense';

describe('the smoother, against dense algebra', () => {
  test('the likelihood of an outlier at each point', () => {
    forProblems((problem, { projector, values }) => {
      const smoother = new Smoother(new Gls(problem));
      const points = range(values.rows);
      expectSame(
        points.map((i) => smoother.u(i)),
        projector.mmul(values).to1DArray(),
        'u',
      );
      expectSame(
        points.map((i) => smoother.d(i)),
        projector.diag(),
        'D',
      );
    });
  });

  test('the same at a few points, after another fit has been smoothed', () => {
    forProblems((problem, { projector, values }) => {
      const gls = new Gls(problem);
      new Smoother(gls);
      new Smoother(new Gls({ ...problem, values: problem.seconds, columns: [] }));
      const [points, scores] = [[1, 6], projector.mmul(values).to1DArray()];
      expectSame(
        displacementsAt(gls, points).flatMap(({ u, d }) => [u, d]),
        points.flatMap((i) => [scores[i], projector.get(i, i)]),
      );
    });
  });

  test('the tallies of each walk and group, with some points in none', () => {
    forProblems((problem, { projector, values }) => {
      const count = values.rows;
      const groups = Int32Array.from(range(count), (i) => (i % 3) - 1);
      const errors = Float64Array.from(range(count), (i) => 0.5 + i / 10);
      const u = projector.mmul(values);
      /** For a term that adds this to the covariance. */
      const tallyOf = (added) => [
        u.transpose().mmul(added).mmul(u).get(0, 0),
        projector.mmul(added).trace(),
      ];
      const white = (varianceAt) => matrixOf(count, count, (i, j) => (i === j ? varianceAt(i) : 0));
      const ofWalks = (walks) =>
        inverse(new Dense({ ...problem, walks }).weights).sub(white((i) => problem.variances[i]));
      const found = talliesOf(new Gls(problem), errors, groups, 2);
      expectSame(
        [
          found.walks.f,
          found.walks.fdot,
          ...found.white.flatMap(({ given, added }) => [given, added]),
        ].flatMap(({ chi2, freedom }) => [chi2, freedom]),
        [
          ofWalks({ f: 1, fdot: 0 }),
          ofWalks({ f: 0, fdot: 1 }),
          ...range(2).flatMap((group) => [
            white((i) => Number(groups[i] === group) * errors[i] ** 2),
            white((i) => Number(groups[i] === group)),
          ]),
        ].flatMap(tallyOf),
      );
    });
  });

  test('the likelihood of a further step at each point', () => {
    forProblems((problem, dense) => {
      const smoother = new Smoother(new Gls(problem));
      for (const point of problem.values.keys()) {
        const steps = dense.stepsFrom(point);
        const projected = steps.transpose().mmul(dense.projector);
        expectSame(smoother.r(point), projected.mmul(dense.values).to1DArray(), 'r');
        expectSame(entriesOf(smoother.n(point)), projected.mmul(steps).to1DArray(), 'N');
      }
    });
  });

  test('f and ḟ at each point, with the share of the columns that are signal', () => {
    forProblems((problem, dense) => {
      const slopesOf = (column: number, point: number) =>
        [0.7, -0.2].map((slope) =>
          column % 2 ? 0 : slope * valueOf(problem.columns[column], point),
        );
      const quantities = range(problem.values.length).flatMap((point) =>
        [0, 1].map((k) => ({
          columns: problem.columns.map((_, j) => slopesOf(j, point)[k]),
          state: [[1, dense.at(point, k + 1)]],
        })),
      );
      const { mean, covariance } = dense.posterior(quantities);
      const { values, variances } = smoothedSlopes(new Gls(problem), slopesOf);
      expectSame(values, mean, 'values');
      expectSame(variances, covariance.diag(), 'variances');
    });
  });
});
