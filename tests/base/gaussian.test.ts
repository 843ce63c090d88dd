import { expect, test } from 'vitest';
import { lnNormalCdf } from '#shared/base/gaussian';

test.each([
  [0, 0.5],
  [1.6448536, 0.95],
  [-2, 0.02275013],
  [-3.5, 2.326291e-4],
  [-4.99, 3.018965e-7],
  [-5, 2.866516e-7],
  [-10, 7.619853e-24],
])('Φ(%d) is the tabulated %d', (x, truth) => {
  expect(lnNormalCdf(x)).toBeCloseTo(Math.log(truth), 4);
});
