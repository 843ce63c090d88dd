import { describe, expect, test } from 'vitest';
import { planSections } from '#shared/analysis/plan';
import { extent, mean, tabulate } from '#shared/base/numbers';
import { areasOf } from '#shared/figures/areas';
import { spinDataOf } from '#shared/figures/spin-data';
import { spinFigure, SPIN_PANELS } from '#shared/figures/spin-figure';
import { detrendedF } from '#shared/figures/spin-trend';
import { DARK, LIGHT, PRINT } from '#shared/figures/style';
import { spinMarksOf } from '#shared/report/spin-marks';
import { svgOf } from '#shared/report/svg';
import { exported } from '#shared/solution/files';
import { madeUpCandidate } from '../support/candidates';
import { loadMember, step } from '../support/population';
import { displaced, whiteMember } from '../support/solved';

const [GIANT_HZ, SMALL_HZ] = [2e-6, 4e-8];
const wander = (i: number) => 0.004 * Math.sin(i / 13);
const member = displaced(whiteMember(3, 150), (i) => wander(i) + (i === 20 ? 0.05 : 0));
const pulsar = await loadMember(member, [step(55060.5, GIANT_HZ), step(55110.5, SMALL_HZ)]);
const { solution, sessions } = planSections(pulsar, [{}]);
const data = spinDataOf(solution);
const textsOf = (svg: string) => [...svg.matchAll(/>([^<]+)<\/text>/g)].map(([, text]) => text);
const kept = (values: number[]) => values.filter((_, i) => !data.outliers[i]);

describe('the whole-span figure', () => {
  test('its residuals are those of the exported par file', () => {
    const { residualSeconds } = exported(pulsar, sessions, solution, []);
    const own = kept(data.residualSeconds.map((seconds, i) => seconds - residualSeconds[i]));
    const [low, high] = extent(own);
    expect(high - low).toBeLessThan(1e-8);
    expect(Math.abs(mean(kept(data.residualSeconds)))).toBeLessThan(1e-6);
  });

  test('whitened, they are as large as their errors, and an early outlier is below the rest', () => {
    const rms = (values: number[]) =>
      Math.sqrt(mean(kept(values.map((seconds, i) => (seconds / data.errorSeconds[i]) ** 2))));
    expect(rms(data.whitenedSeconds)).toBeCloseTo(1, 0.3);
    expect(rms(data.residualSeconds)).toBeGreaterThan(2);
    expect(data.outliers.indexOf(1)).toBe(20);
    expect(data.whitenedSeconds[20] * member.f0).toBeCloseTo(-0.05, 2);
  });

  test('a giant glitch is a step from a level line, and a small one fills the panel when zoomed to', () => {
    const whole = detrendedF(data, extent(data.mjds));
    expect(whole.hz[30] / GIANT_HZ).toBeCloseTo(0, 1.5);
    expect(whole.hz[80] / GIANT_HZ).toBeCloseTo(1, 1.5);
    const figure = spinFigure(data, { viewMjd: [55095, 55125] });
    const areas = areasOf(figure.draw({ theme: LIGHT, ...figure.size }));
    expect(areas.map(({ x }) => x.range)).toEqual(SPIN_PANELS.map(() => [55095, 55125]));
    const [low, high] = areas[SPIN_PANELS.indexOf('f')].y.range;
    expect((high - low) / SMALL_HZ).toBeGreaterThan(0.8);
    expect((high - low) / SMALL_HZ).toBeLessThan(2);
  });

  test('a glitch is sure only if a candidate with no doubts vouches for it', () => {
    const [{ before, after }] = data.glitches;
    const sure = madeUpCandidate({ before, after });
    const doubts = [{ code: 'gap', text: '' } as const];
    const doubted = { ...sure, measurement: { ...sure.measurement, doubts } };
    const marked = (candidate: typeof sure) =>
      spinMarksOf(data, [candidate], { notices: [] }).glitches.map(({ isDoubted }) => isDoubted);
    expect(marked(sure)).toEqual([false, true]);
    expect(marked(doubted)).toEqual([true, true]);
  });

  test('it names what it marks, and in print has no titles or notices', () => {
    const figure = spinFigure(data, {
      glitches: [
        { mjd: 55060.2, isDoubted: false },
        { mjd: 55110.2, isDoubted: true },
      ],
      notices: [{ start: 55010, end: 55011, title: 'Offset' }],
      breaks: [[55130, 55135]],
      catalogueMjds: [55060],
    });
    const always = ['55060', '55110?', 'doubted', 'Catalogue', 'no phase connection', '× outlier'];
    for (const theme of [LIGHT, DARK, PRINT]) {
      const svg = svgOf(figure, theme);
      expect(svg).not.toMatch(/NaN|Infinity|undefined/);
      expect(textsOf(svg)).toEqual(expect.arrayContaining([...always, 'f − trend (µHz)']));
      for (const text of ['Post-fit residuals', 'Offset']) {
        expect(textsOf(svg).includes(text)).toBe(theme !== PRINT);
      }
    }
    expect(figure.table().rows).toHaveLength(150);
  });

  test('the timing noise is drawn over the points, which would hide it', () => {
    const svg = svgOf(spinFigure(data, { panels: ['residuals'] }), LIGHT);
    const [points, noise] = [`fill="${LIGHT.groups[0]}"`, `stroke="${LIGHT.groups[1]}"`].map(
      (paint) => svg.search(new RegExp(`<path d="[^"]{1000,}"[^>]* ${paint}`)),
    );
    expect(points).toBeGreaterThan(0);
    expect(noise).toBeGreaterThan(points);
  });

  test('of thirty glitches, only those with room are named', () => {
    const glitches = tabulate(30, (i) => ({ mjd: 55001 + 3 * i, isDoubted: false }));
    const texts = textsOf(svgOf(spinFigure(data, { glitches, panels: ['events'] })));
    expect(
      glitches.map(({ mjd }) => mjd).filter((mjd) => texts.includes(`${mjd}`) && mjd % 10),
    ).toEqual([55088]);
  });
});
