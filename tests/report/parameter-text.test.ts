import { expect, test } from 'vitest';
import { changeInSigmas, valueWithUncertainty } from '#shared/report/parameter-text';

const fitted = (value: string, uncertainty: number | null = null) => ({
  value,
  uncertainty,
  free: true,
  unit: '',
});

test.each([
  ['61.485476554372848647', 1.81e-11, '61.485476554373(18)'],
  ['326.60056720792037898', 3.83e-16, '326.60056720792037898(38)'],
  ['-1.1813313749617258e-15', 1.44e-18, '-1.1813(14)e-15'],
  ['-1.6D-5', 9.97e-5, '-2(10)e-5'],
  ['0', 1.1e-23, '0(11)e-24'],
  ['0.4', 12.3, '0(12)'],
  ['51234.7', 1234, '51235(1200)'],
  ['1.5', 0.0996, '1.50(10)'],
  ['17:48:52.800412423', 1.35e-4, '17:48:52.80041(14)'],
  ['-00:59:59.9996', 0.033, '-01:00:00.000(33)'],
  ['+09:05', 25, '+09:05:00.0(250)'],
  ['3.25', null, '3.25'],
])('%s ± %d is %s', (value, uncertainty, text) => {
  expect(valueWithUncertainty(fitted(value, uncertainty))).toBe(text);
});

test('a change is counted in uncertainties, to more digits than a double has', () => {
  expect(
    changeInSigmas(fitted('326.60056720792037898', 1e-16), fitted('326.60056720792037868')),
  ).toBeCloseTo(3, 6);
  expect(changeInSigmas(fitted('-00:01:00.5', 0.5), fitted('-00:00:59.5'))).toBeCloseTo(-2, 6);
  expect(changeInSigmas(fitted('1', 0.5))).toBeNull();
});
