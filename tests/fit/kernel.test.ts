import { expect, test } from 'vitest';
import { tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { dot, filled } from '#shared/fit/arrays';
import { Filter, informationAt, scoreAt } from '#shared/fit/filter';
import { Gls } from '#shared/fit/gls';
import { KERNEL_BYTES } from '#shared/fit/kernel-bytes.generated';
import { periodogram } from '#shared/fit/periodogram';
import { Smoother } from '#shared/fit/smoother';
import { INFORMATION, SCORES } from '#shared/fit/terms';
import { entriesOf, expectSame, forProblems } from './dense';

test('the kernel filters and smooths as the plain filter does, in every lane', () => {
  forProblems((given) => {
    const { seconds, values, variances, walks } = given;
    const { length } = values;
    const gls = new Gls({ ...given, columns: [], resets: [] });
    const filter = new Filter(seconds, variances, walks, seconds[length - 1]);
    const whitened = (some: Float64Array) => {
      const own = some.slice();
      filter.whiten(own);
      return own;
    };
    const data = whitened(values);
    const lnVolume = -filter.lnDeterminant / 2 - (length * Math.log(2 * Math.PI)) / 2;
    expectSame([gls.lnEvidence], [lnVolume - dot(data, data) / 2], 'evidence');
    expectSame(gls.residualsOf(gls.parts[0]), data, 'innovations');
    expectSame(
      entriesOf(gls.parts[0].segment.finalCovariance),
      entriesOf(filter.finalCovariance),
      'covariance',
    );

    const columns = tabulate(7, (j) => filled(length, (i) => Math.sin((j + 1) * i)));
    expectSame(
      gls.probes(columns.map((own) => ({ first: 0, values: own }))).map(({ score }) => score),
      columns.map((own) => dot(whitened(own), data)),
      'scores',
    );

    const [scores, information] = [SCORES, INFORMATION].map((n) => new Float64Array(n * length));
    filter.scores(data, scores);
    filter.information(information);
    const smoother = new Smoother(gls);
    for (let i = 0; i < length; i++) {
      expectSame(smoother.r(i), scoreAt(scores, i), 'r');
      expectSame(entriesOf(smoother.n(i)), entriesOf(informationAt(information, i)), 'N');
    }
  });
});

test('a fit answers to the same bit after others have used the workspace, and grown it', () => {
  const many = filled(50_000, (i) => i + 1);
  forProblems((problem) => {
    const gls = new Gls(problem);
    const column = { first: 0, values: problem.seconds.map(Math.sin) };
    const questions = [
      () => gls.probe(column),
      () => new Smoother(gls),
      () => gls.parts.map((part) => gls.residualsOf(part)),
      () => gls.predictionError(problem.values.length - 1),
    ];
    const answers = questions.map((ask) => ask());
    questions.forEach((ask, n) => {
      new Gls({ ...problem, seconds: many, values: many, variances: many, columns: [] });
      expect(ask()).toEqual(answers[n]);
    });
  });
});

test('the periodogram is the sum of sines that it stands for', () => {
  const random = seededRandom(1);
  for (const count of [1, 8, 13]) {
    const [seconds, weights] = tabulate(2, () => tabulate(count, () => random.uniform(0.5, 50)));
    const grid = { firstHz: 0.3, stepHz: 0.011, count: 200 };
    const expected = tabulate(grid.count, (k) => {
      const angles = seconds.map((t) => 2 * Math.PI * (grid.firstHz + k * grid.stepHz) * t);
      return dot(weights, angles.map(Math.cos)) ** 2 + dot(weights, angles.map(Math.sin)) ** 2;
    });
    expectSame(
      periodogram(seconds, (i) => weights[i], grid),
      expected,
      'powers',
    );
  }
});

test("the kernel is small enough for Chrome 114 to compile on a page's own thread", () => {
  expect(KERNEL_BYTES.length).toBeLessThanOrEqual(4096);
});
