import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ON_THIS_THREAD } from '#shared/analysis/analyse';
import { cadenceLimits, experimentAt } from '#shared/limits/cadences';
import { DEFAULT_DESIGN, nextSizes, sigmoidOf, withOutcomes } from '#shared/limits/design';
import { falseAlarmOf, falseAlarmText, quietExperiment } from '#shared/limits/false-alarm';
import { holding } from '#shared/limits/holding';
import { detections, glitchTrial, type Experiment } from '#shared/limits/injection';
import { experimentFor, limitOf, type SectionLimit } from '#shared/limits/limit';
import { DEFAULT_LIMIT_OPTIONS, limitsFor, redNoiseFor } from '#shared/limits/limits';
import { rateInterval, type CurvePoint } from '#shared/limits/sigmoid';
import { planSections } from '#shared/analysis/plan';
import type { SectionPlan } from '#shared/detect/sections/section-plan';
import { mean, tabulate } from '#shared/base/numbers';
import { seededRandom, type Random } from '#shared/base/random';
import { wanderTurns } from '#shared/fit/state';
import { fAt, fdotAt } from '#shared/hmm/model';
import { loadCase } from '../support/cases';
import { describeWithShared } from '../support/needs';
import { loadSet } from '../support/pulsars';

const searched = async (plan: SectionPlan) => ({
  plan,
  result: (await ON_THIS_THREAD.search([plan]))[0],
});
const velaQuiet = async () => searched((await loadCase('vela-quiet', false)).plan);

const hzOf = ({ deltaF90 }: Pick<SectionLimit, 'deltaF90'>) => deltaF90?.value ?? NaN;
const lastStep = (values: number[]) => values[values.length - 1] - values[values.length - 2];

async function rateAt(experiment: Experiment, deltaF: number, trials: number) {
  const sizes = tabulate(trials, () => deltaF);
  return mean((await detections({ experiment, firstTrial: 0, sizes })).map(Number));
}

describe('the fitted curve', () => {
  /** Runs the adaptive design against a detector whose Δf90 is 1e-8 Hz, from a poor guess. */
  function fitted(isDetected: (lnExcess: number, random: Random) => boolean, seed: number) {
    const random = seededRandom(seed);
    const design = { ...DEFAULT_DESIGN, trials: 192 };
    const bounds = { guessHz: 1e-8 * Math.exp(random.uniform(-2, 2)), mostHz: 1e-5 };
    let curve: CurvePoint[] = [];
    for (let sizes; (sizes = nextSizes(curve, design, bounds)).length > 0;) {
      const outcomes = sizes.map((deltaF) => isDetected(Math.log(deltaF / 1e-8), random));
      curve = withOutcomes(curve, sizes, outcomes);
    }
    return sigmoidOf(curve, design).limit;
  }

  test.each([
    [
      'logistic',
      (x: number, random: Random) => random.uniform(0, 1) < 1 / (1 + Math.exp(-x / 0.15) / 9),
    ],
    ['Gaussian', (x: number, random: Random) => random.normal() < 1.2816 + x / 0.4],
  ])("has an interval that holds a %s curve's limit nine times in ten", (_, isDetected) => {
    const limits = tabulate(60, (seed) => fitted(isDetected, seed));
    const held = limits.filter(({ low, high }) => low <= 1e-8 && 1e-8 <= high).length;
    // 54 are expected, with a standard deviation of 2.3.
    expect(held).toBeGreaterThanOrEqual(48);
    expect(held).toBeLessThan(60);
    expect(Math.abs(mean(limits.map(({ value }) => Math.log(value / 1e-8))))).toBeLessThan(0.04);
  });

  test('gives no limit, or a warning, where the sizes tried do not show one', () => {
    const grid = { fMin: 0, fStep: 1, fCount: 1, fdotMin: 0, fdotStep: 1, fdotCount: 1 };
    const gaps = [{ seconds: 86400, secularTurns: 0, varianceSeconds2: 1 }];
    const section = { mjds: [0, 1], model: { grid, sigma: 1, frequencyHz: 1, gaps } };
    const limitWith = (...detected: number[]) =>
      limitOf(
        section,
        detected.map((count, i) => ({ deltaF: 1e-8 * 2 ** i, trials: 100, detected: count })),
        { ...DEFAULT_DESIGN, sizes: [] },
      );
    expect(limitWith(0, 0, 3)).toMatchObject({
      deltaF90: null,
      warnings: [expect.stringMatching(/no limit/)],
    });
    expect(limitWith(100, 100, 100).warnings).toEqual([expect.stringMatching(/extrapolation/)]);
    expect(limitWith(0, 50, 100, 100, 100, 100, 75).warnings).toEqual([
      expect.stringMatching(/75 of 100/),
    ]);
    expect(limitWith(0, 50, 98, 100).warnings).toEqual([]);
  });
});

test("a rate's interval is Clopper and Pearson's", () => {
  expect(rateInterval(0, 200)).toEqual([0, expect.closeTo(1 - 0.05 ** (1 / 200), 9)]);
  expect(rateInterval(10, 10)).toEqual([expect.closeTo(0.05 ** 0.1, 9), 1]);
  expect(rateInterval(5, 10)).toEqual([expect.closeTo(0.2224, 4), expect.closeTo(0.7776, 4)]);
});

test('a false-alarm probability is never said to be zero', () => {
  const peaks = tabulate(200, (i) => i);
  expect(falseAlarmText(falseAlarmOf(peaks, 193))).toBe('3.5%');
  expect(falseAlarmOf(peaks, 200)).toMatchObject({ exceeded: 0, probability: null });
  expect(falseAlarmText(falseAlarmOf(peaks, 200))).toBe('under 1 in 200');
});

test("red noise is the par file's if it has any, and is otherwise fitted", () => {
  const fromPar = { log10A: -10, beta: 5 };
  expect(redNoiseFor('auto', fromPar, 2)).toEqual({ ...fromPar, spanSeconds: 172_800 });
  expect([redNoiseFor('auto', null, 2), redNoiseFor('fitted', fromPar, 2)]).toEqual([
    'fitted',
    'fitted',
  ]);
  expect(() => redNoiseFor('par', null, 2)).toThrow(/no TNRedAmp/);
});

test('a grid moves and grows to hold a track, and keeps an odd number of rows', () => {
  const grid = { fMin: -50, fStep: 1, fCount: 100, fdotMin: -10, fdotStep: 1, fdotCount: 21 };
  const range = (most: number) =>
    fc.tuple(
      fc.double({ min: -most, max: 0, noNaN: true }),
      fc.double({ min: 0, max: most, noNaN: true }),
    );
  fc.assert(
    fc.property(range(500), range(35), (fHz, fdot) => {
      const held = holding(grid, { fHz, fdot }, 5);
      expect(held.fMin).toBeLessThanOrEqual(fHz[0] - 5 + 1e-9);
      expect(fAt(held, held.fCount - 1)).toBeGreaterThanOrEqual(fHz[1] + 5 - 1e-9);
      expect(held.fdotMin).toBeLessThan(fdot[0]);
      expect(fdotAt(held, held.fdotCount - 1)).toBeGreaterThan(fdot[1]);
      expect(held.fCount).toBeLessThanOrEqual(Math.max(100, fHz[1] - fHz[0] + 14));
      expect(held.fdotCount % 2).toBe(1);
    }),
    { seed: 1 },
  );
});

describeWithShared('injections', () => {
  test("on vela-quiet are detected as often as an independent implementation's", async () => {
    const { plan, result } = await velaQuiet();
    const experiment = experimentFor(plan, result, { seed: 1 });
    const [theirTrials, ourTrials] = [200, 400];
    for (const [deltaF, theirs] of [
      [1e-8, 0.025],
      [1.4e-8, 0.19],
      [2e-8, 0.81],
      [2.8e-8, 1],
    ]) {
      const ours = await rateAt(experiment, deltaF, ourTrials);
      const pooled = (theirs * theirTrials + ours * ourTrials) / (theirTrials + ourTrials);
      const error = Math.sqrt(pooled * (1 - pooled) * (1 / theirTrials + 1 / ourTrials));
      expect(Math.abs(ours - theirs), `${deltaF} Hz`).toBeLessThanOrEqual(2.5 * error);
    }
  });

  test('at a reported Δf90 are detected 85% to 95% of the time', async () => {
    const { plan, result } = await velaQuiet();
    const [limit] = await limitsFor([plan], [result], DEFAULT_LIMIT_OPTIONS);
    expect(hzOf(limit) / 2.2e-8).toBeCloseTo(1, 1);
    const fresh = await rateAt(experimentFor(plan, result, { seed: 2 }), hzOf(limit), 1000);
    expect(fresh).toBeGreaterThan(0.85);
    expect(fresh).toBeLessThan(0.95);
  });

  test('have the step in f, the step in ḟ and the recovery that were asked for', async () => {
    const { plan, result } = await velaQuiet();
    const shape = { deltaFdot: -1e-15, recovery: { fraction: 0.4, tauDays: 20 } };
    const { quiet, glitch } = glitchTrial(
      experimentFor(plan, result, { seed: 3, ...shape }),
      0,
      1e-7,
    );
    const bare = glitchTrial(experimentFor(plan, result, { seed: 3 }), 0, 1).glitch;
    // A bare step of 1 Hz gives the seconds since the epoch.
    const expected = bare.turns.map(
      (t) => 6e-8 * t - 0.5e-15 * t * t + 4e-8 * 1_728_000 * (1 - Math.exp(-t / 1_728_000)),
    );
    expect(glitch.turns).toEqual(expected.map((turns) => expect.closeTo(turns, 10)));
    expect(bare.turns.findIndex((t) => t > 0)).toBe(glitch.gap + 1);
    expect(lastStep(bare.turns)).toBeCloseTo(86400 * lastStep(quiet.days), 3);
  });

  test('are not lost off the edge of an automatic grid that was laid for another track', async () => {
    const setUp = { uncut: true, minToaGapDays: 8 };
    const [own] = planSections(await loadSet('synthetic/quiet'), [setUp]).sections;
    const { plan, result } = await searched(own);
    // As if the real track had lain wholly above zero.
    const model = { ...result.model, grid: { ...result.model.grid, fMin: 0 } };
    const experiment = { ...quietExperiment(plan, result), model };
    const undisturbed = await rateAt(quietExperiment(plan, result), 6e-9, 80);
    expect(await rateAt({ ...experiment, widens: false }, 6e-9, 80)).toBeLessThan(
      undisturbed - 0.1,
    );
    expect(await rateAt(experiment, 6e-9, 80)).toBeCloseTo(undisturbed, 1);
  });

  test("at other cadences keep the HMM's kind of walk, whichever the phases prefer", async () => {
    const setUp = { uncut: true, noise: 'f' as const, minToaGapDays: 8 };
    const [own] = planSections(await loadSet('synthetic/quiet'), [setUp]).sections;
    const { plan, result } = await searched(own);
    const { model, redNoise } = experimentAt(plan, result, { seed: 1 }, 9);
    expect([model.walk, redNoise]).toEqual(['f', plan.walks]);
    // Over a year, the solution's walk in ḟ outdoes its walk in f.
    const { f, fdot } = plan.walks;
    expect(wanderTurns({ f: 0, fdot }, 3e7)).toBeGreaterThan(wanderTurns({ f, fdot: 0 }, 3e7));
    // σ of the two kinds differ by about a million.
    expect(Math.abs(Math.log10(model.sigma / result.model.sigma))).toBeLessThan(1);
  });

  test("at a section's own cadence give about its own limit", async () => {
    const { plan, result } = await velaQuiet();
    const options = { ...DEFAULT_LIMIT_OPTIONS, redNoise: 'fitted' as const, trials: 256 };
    const [own] = await limitsFor([plan], [result], options);
    const [even] = await cadenceLimits(plan, result, options, [own.cadenceDays]);
    expect(even.toas).toBe(result.mjds.length);
    // Real ToAs come in clumps, with unequal errors.
    expect(Math.abs(Math.log(hzOf(even) / hzOf(own)))).toBeLessThan(0.4);
  });
});
