import fc from 'fast-check';
import { expect, test } from 'vitest';
import { argMax } from '#shared/base/numbers';
import { createEngine } from '#shared/hmm/create-engine';
import { evidenceOnce, scanOnce } from '#shared/hmm/fast/tasks';
import { trackOf, pathOf } from '#shared/hmm/track';
import { arbitraryProblem, excess, worstExcess } from '../support/models';

const TOLERANCE = [0.01, 1e-4] as const;

test('a single scan of any gaps gives what the plain engine does, for either hand', () =>
  fc.assert(
    fc.asyncProperty(
      arbitraryProblem({ rows: 9, columns: 40, gaps: 12 }),
      fc.nat(),
      fc.boolean(),
      async ({ model: drawn, jumps }, pick, mirrored) => {
        const model = { ...drawn, mirrored };
        const truth = await (await createEngine(model, { engine: 'plain' })).scan(jumps);
        const gaps = [...model.gaps.keys()].filter((gap) => (pick >> gap) & 1);
        const lnK = await scanOnce(model, jumps, gaps);
        expect(lnK).toHaveLength(gaps.length);
        expect(
          worstExcess(
            lnK,
            gaps.map((gap) => truth.lnK[gap]),
            ...TOLERANCE,
          ),
        ).toBeLessThan(1);
        expect(
          excess(await evidenceOnce(model, jumps), truth.lnEvidence, ...TOLERANCE),
        ).toBeLessThan(1);
      },
    ),
    { seed: 6, numRuns: 60 },
  ));

test.each(['fast', 'plain'])(
  'the mirrored %s engine finds a fall in f, and gives it its own sign',
  async (engine) => {
    const grid = {
      fMin: -3e-8,
      fStep: 1e-9,
      fCount: 38,
      fdotMin: -4e-15,
      fdotStep: 2e-15,
      fdotCount: 7,
    };
    const gaps = Array.from({ length: 16 }, (_, n) => {
      const seconds = 86400 * (1 + 0.1 * Math.sin(n));
      return { seconds, secularTurns: n >= 9 ? 2e-8 * seconds : 0, varianceSeconds2: 1e-10 };
    });
    const model = { grid, sigma: 1e-18, frequencyHz: 11, gaps };
    const [upright, mirrored] = [
      await createEngine(model, { engine }),
      await createEngine({ ...model, mirrored: true }, { engine }),
    ];
    const [plain, seen] = [await upright.scan([]), await mirrored.scan([])];
    // With no jump the two are the same model.
    expect(excess(seen.lnEvidence, plain.lnEvidence, ...TOLERANCE)).toBeLessThan(1);
    expect(argMax(seen.lnK)).toBe(9);
    expect(seen.lnK[9]).toBeGreaterThan(plain.lnK[9] + 50);

    const inNanohertz = (values) => [values[3], values[13]].map((f) => Math.round(f * 1e9) + 0);
    expect(inNanohertz(trackOf(grid, await mirrored.marginals([9])).fMode)).toEqual([0, -20]);
    expect(inNanohertz(pathOf(grid, mirrored.viterbi([9])).f)).toEqual([0, -20]);
    expect(argMax(await mirrored.joint([9], 13)) % grid.fCount).toBe(10);
  },
);
