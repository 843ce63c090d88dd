import { expect, test } from 'vitest';
import { median, quantile } from '#shared/base/numbers';

test.each([
  [[10, 2, 1, 4], 3],
  [[10, 2, 1], 2],
  [[1, Infinity, 2], 2],
  [[7], 7],
  [[], undefined],
])('the median of %j is %s', (values, truth) => {
  expect(median(values)).toBe(truth);
});

test("quantiles are numpy's", () => {
  expect([0, 0.25, 0.5, 1].map((share) => quantile([1, 2, 4, 10], share))).toEqual([
    1, 1.75, 3, 10,
  ]);
});
