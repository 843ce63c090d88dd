import { expect, test } from 'vitest';
import { intervalOf } from '#shared/base/interval';
import { mean, tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { posteriorOf } from '#shared/measure/posterior';
import { powerLawSeconds } from '#shared/simulate/draw-noise';
import { Fit } from '#shared/solution/fit';
import { recoveryRoom } from '#shared/solution/gaps';
import { redNoiseOf } from '#shared/solution/red-noise';
import { step, velaLike } from '../support/population';
import { displaced, solved, whiteMember } from '../support/solved';

test('a recovery that the data cannot resolve is allowed for, at any decay time', async () => {
  const { fit, solution } = await solved(whiteMember(1), [step(55020.5, 1e-7)]);
  const { resolved, open } = posteriorOf(fit, 21, true);
  const tausOf = (draws) =>
    draws.flatMap(({ glitch }) => glitch.recoveries.map(({ tauDays }) => tauDays));
  expect(tausOf(resolved)).toEqual([]);
  // The prior is log-uniform, and these data rule out no part of it.
  const [least, most] = recoveryRoom(solution, 21).tauDays;
  const slow = mean(tausOf(open).map((days) => Number(days > Math.sqrt(least * most))));
  expect(slow).toBeGreaterThan(0.25);
  expect(slow).toBeLessThan(0.75);
  expect(tausOf(posteriorOf(fit, 21, false).open)).toEqual([]);
});

test.each([
  [-9.3, 4],
  [-9.3, 6],
])("the red noise's posterior centres on log10 A = %d and β = %d", async (log10A, beta) => {
  const errors = await Promise.all(
    tabulate(6, async (seed) => {
      const member = whiteMember(
        seed,
        tabulate(200, (i) => 55000 + 5 * i + Math.sin(i * i)),
      );
      const seconds = member.mjds.map((mjd) => (mjd - 55000) * 86400);
      const red = powerLawSeconds(
        seconds,
        { log10A, beta, spanSeconds: 2000 * 86400 },
        seededRandom(50 + seed),
      );
      const { draws } = redNoiseOf(
        (await solved(displaced(member, (i) => member.f0 * red[i]))).fit,
      );
      const [amplitude, slope] = ['log10A', 'beta'].map((key) =>
        intervalOf(draws.map((draw) => draw[key])),
      );
      expect(slope.high - slope.low).toBeLessThan(4);
      return [amplitude.value - log10A, slope.value - beta];
    }),
  );
  // One fit is good to about 0.15 and 0.7, so these are three errors of the mean.
  expect(Math.abs(mean(errors.map(([amplitude]) => amplitude)))).toBeLessThan(0.18);
  expect(Math.abs(mean(errors.map(([, slope]) => slope)))).toBeLessThan(0.85);
});

test("the red noise's strength is the data's, even where the walks that whiten them are too strong", async () => {
  const { solution } = await solved(velaLike(1, 300));
  const log10AWith = (factor) => {
    const { f, fdot } = solution.noise.walks;
    const noise = { ...solution.noise, walks: { f: factor * f, fdot: factor * fdot } };
    // At a period of 100 days, where these data measure it whatever the slope.
    const { draws } = redNoiseOf(new Fit({ ...solution, noise }));
    return intervalOf(draws.map(({ log10A, beta }) => log10A - (beta / 2) * Math.log10(3.6525)))
      .value;
  };
  expect(Math.abs(log10AWith(4) - log10AWith(1))).toBeLessThan(Math.log10(2));
});
