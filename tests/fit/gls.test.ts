import { describe, expect, test } from 'vitest';
import { seededRandom } from '#shared/base/random';
import { dot } from '#shared/fit/arrays';
import { Gls } from '#shared/fit/gls';
import { trimmed, type Problem } from '#shared/fit/problem';
import { polynomial, whiteFit, whiteResiduals } from '#shared/fit/white';
import { Dense, entriesOf, expectSame, forProblems, matrixOf, range, valueOf } from './dense';

/** The step in the phase, f and ḟ at a reset. */
const stepAt = (dense: Dense, reset: number, weights = [0, 0, 0]) =>
  dense.posterior(
    range(3).map((order) => {
      const place = dense.at(dense.problem.resets[reset], order);
      const before = reset > 0 ? [[-1, { ...place, segment: reset - 1 }]] : [];
      return { columns: [weights[order]], state: [[1, place], ...before] };
    }),
  );

describe('against dense algebra', () => {
  test('the evidence, χ², the estimates and their covariance', () => {
    forProblems((problem, dense) => {
      const gls = new Gls(problem);
      const all = range(problem.columns.length);
      expect(gls.held).toEqual([]);
      expectSame([gls.lnEvidence, gls.chi2], [dense.lnEvidence, dense.chi2], 'evidence');
      expectSame(
        gls.coefficients,
        all.map((j) => dense.estimates.get(j, 0)),
        'estimates',
      );
      expectSame(
        all.flatMap((j) => all.map((k) => dot(gls.spreadOf(j), gls.spreadOf(k)))),
        dense.covariance.selection(all, all).to1DArray(),
        'covariance',
      );
      expectSame([gls.sd(0) ** 2], [dense.covariance.get(0, 0)], 'sd');
    });
  });

  test('the step at each reset, alone and with a share of a coefficient', () => {
    forProblems((problem, dense) => {
      const gls = new Gls(problem);
      for (const reset of problem.resets.keys()) {
        for (const weights of [undefined, [0.5, -2, 3]]) {
          const { mean, covariance } = gls.step(reset, weights && [[0, weights]]);
          const expected = stepAt(dense, reset, weights);
          expectSame(mean, expected.mean, 'mean');
          expectSame(entriesOf(covariance), expected.covariance.to1DArray(), 'covariance');
        }
      }
    });
  });

  test('a probe tells what more columns would do, without a new fit', () => {
    forProblems((problem, dense) => {
      const gls = new Gls(problem);
      const { length } = problem.values;
      const added = [
        { first: 0, values: problem.seconds.map((_, i) => Math.sin(2 * i)) },
        { first: length - 4, values: Float64Array.of(1, -2, 4) },
      ];
      const [a, b] = added.map((column) => gls.probe(column));
      const design = matrixOf(length, 2, (i, j) => valueOf(added[j], i));
      const projected = design.transpose().mmul(dense.projector);
      expectSame([a.score, b.score], projected.mmul(dense.values).to1DArray(), 'scores');
      expectSame(
        [a.information, gls.between(a, b), gls.between(b, a), b.information],
        projected.mmul(design).to1DArray(),
        'information',
      );

      const values = problem.values.map((value, i) => value - valueOf(added[1], i));
      const withOneUnit = new Dense({ ...problem, values });
      for (const reset of problem.resets.keys()) {
        const [before, after] = [dense, withOneUnit].map((one) => stepAt(one, reset).mean);
        expectSame(
          gls.stepPerUnit(reset, b),
          after.map((value, k) => value - before[k]),
          'step',
        );
      }
    });
  });

  test("in a pulsar's units, where the numbers span 40 orders of magnitude", () => {
    const [second, turn] = [3e6, 1e-4];
    const perOrder = [turn, turn / second, turn / second ** 2];
    forProblems((problem, dense) => {
      const { seconds, values, variances, walks, columns, resets, stateSd } = problem;
      const gls = new Gls({
        seconds: seconds.map((t) => t * second),
        values: values.map((value) => value * turn),
        variances: variances.map((variance) => variance * turn ** 2),
        walks: { f: (walks.f * turn) / second ** 1.5, fdot: (walks.fdot * turn) / second ** 2.5 },
        columns: columns.map((one) => ({
          ...one,
          values: one.values.map((value) => value * turn),
        })),
        resets,
        stateSd: stateSd.map((sd, k) => sd * perOrder[k]),
      });
      const lnJacobian =
        resets.length * Math.log(perOrder[0] * perOrder[1] * perOrder[2]) -
        values.length * Math.log(turn);
      expectSame([gls.lnEvidence - lnJacobian], [dense.lnEvidence], 'evidence');
      for (const reset of resets.keys()) {
        const mean = gls.step(reset).mean.map((value, k) => value / perOrder[k]);
        expectSame(mean, stepAt(dense, reset).mean, 'step');
      }
    });
  });
});

test('the evidence of many points neither overflows nor underflows', () => {
  for (const error of [1e-9, 1e9]) {
    const values = new Float64Array(5000).fill(2 * error);
    const { lnEvidence } = whiteFit(
      values,
      values.map(() => error),
      [],
    );
    expectSame([lnEvidence], [-5000 * (2 + Math.log(error * Math.sqrt(2 * Math.PI)))]);
  }
});

test('a white fit of a line is that of the textbook, in any order of the points', () => {
  const [x, y] = [Float64Array.of(3, 0, 2, 1), Float64Array.of(8, 1, 4, 3)];
  const errors = x.map(() => 0.5);
  const gls = whiteFit(y, errors, polynomial(x, 1.5, 2));
  expectSame([...gls.coefficients, gls.sd(0), gls.sd(1)], [4, 11 / 5, 0.25, 0.5 / Math.sqrt(5)]);
  expectSame(whiteResiduals(y, errors, polynomial(x, 0, 2)), [0.7, 0.3, -1.1, 0.1]);
});

describe('a column that the data cannot tell from the rest', () => {
  const { normal } = seededRandom(3);
  const seconds = Float64Array.from(range(30), (i) => 1e5 * (i + 0.2 * Math.sin(i)));
  const [a, b, c] = range(3).map(() => ({ first: 0, values: seconds.map(normal) }));
  const problem: Problem = {
    seconds,
    values: seconds.map(normal),
    variances: seconds.map(() => 1),
    walks: { f: 1e-9, fdot: 0 },
    columns: [a, b, c],
    resets: [0, 14],
    stateSd: [1e15, 1e15, 1e15],
  };
  const sum = { first: 0, values: a.values.map((value, i) => 2e6 * value - 3e6 * c.values[i]) };
  const plain = new Gls(problem);

  test.each([
    ['a sum of two others', sum, [0, 2]],
    ['one of zeros', trimmed(seconds.map(() => 0)), []],
    [
      'a step that a reset already takes',
      trimmed(seconds.map((t) => Math.max(0, t - seconds[14]))),
      null,
    ],
  ])('is held at zero, and changes nothing: %s', (_, column, partners) => {
    const gls = new Gls({ ...problem, columns: [a, b, c, column] });
    expect(gls.held).toEqual([3]);
    if (partners) expect(gls.partnersOf(3)).toEqual(partners);
    expectSame(gls.coefficients, [...plain.coefficients, 0]);
    expectSame([gls.lnEvidence, gls.sd(1), gls.sd(3)], [plain.lnEvidence, plain.sd(1), 0]);
  });

  test('is the later one, and those after it are still fitted', () => {
    const gls = new Gls({ ...problem, columns: [a, a, b, c] });
    expect([gls.held, gls.partnersOf(1)]).toEqual([[1], [0]]);
    expectSame(gls.coefficients, [...plain.coefficients].toSpliced(1, 0, 0));
  });

  test('gives a probe no information', () => {
    expect(plain.probe(sum)).toMatchObject({ score: 0, information: 0 });
  });

  test('is kept if it has a prior, which is then all that is known of it', () => {
    const gls = new Gls({ ...problem, columns: [a, b, c, { ...a, priorSd: 7 }] });
    expect(gls.held).toEqual([]);
    expectSame([gls.sd(3), gls.lnEvidence], [7, plain.lnEvidence]);
  });
});
