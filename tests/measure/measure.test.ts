// What is read from the solution for one glitch, against what was simulated.

import { beforeAll, describe, expect, test } from 'vitest';
import { mean, tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { residualsAt } from '#shared/measure/residuals';
import { timingFit } from '#shared/measure/timing-fit';
import { step, trueTurns } from '../support/population';
import { measured, recovering, solved, toasAfter, whiteMember } from '../support/solved';

const width = ({ low, high }) => high - low;
/** Twice the half-width of a 90% interval is 3.3σ. */
const expectHolds = (interval, truth) =>
  expect(Math.abs(interval.value - truth)).toBeLessThan(width(interval));
const rms = (values) => Math.sqrt(mean(values.map((value) => value ** 2)));

describe.each([1, -1])('a glitch with a recovery of sign %i', (sign) => {
  const member = whiteMember(1, 80);
  const [mjd, lastingHz, deltaFdotp, decayHz, tauDays] = [55025.45, 4e-6, -8e-14, sign * 8e-7, 8];
  const truths = [step(mjd, lastingHz, { deltaFdotp, deltaFd: decayHz, tauDays })];
  let measurement;
  beforeAll(async () => ([measurement] = await measured(member, truths)));

  test('has every size, in intervals that are narrow', () => {
    const { timing } = measurement;
    for (const [interval, truth, share] of [
      [timing.deltaF, lastingHz + decayHz, 0.03],
      [timing.deltaFp, lastingHz, 0.03],
      [timing.deltaFdotp, deltaFdotp, 0.6],
      [timing.recovery.deltaF, decayHz, 0.15],
      [timing.recovery.tauDays, tauDays, 0.2],
      [timing.deltaFdot, deltaFdotp - decayHz / (tauDays * 86400), 0.3],
      [timing.q, decayHz / (lastingHz + decayHz), 0.15],
      [timing.efac, 1, 0.5],
    ]) {
      expectHolds(interval, truth);
      expect(width(interval)).toBeLessThan(share * Math.abs(truth));
    }
    expect(timing.recoveries).toEqual([timing.recovery]);
    expect(timing.recoveryLnB).toBeGreaterThan(10);
    expect(measurement.warnings).toEqual([]);
  });

  test('has a track fit that agrees, with intervals about its values', () => {
    const { deltaF, deltaFp, recovery } = measurement.track;
    for (const [{ low, value, high }, truth, share] of [
      [deltaF, lastingHz + decayHz, 0.03],
      [deltaFp, lastingHz, 0.03],
      [recovery.deltaF, decayHz, 0.2],
      [recovery.tauDays, tauDays, 0.25],
    ]) {
      expect(Math.abs(value / truth - 1)).toBeLessThan(share);
      expect([low < value, value < high]).toEqual([true, true]);
    }
  });

  test('has an EFAC as uncertain as seventy values leave it', () => {
    const { efac } = measurement.timing;
    expect(width(efac) / efac.value / ((2 * 1.645) / Math.sqrt(2 * 70))).toBeCloseTo(1, 0.4);
  });

  test('has its epoch, and the spin just before it', () => {
    const { epochMjd, epochInterval, frequencyHz, fdotHzPerSecond } = measurement;
    expectHolds({ ...epochInterval, value: epochMjd }, mjd);
    expect(width(epochInterval)).toBeLessThan(0.1);
    expect(measurement.continuousEpochs).toEqual({
      fromMjd: expect.closeTo(mjd, 1),
      toMjd: expect.closeTo(mjd, 1),
      count: 1,
    });
    expect(frequencyHz).toBeCloseTo(member.f0 + member.f1 * (epochMjd - 55000) * 86400, 8);
    expect(fdotHzPerSecond / member.f1).toBeCloseTo(1, 2.7);
  });

  test('has residuals in which a pulse that comes late is positive', () => {
    const { mjds, beforeSeconds, afterSeconds, whitenedSeconds } = measurement.timing.residuals;
    const late = member.noiseTurns.map((turns) => -turns / member.f0);
    // The fit takes up some ten of the eighty values.
    for (const seconds of [afterSeconds, whitenedSeconds]) {
      expect(rms(seconds.map((value, i) => value - late[i]))).toBeLessThan(0.6 * rms(late));
    }
    const early = mjds.map((day) => trueTurns(truths, day) / member.f0);
    expect(rms(beforeSeconds.map((value, i) => value + early[i]))).toBeLessThan(0.02 * rms(early));
  });
});

test('two recoveries are listed fastest first, and the headline one is the larger', async () => {
  const [{ timing }] = await measured(
    whiteMember(2, 130),
    recovering(55020.5, 2e-6, [
      [2e-7, 3],
      [5e-7, 25],
    ]),
  );
  expect(timing.recoveries).toHaveLength(2);
  timing.recoveries.forEach(({ tauDays }, k) => expectHolds(tauDays, [3, 25][k]));
  expect(timing.recovery).toEqual(timing.recoveries[1]);
  expectHolds(timing.deltaF, 2.7e-6);
});

test("the epoch's 90% interval holds the truth, and is narrower than a gap where the phase tells", async () => {
  const random = seededRandom(1);
  const truths = tabulate(10, (n) => step(random.uniform(55015, 55025), n % 2 ? 5e-7 : 8e-8));
  const intervals = await Promise.all(
    truths.map(async (truth, seed) => {
      const { fit, solution } = await solved(whiteMember(seed, 40), [truth]);
      const places = [...solution.observations.keys()];
      return timingFit(fit, toasAfter(solution)[0], places, { redNoise: false }).epochInterval;
    }),
  );
  // At 90%, fewer than 7 of 10 would happen once in 78 runs.
  const held = intervals.filter(({ low, high }, n) => low < truths[n].mjd && truths[n].mjd < high);
  expect(held.length).toBeGreaterThanOrEqual(7);
  expect(mean(intervals.filter((_, n) => n % 2).map(width))).toBeLessThan(0.2);
});

test('a schedule that slips by seconds leaves aliases a turn a day apart, the likeliest first', async () => {
  const random = seededRandom(1);
  const member = whiteMember(
    4,
    tabulate(30, (i) => 55000 + i + 3e-4 * random.normal()),
  );
  const [{ timing, aliases }] = await measured(member, [step(55020.5, 3e-7)]);
  expect(timing.deltaF.value / 3e-7).toBeCloseTo(1, 1);
  // Each further turn a day makes the slips show more.
  const turnsPerDay = aliases.map(({ deltaF }) => (deltaF - timing.deltaF.value) * 86400);
  expect(turnsPerDay.slice(0, 3)).toEqual([1, 2, 3].map((turns) => expect.closeTo(turns, 2)));
});

test('a pinned epoch is the one that is reported', async () => {
  const pins = { glitches: [{ mjd: 55020.4 }] };
  const [{ epochMjd, epochInterval }] = await measured(whiteMember(3, 40), [step(55020.6, 3e-7)], {
    pins,
  });
  expect([epochMjd, epochInterval.low, epochInterval.high]).toEqual(
    tabulate(3, () => expect.closeTo(55020.4, 5)),
  );
});

test('where there is no recovery, the Bayes factor for one is below one', async () => {
  for (const seed of [1, 2, 3]) {
    const { fit, solution } = await solved(whiteMember(seed), [step(55020.5, 1e-6)]);
    const { timing } = timingFit(fit, 21, [...solution.observations.keys()], { redNoise: false });
    expect(timing.recoveryLnB).toBeLessThan(0);
  }
});

test('the intervals allow for a recovery that is too weak to be reported', async () => {
  const { fit, solution } = await solved(whiteMember(1), [step(55020.5, 1e-6)]);
  const [open, closed] = [{}, { recovery: false }].map(
    (options) =>
      timingFit(fit, 21, [...solution.observations.keys()], { redNoise: false, ...options }).timing,
  );
  expect(open.recoveries).toEqual([]);
  expect([width(closed.q), width(open.q) > 0]).toEqual([0, true]);
  expect(width(open.deltaF)).toBeGreaterThan(width(closed.deltaF));
});

test('sections of one fit each get the residuals of their own observations', async () => {
  const { fit, solution } = await solved(whiteMember(1));
  for (const first of [0, 20, 0]) {
    const places = tabulate(30, (k) => first + k);
    expect(residualsAt(fit, places).residuals.mjds).toEqual(
      places.map((i) => solution.observations[i].mjd),
    );
  }
});
