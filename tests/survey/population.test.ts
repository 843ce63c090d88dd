import { expect, test } from 'vitest';
import { populationFigures } from '#shared/figures/population-figures';
import { svgOf } from '#shared/report/svg';
import { HOSTILE_NAME } from '../support/surveys';

const history = (pulsar: string, glitches: number[][], completenessHz?: number) => ({
  pulsar,
  searchedMjds: [50000, 51000],
  completenessHz,
  glitches: glitches.map(([mjd, value, doubts]) => ({
    mjd,
    deltaFHz: { value, low: value, high: value },
    isDoubted: doubts > 0,
  })),
});

const A = history(
  'A',
  [
    [50100, 4e-6],
    [50130, 1e-9],
    [50600, -2e-6, 1],
  ],
  1e-8,
);
const B = history('B', [[50110, 8e-6]], 3e-8);

function columnsOf(figure: ReturnType<typeof populationFigures>[number], ...names: string[]) {
  const { columns, rows } = figure.table();
  return names.map((name) => rows.map((row) => row[columns.indexOf(name)]));
}

test('sums with signs, ranks by size, and takes waits within each pulsar', () => {
  const [cumulative, sizes, waits] = populationFigures([A, B]);
  expect(columnsOf(cumulative, 'pulsar', 'cumulative_hz')).toEqual([
    ['A', 'B', 'A', 'A'],
    [4e-6, 12e-6, 12.001e-6, 10.001e-6].map((hz) => expect.closeTo(hz, 15)),
  ]);
  expect(columnsOf(sizes, 'delta_f_hz', 'doubted', 'below_completeness')).toEqual([
    [8e-6, 4e-6, -2e-6, 1e-9],
    [0, 0, 1, 0],
    [0, 0, 0, 1],
  ]);
  expect(columnsOf(waits, 'among', 'waiting_days')).toEqual([
    ['all', 'all', 'complete'],
    [30, 470, 500],
  ]);
});

test('marks the completeness only where it is given, and keeps a name as text', () => {
  const drawn = (...histories: (typeof A)[]) =>
    populationFigures(histories)
      .map((one) => svgOf(one))
      .join();
  expect(drawn(A)).toContain('completeness 10 nHz');
  expect(drawn(A, B, history('C', [], 9e-8))).toContain('median completeness 30 nHz');
  const plain = drawn({ ...A, pulsar: HOSTILE_NAME, completenessHz: undefined });
  expect(plain).toContain('doubted');
  expect(plain).not.toMatch(/complete|<img|NaN/);
  expect(drawn(history('D', []))).not.toContain('NaN');
});
