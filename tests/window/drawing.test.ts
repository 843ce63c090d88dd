import { expect, test } from 'vitest';
import { fitLinear } from '#shared/base/least-squares';
import { tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { heatmap, occupiedRanges } from '#shared/figures/heatmap';
import { LIGHT } from '#shared/figures/style';
import { localTrend, polynomialTrend } from '#shared/figures/trends';

test('a trend is the least-squares polynomial, without the points of no weight', () => {
  const random = seededRandom(3);
  const mjds = tabulate(40, (i) => 57000 + 3 * i + random.uniform(0, 2));
  const errors = mjds.map(() => random.uniform(1e-5, 1e-4));
  const seconds = mjds.map((mjd) => Math.sin(mjd / 20) * 1e-3);
  const termsAt = (mjd: number) => tabulate(4, (k) => (mjd - 57050) ** k);
  const { coefficients } = fitLinear(mjds.slice(1).map(termsAt), seconds.slice(1), errors.slice(1));
  const weights = errors.map((error, i) => (i === 0 ? 0 : 1 / error ** 2));
  const trend = polynomialTrend({ mjds, seconds: seconds.with(0, NaN), weights }, [0, 39], 3);
  for (const mjd of mjds) {
    const expected = termsAt(mjd).reduce((total, term, k) => total + term * coefficients[k], 0);
    expect(trend(mjd)).toBeCloseTo(expected, 12);
  }
});

test('the local trend follows a cusp exactly, if it is told where that is', () => {
  const mjds = tabulate(30, (i) => i);
  const series = {
    mjds,
    seconds: mjds.map((mjd) => Math.abs(mjd - 14.5)),
    weights: mjds.map(() => 1),
  };
  const worst = (breaks) =>
    Math.max(...localTrend(series, breaks).map((value, i) => Math.abs(value - series.seconds[i])));
  expect([worst([14.5]) < 1e-9, worst([]) > 0.1]).toEqual([true, true]);
});

test('a posterior narrower than a pixel is drawn in its place, and the view closes in on it', () => {
  const lnGamma = new Float32Array(2 * 1000).fill(-1e4);
  [lnGamma[105], lnGamma[1000 + 905]] = [0, 0];
  const cells = {
    xEdges: [0, 1, 4],
    yEdges: tabulate(1001, (j) => j),
    lnGamma,
    xStride: 1000,
    yStride: 1,
  };
  let greens: number[];
  const toImage = ({ rgba }) => (greens = [...rgba].filter((_, i) => i % 4 === 1));
  const box = { left: 0, top: 0, width: 4, height: 10 };
  heatmap(
    cells,
    { x: [0, 4], y: [0, 1000], box, axisIndex: 0 },
    { theme: LIGHT, scale: 'log', toImage, pixelRatio: 1 },
  );
  // Rows count from the top, and the second gap is three pixels wide.
  expect(greens.flatMap((green, pixel) => (green > 200 ? pixel : []))).toEqual([1, 2, 3, 8 * 4]);
  expect(occupiedRanges(cells, [1, 1], 'each').y).toEqual([902, 909]);
});
