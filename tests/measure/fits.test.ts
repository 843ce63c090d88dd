import { describe, expect, test } from 'vitest';
import { powerLawSeconds } from '#shared/simulate/draw-noise';
import { analyse } from '#shared/analysis/analyse';
import { planSections } from '#shared/analysis/plan';
import { gridOver } from '#shared/detect/sections/typed-grid';
import { tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { searchBlind } from '../support/blind';
import { coverageTrial } from '../support/coverage';
import { describeWithShared } from '../support/needs';
import { SHARED } from '../support/paths';
import { loadMember, step, velaLike } from '../support/population';
import { loadSet, readJson } from '../support/pulsars';

const halfWidth = ({ low, high }) => (high - low) / 2;
const expectHolds = (interval, truth) =>
  expect(Math.abs(interval.value - truth)).toBeLessThan(2 * halfWidth(interval));

const trueDeltaF = ({ deltaFp, deltaFd }) => deltaFp + deltaFd;

describeWithShared("the paper's three glitches", () => {
  const byHand = {
    'vela-1991': [1e-7, 2e-10, 1e-18],
    'vela-1992': [4e-8, 1e-10, 1e-18],
    'vela-1999': [5e-7, 1e-9, 5e-17],
  };
  describe.each(['no set-up', 'a grid by hand'])('with %s', (how) => {
    test.each(Object.keys(byHand))('%s', async (name) => {
      const [truth] = readJson(SHARED, `data/synthetic/${name}.json`).glitches;
      const [mostHz, stepHz, sigma] = byHand[name];
      const fdotStep = 4e-6 * stepHz;
      const grid = gridOver([-mostHz, mostHz, stepHz], [-20 * fdotStep, 10 * fdotStep, fdotStep]);
      const setUp = how === 'no set-up' ? {} : { grid, sigma, minToaGapDays: 0 };
      const { standing } = await searchBlind(await loadSet(`synthetic/${name}`), setUp);
      expect(standing.map(({ status }) => status)).toEqual(['passed']);
      const { timing, track, continuousEpochs } = standing[0].measurement;
      expectHolds(timing.deltaF, trueDeltaF(truth));
      expectHolds(timing.deltaFdotp, truth.deltaFdotp);
      expect(Math.abs(track.deltaF.value / timing.deltaF.value - 1)).toBeLessThan(0.1);
      expect(Math.abs(continuousEpochs.fromMjd - truth.mjd)).toBeLessThan(1);
      expect(timing.recovery !== null).toBe(truth.tauDays !== null);
      if (truth.tauDays) {
        expect(Math.abs(timing.recovery.tauDays.value / truth.tauDays - 1)).toBeLessThan(0.25);
      }
    });
  });
});

describeWithShared('real glitches', () => {
  test("J1452-6036's size is the published one, and is set beside the par file's", async () => {
    const { standing } = await searchBlind(await loadSet('utmost/J1452-6036-extended'));
    const [{ timing, frequencyHz, parFile }] = standing.map(({ measurement }) => measurement);
    expect(Math.abs(timing.deltaF.value / frequencyHz / 270.6e-9 - 1)).toBeLessThan(0.01);
    expect(Math.abs(parFile.deltaF / timing.deltaF.value - 1)).toBeLessThan(0.01);
  });

  test.each([
    ['no set-up', {}],
    [
      'a grid that holds only the alias',
      { grid: gridOver([-3e-7, 9e-7, 2e-9], [-8e-14, 2e-14, 2e-15]), minToaGapDays: 0.5 },
    ],
  ])('J1709-4429 gives its size and its alias, with %s', async (_, setUp) => {
    const { standing } = await searchBlind(await loadSet('utmost/J1709-4429'), setUp);
    expect(standing).toHaveLength(1);
    const { timing, track, aliases, frequencyHz } = standing[0].measurement;
    // The aliases are peaks in γ_f too, and must not swell the track's errors.
    expect(Math.max(...track.track.errorHz.slice(-10))).toBeLessThan(1e-7);
    const sizes = [timing.deltaF.value, ...aliases.map(({ deltaF }) => deltaF)].map(
      (size) => size / frequencyHz,
    );
    for (const published of [2432.8e-9, 54.9e-9]) {
      expect(Math.min(...sizes.map((size) => Math.abs(size / published - 1)))).toBeLessThan(0.1);
    }
  });
});

test("the timing fit's 90% interval holds the truth about nine times in ten", async () => {
  const trials = [];
  for (let seed = 0; seed < 24; seed++) trials.push(await coverageTrial(seed));
  // At 90%, fewer than 18 of 24 would happen once in 130 runs.
  expect(trials.filter((trial) => trial?.timing).length).toBeGreaterThanOrEqual(18);
});

describe('the timing fit', () => {
  async function fitted(member, truths, options = {}) {
    const plan = planSections(await loadMember(member, truths), [{ uncut: true }]);
    const { candidates } = await analyse(plan, {
      treat: (all) => all.map(() => ({ fit: options })),
    });
    return candidates.flatMap(({ measurement }) => measurement ?? []);
  }

  test('measures two glitches in one section together', async () => {
    const truths = [step(55035.5, 8e-8, { deltaFdotp: -3e-15 }), step(55062.5, 3e-8)];
    const measurements = await fitted(velaLike(3), truths);
    expect(measurements).toHaveLength(2);
    measurements.forEach(({ timing }, i) => expectHolds(timing.deltaF, trueDeltaF(truths[i])));
  });

  test("recovers a power law's strength and slope, and predicts the rms that it leaves", async () => {
    const member = velaLike(4, 200);
    const random = seededRandom(5);
    const law = { log10A: -9, beta: 4, spanSeconds: 199 * 86400 };
    const red = powerLawSeconds(
      member.mjds.map((mjd) => (mjd - 55000) * 86400),
      law,
      random,
    );
    const noiseTurns = tabulate(
      200,
      (i) => member.f0 * red[i] + member.errorTurns[i] * random.normal(),
    );
    const [{ timing }] = await fitted({ ...member, noiseTurns }, [step(55100.5, 1e-6)]);
    expectHolds(timing.redNoise.log10A, law.log10A);
    expectHolds(timing.redNoise.beta, law.beta);
    expect(halfWidth(timing.redNoise.beta)).toBeLessThan(1.5);
    expectHolds(timing.efac, 1);
    // A steep spectrum's rms rests on its lowest harmonic or two.
    expect(Math.abs(Math.log(timing.rmsSeconds / timing.predictedRmsSeconds))).toBeLessThan(
      Math.log(3),
    );
  });

  test('does as its options say', async () => {
    const truths = [step(55050.5, 1e-7)];
    const [usual] = await fitted(velaLike(6), truths);
    const [chosen] = await fitted(velaLike(6), truths, {
      redNoise: false,
      recovery: true,
      secondDerivative: true,
      windowDays: 20,
    });
    expect([usual.timing.recovery, usual.timing.deltaFddotp, chosen.timing.redNoise]).toEqual([
      null,
      null,
      null,
    ]);
    expect(Object.keys(chosen.timing.samples)).toEqual([
      'deltaPhi',
      'deltaFp',
      'deltaFdotp',
      'deltaFddotp',
      'deltaFd',
      'tauDays',
      'efac',
    ]);
    const { mjds, modelHz } = chosen.track.track;
    expect(mjds.findLast((_, n) => modelHz[n] !== null) - chosen.epochMjd).toSatisfy(
      (days) => days > 18 && days <= 20,
    );
  });

  test('gives one epoch for each turn that a large glitch adds to its gap, and the true one among them', async () => {
    const truth = step(55050.6, 4e-5);
    const [{ continuousEpochs, aliases }] = await fitted(velaLike(7), [truth]);
    const { fromMjd, toMjd, count } = continuousEpochs;
    const spacingDays = 1 / (truth.deltaFp * 86400);
    expect((toMjd - fromMjd) / spacingDays).toBeCloseTo(count - 1, 1);
    const turns = (truth.mjd - fromMjd) / spacingDays;
    expect(turns - Math.round(turns)).toBeCloseTo(0, 1);
    // These ToAs slip by hours, so no other size fits.
    expect(aliases).toEqual([]);
  });
});
