import { describe, expect, test } from 'vitest';
import { analyse } from '#shared/analysis/analyse';
import { planSections } from '#shared/analysis/plan';
import { sum } from '#shared/base/numbers';
import { areasOf } from '#shared/figures/areas';
import { lnGammaAt } from '#shared/figures/heatmap';
import { followed } from '#shared/figures/panels/followed';
import { lnKPanel } from '#shared/figures/panels/ln-k';
import { marginalCells } from '#shared/figures/panels/posterior';
import { LIGHT } from '#shared/figures/style';
import { uncoveredSpans } from '#shared/figures/timeline-figure';
import { sectionFigure } from '#shared/report/figures';
import { evidenceCell, trackFitCaution } from '#shared/report/fit-text';
import { vetoComparison } from '#shared/report/veto-text';
import { madeUpCandidate } from '../support/candidates';
import { loadMember, step } from '../support/population';
import { whiteMember } from '../support/solved';

const GIANT_HZ = 5e-6;
const pulsar = await loadMember(whiteMember(2, 60), [step(55030.5, GIANT_HZ)]);
const { results } = await analyse(planSections(pulsar, [{}]), { scanOnly: true });
const result = results.find(({ jumps }) => jumps.length > 0);
const [candidate] = result.candidates;
const sure = madeUpCandidate();

describe('the panels of a search', () => {
  const box = { left: 0, top: 0, width: 600, height: 100 };
  const frame = { theme: LIGHT, box, axisIndex: 0, viewMjd: [55000, 55060] as [number, number] };

  test('across a giant glitch the posterior of f is drawn about its track', () => {
    const figure = sectionFigure(result, ['f']);
    const [{ y }] = areasOf(figure.draw({ theme: LIGHT, ...figure.size }));
    expect(y.range[1] - y.range[0]).toBeLessThan(GIANT_HZ / 20);

    const whole = marginalCells(result, 'f');
    const { cells, trendHz, steps } = followed(result, whole);
    expect(sum(steps.map(({ hz }) => hz))).toBeCloseTo(GIANT_HZ, 7);
    result.track.fMode.forEach((hz, gap) => {
      const mjd = result.mjds[gap] + 0.01;
      expect(lnGammaAt(cells, mjd, hz - trendHz[gap])).toBeCloseTo(lnGammaAt(whole, mjd, hz), 4);
    });
    expect(followed({ ...result, jumps: [] }, whole)).toBeNull();
  });

  test("ln K names four lines at most, and a veto's as its toggle does", () => {
    const rounds = [[], [5], [5, 9], [5, 9, 12]].map((given) => ({ ...result.rounds[0], given }));
    const veto = { ...sure.vetoes[0], curve: { mjds: result.mjds, lnK: result.mjds.map(() => 2) } };
    const inspected = { candidate: { gaps: [9] }, veto };
    const { legend } = lnKPanel(frame, { ...result, rounds }, 'log', inspected);
    expect(legend.map(({ name }) => name)).toEqual([
      'round 2',
      'other rounds',
      'Bracketing ToAs',
      'threshold 1.15',
    ]);
    expect(new Set(legend.map(({ width }) => width)).size).toBe(4);
  });

  test("the diamond is over the candidate's gap, where that is not its jump's", () => {
    const gap = Math.max(...candidate.gaps) + 1;
    const { series } = lnKPanel(frame, { ...result, candidates: [{ ...candidate, gap }] }, 'log');
    const [{ value }] = series.find(({ symbol }) => symbol === 'diamond').data;
    expect(value[0]).toBe((result.mjds[gap] + result.mjds[gap + 1]) / 2);
  });

  test('a span in no section is found, but not a sliver at an end', () => {
    const ranges: [number, number][] = [
      [40, 70],
      [0.2, 30],
      [10, 20],
    ];
    expect(uncoveredSpans([0, 50, 100], ranges)).toEqual([
      [30, 40],
      [70, 100],
    ]);
  });
});

describe('what is said of the evidence', () => {
  test.each([
    [{ lnK: 8.94 }, 'ln K 8.9 > 1.15'],
    [{ lnK: -1.4, result: 'vetoed' }, 'ln K −1.4 < 1.15'],
    [{ lnK: -1.4, coherentLnB: 12.3 }, 'ln B 12.3 > 1.15'],
    [{ name: 'timing-noise', lnK: 2.2, threshold: 3, result: 'vetoed' }, 'ln B 2.2 < 3'],
    [{ lnK: null, result: 'untested' }, null],
  ])('a veto shows its own statistic against its own threshold: %j', (changes, text) => {
    expect(vetoComparison({ ...sure.vetoes[0], ...changes })).toBe(text);
  });

  test('a candidate of the coherent scan goes by its ln B', () => {
    const vetoes = [{ ...sure.vetoes[0], name: 'timing-noise' as const, lnK: 12.3 }];
    expect(evidenceCell({ foundBy: 'coherent-scan', lnK: -1.4, vetoes })).toBe('ln B 12.3');
    expect(evidenceCell({ foundBy: 'hmm', lnK: 4.9, vetoes })).toBe('4.9');
  });

  test("the track fit's errors are called too small only where they are", () => {
    const { measurement } = sure;
    const { value, high } = measurement.timing.deltaF;
    const cautionAt = (times: number) => {
      const deltaF = { value, low: value, high: value + 2 * times * (high - value) };
      return trackFitCaution({ ...measurement, track: { ...measurement.track, deltaF } });
    };
    expect(cautionAt(0.1)).toContain('far too small');
    expect(cautionAt(3)).not.toContain('too small');
  });
});
