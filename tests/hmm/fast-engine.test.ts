import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lnEmission } from '#shared/hmm/emission';
import { FastEngine } from '#shared/hmm/fast/fast-engine';
import { boundaryState, Kernel, paddedWidth } from '#shared/hmm/fast/kernel';
import { lnCommonRatio } from '#shared/hmm/fast/rejoin';
import { runHelperTask } from '#shared/hmm/fast/tasks';
import { stateCount } from '#shared/hmm/model';
import { PlainEngine } from '#shared/hmm/plain/plain-engine';
import { Transitions } from '#shared/hmm/plain/transitions';
import { viterbiPath } from '#shared/hmm/viterbi';
import { halfWidth } from '#shared/hmm/wander';
import { arbitraryModel, arbitraryProblem, excess, worstExcess } from '../support/models';

// The command line's contract for the fast engine's ln K.
const TOLERANCE = [0.01, 1e-4] as const;
const RUNS = Number(process.env.PROPERTY_RUNS ?? 150);
const SEED = Number(process.env.PROPERTY_SEED ?? 2023);

async function expectAgreement(model, jumps) {
  const [plain, fast] = [new PlainEngine(model), await FastEngine.create(model)];
  const [truth, scan] = [await plain.scan(jumps), await fast.scan(jumps)];
  expect(excess(scan.lnEvidence, truth.lnEvidence, ...TOLERANCE)).toBeLessThan(1);
  expect(worstExcess(scan.lnK, truth.lnK, ...TOLERANCE)).toBeLessThan(1);
  const [marginals, trueMarginals] = [await fast.marginals(jumps), await plain.marginals(jumps)];
  expect(worstExcess(marginals.lnF, trueMarginals.lnF, ...TOLERANCE)).toBeLessThan(1);
  expect(worstExcess(marginals.lnFdot, trueMarginals.lnFdot, ...TOLERANCE)).toBeLessThan(1);
  return truth;
}

/** Daily ToAs with a step in f halfway, on a grid of this shape. */
function steppedModel(
  grid,
  { gapSeconds = 86400, stepHz = 2e-8, sigma = 1e-18, gapCount = 12, error = 3e-5 } = {},
) {
  const gaps = Array.from({ length: gapCount }, (_, n) => {
    const seconds = gapSeconds * (1 + 0.1 * Math.sin(n));
    const turns = n >= gapCount / 2 ? -stepHz * seconds : 0;
    return { seconds, secularTurns: turns - Math.round(turns), varianceSeconds2: 2 * error ** 2 };
  });
  const fdotMin = (-grid.fdotStep * (grid.fdotCount - 1)) / 2;
  return { grid: { fMin: -5 * grid.fStep, fdotMin, ...grid }, sigma, frequencyHz: 11, gaps };
}
const GRID = { fStep: 1e-9, fCount: 37, fdotStep: 4e-15, fdotCount: 7 };

describe('the fast engine agrees with the plain one', () => {
  test('on random grids, σ, gaps and glitch sizes', () =>
    fc.assert(
      fc.asyncProperty(
        arbitraryProblem({ rows: 13, columns: 70, gaps: 14 }),
        async ({ model, jumps }) => {
          await expectAgreement(model, jumps);
        },
      ),
      { seed: SEED, numRuns: RUNS },
    ));

  test("in each step of Viterbi's pass, for every state", () =>
    fc.assert(
      fc.asyncProperty(arbitraryModel({ rows: 13, columns: 70, gaps: 8 }), async (model) => {
        const kernel = await Kernel.create(model);
        const belowPeak = (values, peak = Math.max(...values)) => values.map((x) => x - peak);
        let [fast, plain] = [Float32Array, Float64Array].map(
          (Of) => new Of(stateCount(model.grid)),
        );
        model.gaps.forEach((gap, n) => {
          const lnE = lnEmission(model, gap);
          plain = new Transitions(model, gap).wanderBest(plain).map((x, state) => x + lnE[state]);
          fast = kernel.bestStep(fast, n, n);
          const unreached = fast.map((x) => (x < -1e29 ? -Infinity : x));
          expect(worstExcess(unreached, belowPeak(plain), ...TOLERANCE)).toBeLessThan(1);
        });
      }),
      { seed: SEED, numRuns: RUNS },
    ));

  test.each([
    ['one row', steppedModel({ ...GRID, fdotCount: 1 })],
    ['one column', steppedModel({ ...GRID, fCount: 1 })],
    ...[2, 15, 16, 17, 33].map((fCount) => [
      `${fCount} columns`,
      steppedModel({ ...GRID, fCount }),
    ]),
    ['drifts longer than the grid', steppedModel({ ...GRID, fdotStep: 6e-13 }, { sigma: 2e-15 })],
    [
      'whole blocks that the drift leaves empty, gap after gap',
      steppedModel({ ...GRID, fCount: 700, fdotMin: 5e-13 }, { sigma: 5e-17 }),
    ],
    ['a kernel as wide as the grid', steppedModel(GRID, { sigma: 1e-15 })],
    ['ToAs seconds apart', steppedModel(GRID, { gapSeconds: 3 })],
    ['ToAs microseconds apart', steppedModel(GRID, { gapSeconds: 2e-6 })],
    ['an anti-glitch', steppedModel({ ...GRID, fMin: -3e-8 }, { stepHz: -2e-8, error: 3e-6 })],
  ])('with %s', async (_, model) => {
    await expectAgreement(model, []);
    await expectAgreement(model, [6]);
  });

  test.each([9, 41])(
    'where the wander is a few columns wide, and %i rows are up to thousands of nats apart',
    async (fdotCount) => {
      const sigma = 1e-17;
      const grid = { fStep: sigma * 2e7, fCount: 150, fdotStep: sigma * 125, fdotCount };
      const model = steppedModel(grid, { sigma, stepHz: 4e-9, error: 3e-7 });
      expect(halfWidth(model, model.gaps[0])).toBe(2);
      await expectAgreement(model, []);
      await expectAgreement(model, [6]);
    },
  );

  test.each([
    ['flat', 3e-3],
    ['so steep that the rows mix', 3e-7],
  ])('where f walks over tens of columns, on a posterior that is %s', async (_, error) => {
    const grid = { fStep: 1e-9, fCount: 150, fdotStep: 3e-14, fdotCount: 9 };
    const model = { ...steppedModel(grid, { sigma: 2e-11, stepHz: 1e-7, error }), walk: 'f' };
    expect(halfWidth(model, model.gaps[0])).toBe(20);
    await expectAgreement(model, []);
    await expectAgreement(model, [6]);
  });

  test('where the only way on is 1e8 nats down, so that rounding exceeds the cut on small terms', async () => {
    const model = steppedModel({
      fStep: 1e-7,
      fCount: 1,
      fdotMin: -9e-12,
      fdotStep: 1e-12,
      fdotCount: 11,
    });
    const gaps = [60_000, 1, 30_000, 30_000].map((seconds, n) => ({ ...model.gaps[n], seconds }));
    await expectAgreement({ ...model, sigma: 6e-16, gaps }, []);
  });

  test('where ln K is over 1e5, far past the range of plain probabilities', async () => {
    const grid = { fStep: 1e-8, fCount: 250, fdotStep: 1e-15, fdotCount: 5 };
    const { lnK } = await expectAgreement(steppedModel(grid, { stepHz: 2e-6, gapCount: 40 }), []);
    expect(Math.max(...lnK)).toBeGreaterThan(1e5);
  });
});

const jumpSets = (model) => [[], [1], [1, model.gaps.length - 2], [model.gaps.length - 2], []];

describe('after a change of the jumps', () => {
  // Each pass may rejoin with an error of 1e-4, and ln K takes both.
  const REJOINED = [2e-4, 1e-6] as const;
  const forgetful = steppedModel(GRID, { gapCount: 400, sigma: 2e-17, stepHz: 0 });

  async function expectAsFresh(engine, jumps) {
    const fresh = await FastEngine.create(engine.model);
    const [scan, truth] = [await engine.scan(jumps), await fresh.scan(jumps)];
    expect(excess(scan.lnEvidence, truth.lnEvidence, ...REJOINED)).toBeLessThan(1);
    expect(worstExcess(scan.lnK, truth.lnK, ...REJOINED)).toBeLessThan(1);
    const [{ lnF }, trueMarginals] = [await engine.marginals(jumps), await fresh.marginals(jumps)];
    expect(worstExcess(lnF, trueMarginals.lnF, ...REJOINED)).toBeLessThan(1);
  }

  test('an engine gives what a fresh one does', () =>
    fc.assert(
      fc.asyncProperty(arbitraryModel({ rows: 5, columns: 40, gaps: 40 }), async (model) => {
        const reused = await FastEngine.create(model);
        for (const jumps of jumpSets(model)) await expectAsFresh(reused, jumps);
      }),
      { seed: SEED, numRuns: RUNS / 5 },
    ));

  test('a pass stops once it has forgotten the change', async () => {
    const engine = await FastEngine.create(forgetful);
    await engine.scan([]);
    let reached = 0;
    await engine.scan([20], (fraction) => (reached = fraction));
    expect(reached).toBeLessThan(0.6);
    await expectAsFresh(engine, [20]);
  });

  test.each([undefined, 0])(
    'a pass goes on to the last of several changes, with a budget for profiles of %s',
    async (profileBudgetBytes) => {
      const engine = await FastEngine.create(forgetful, { profileBudgetBytes });
      for (const jumps of [[], [20, 380], [20, 200, 380], [200]]) {
        await expectAsFresh(engine, jumps);
      }
    },
  );

  test('a scan that was cancelled leaves nothing stale', async () => {
    const engine = await FastEngine.create(forgetful);
    await engine.scan([]);
    const cancel = () => {
      throw new Error('cancelled');
    };
    await expect(engine.scan([380], cancel)).rejects.toThrow('cancelled');
    await expectAsFresh(engine, [20, 380]);
  });

  test('a state that differs only far below its peak is not the old one', () => {
    const grid = forgetful.grid;
    const [former, state] = [0, 1].map(() => boundaryState(grid, 'forward'));
    former.values[3] = state.values[3] = -5000;
    state.lnScale += 7;
    expect(lnCommonRatio(grid, state, former)).toBeCloseTo(7, 12);
    state.values[3 + paddedWidth(grid)] = 1.001;
    expect(lnCommonRatio(grid, state, former)).toBeNull();
  });
});

describe('the way in which the work is done changes no bit of the answer', () => {
  test('keeping no profiles', () =>
    fc.assert(
      fc.asyncProperty(arbitraryModel({ rows: 5, columns: 40, gaps: 40 }), async (model) => {
        for (const jumps of jumpSets(model)) {
          const frugal = await FastEngine.create(model, { profileBudgetBytes: 0 });
          expect(await frugal.scan(jumps)).toEqual(
            await (await FastEngine.create(model)).scan(jumps),
          );
        }
      }),
      { seed: SEED, numRuns: RUNS / 5 },
    ));

  test("Viterbi's pass in one run or in many", () =>
    fc.assert(
      fc.asyncProperty(arbitraryModel({ rows: 5, columns: 40, gaps: 40 }), async (model) => {
        const kernel = await Kernel.create(model);
        const step = kernel.bestStep;
        expect(viterbiPath(model, [1], step, undefined, 0)).toEqual(viterbiPath(model, [1], step));
      }),
      { seed: SEED, numRuns: RUNS / 5 },
    ));

  test.each([1, 3])('sharing it with %i helpers', async (count) => {
    const model = steppedModel({ ...GRID, fCount: 2700, fdotCount: 15 }, { gapCount: 150 });
    const kinds = new Set();
    const helper = (...message) => {
      kinds.add(message[1].kind);
      return runHelperTask(...structuredClone(message));
    };
    const helpers = new Array(count).fill(helper);
    const shared = await FastEngine.create(model, { helpers, profileBudgetBytes: 0 });
    const alone = await FastEngine.create(model);
    expect(await shared.scan([25])).toEqual(await alone.scan([25]));
    expect(await shared.marginals([25])).toEqual(await alone.marginals([25]));
    const pair = await FastEngine.create(model, { helpers });
    await pair.scan([25]);
    expect(await pair.scan([25, 75])).toEqual(await alone.scan([25, 75]));
    expect([...kinds].sort()).toEqual(['marginals', 'scan', 'sweep']);
  });
});

describe.each([
  ['plain', async (model) => new PlainEngine(model)],
  ['fast', (model) => FastEngine.create(model)],
])('the %s engine', (_, create) => {
  test('refuses a grid too large for memory, with its size and what to change', async () => {
    const model = steppedModel({ ...GRID, fCount: 5e7, fdotCount: 101 });
    await expect(create(model)).rejects.toThrow(
      /50,000,000 frequencies × 101 .* GB .* larger steps/,
    );
  });

  test('says so when every path drifts off the grid', async () => {
    const engine = await create(steppedModel({ ...GRID, fdotMin: 1e-11 }));
    await expect(engine.scan([])).rejects.toThrow(/every path drifts off the grid/);
  });
});
