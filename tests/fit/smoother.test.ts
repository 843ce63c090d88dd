import { describe, test } from 'vitest';
import { Gls } from '#shared/fit/gls';
import { smoothedSlopes, Smoother } from '#shared/fit/smoother';
import { entriesOf, expectSame, forProblems, range, valueOf } from './dense';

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
