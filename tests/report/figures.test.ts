import { describe, expect, test } from 'vitest';
import { shortWindows } from '#shared/detect/short-window';
import { tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { cornerFigure } from '#shared/figures/corner-figure';
import { credibleRegions } from '#shared/figures/credible-regions';
import { dmFigure } from '#shared/figures/dm-figure';
import { fitResidualsFigure, trackFitFigure } from '#shared/figures/fit-figures';
import { quietGapsFigure } from '#shared/figures/quiet-gaps-figure';
import { shortWindowFigure } from '#shared/figures/short-window-figure';
import { DARK, LIGHT } from '#shared/figures/style';
import { vetoFigure } from '#shared/figures/veto-figure';
import { svgOf } from '#shared/report/svg';
import { madeUpCandidate } from '../support/candidates';

const candidate = madeUpCandidate();
const { measurement } = candidate;
const { mjds, beforeSeconds, errorSeconds } = measurement.timing.residuals;
const windows = shortWindows({
  mjds,
  residualSeconds: beforeSeconds,
  errorSeconds,
  frequencyHz: 10,
});
const lnKs = (peak: number | null) => tabulate(119, (gap) => (gap === 59 ? peak : -3 + (gap % 3)));
const rounds = [
  { given: [], lnEvidence: 0, lnK: lnKs(846.9) },
  { given: [59], lnEvidence: 0, lnK: lnKs(null) },
];
const searched = { mjds, rounds, threshold: 1.15 };
const curve = { mjds: mjds.slice(1), lnK: lnKs(7) };
const dmPoints = mjds.map((mjd, i) => ({ mjd, dm: 68 + i / 1000, error: 0.01 }));
const knots = [dmPoints[0], dmPoints[119]];

const textsOf = (svg: string) => [...svg.matchAll(/>([^<]+)<\/text>/g)].map(([, text]) => text);
const plotted = (figure) => figure.draw({ theme: LIGHT, ...figure.size }).series;

describe('figures', () => {
  test.each([
    [trackFitFigure(measurement), ['f (nHz)', 'Barycentric MJD', 'model'], 120],
    [
      fitResidualsFigure(measurement),
      ['Pre-fit (ms)', 'Whitened (µs)', 'With the red noise taken out'],
      120,
    ],
    [cornerFigure(measurement.timing), ['(10⁻¹⁵ Hz/s)', '17.5 +3.1 −2.2', 'β'], 1000],
    [shortWindowFigure(windows, [candidate]), ['Δf (nHz)', '51425.0'], windows.steps.length],
    [dmFigure(dmPoints, { form: 'piecewise', knots }), ['DM (pc/cm³)', 'knots'], 120],
    [
      quietGapsFigure([searched, null, searched], candidate),
      ['ln K in 118 quiet gaps', '846.9 →'],
      118,
    ],
    [
      vetoFigure(searched, { ...candidate, vetoes: [{ ...candidate.vetoes[0], curve }] }),
      ['Bracketing ToAs'],
      102,
    ],
  ])('figure %# is labelled in both themes, and has its data', (figure, labels, rowCount) => {
    for (const theme of [LIGHT, DARK]) {
      const svg = svgOf(figure, theme);
      expect(textsOf(svg)).toEqual(expect.arrayContaining(labels));
      expect(svg).toContain(theme.background);
      expect(svg).not.toMatch(/NaN|Infinity|undefined/);
    }
    const { columns, rows } = figure.table();
    expect(rows).toHaveLength(rowCount);
    expect(rows.filter((row) => row.length !== columns.length)).toEqual([]);
  });

  test('what is drawn is in the unit that its axis names', () => {
    const track = plotted(trackFitFigure(measurement)).find(({ type }) => type === 'scatter');
    expect(track.data[60][0]).toBe(51426);
    expect(track.data[60][1]).toBeCloseTo(measurement.track.track.fHz[60] * 1e9, 6);
  });

  test('a figure with little or nothing to show still draws', () => {
    const timing = {
      ...measurement.timing,
      redNoise: null,
      samples: { deltaFp: [1e-9, 1e-9], efac: [1, 1] },
    };
    for (const figure of [
      dmFigure([], null),
      dmFigure(dmPoints.slice(0, 1), { form: 'polynomial', epochMjd: 0, series: [68] }),
      shortWindowFigure({ windowDays: 10, steps: [] }, [candidate]),
      quietGapsFigure([null], candidate),
      cornerFigure(timing),
    ]) {
      expect(svgOf(figure, LIGHT, { width: 300, height: 200 })).not.toMatch(/NaN|Infinity/);
    }
    expect(trackFitFigure({ ...measurement, track: null })).toBeNull();
  });

  test("the corner plot's contours have the areas of a thin, tilted Gaussian's", () => {
    const random = seededRandom(2);
    const xs = tabulate(4000, () => random.normal());
    const ys = xs.map((x) => 100 + 5 * x + 0.01 * random.normal());
    const { outlines, strays } = credibleRegions(xs, ys, [0.9, 0.5]);
    [0.9, 0.5].forEach((share, i) => {
      const [ring] = outlines[i];
      const twice = ring
        .slice(1)
        .reduce((total, [x, y], k) => total + ring[k][0] * y - x * ring[k][1], 0);
      const area = -2 * Math.PI * Math.log(1 - share) * 0.01;
      expect(Math.abs(twice) / 2 / area).toBeCloseTo(1, 0.8);
    });
    expect(strays.length / 4000).toBeCloseTo(0.1, 1.7);
  });
});
