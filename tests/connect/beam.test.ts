import { expect, test } from 'vitest';
import { mean, tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { ANY_STEPS, bestPath, SMALL_STEPS } from '#shared/connect/beam';
import { likeliestCounts } from '#shared/connect/passes';

const ERROR_TURNS = 1e-3;

/** The beam's path through daily phases, known only up to whole turns, and how far each count is out. */
function followed(count, slipDays, glitches = []) {
  const random = seededRandom(1);
  const days = tabulate(count, (i) => i + random.uniform(-slipDays, slipDays));
  const truth = days.map((day) =>
    glitches.reduce((turns, [epoch, hz, tauDays]) => {
      const since = Math.max(0, day - epoch);
      return turns + hz * 86400 * (tauDays ? -tauDays * Math.expm1(-since / tauDays) : since);
    }, ERROR_TURNS * random.normal()),
  );
  const turns = truth.map((value) => value - Math.round(value));
  const errorTurns = days.map(() => ERROR_TURNS);
  const series = { days, turns, errorTurns, frequencyHz: 11, fdotHzPerSecond: -1e-11 };
  const path = likeliestCounts(series, 0);
  const scores = () =>
    [SMALL_STEPS, ANY_STEPS]
      .map((effort) => bestPath(series, effort).map(({ score }) => score))
      .sort((a, b) => b.at(-1) - a.at(-1))[0];
  return { path, scores, misses: path.map((one, i) => one.count - Math.round(truth[i])) };
}

test('in white noise each ToA earns what its error says', () => {
  const scores = followed(300, 0.3).scores();
  const gains = scores.slice(50).map((score, k) => score - scores[49 + k]);
  // The mean log density of a normal variable. The prediction's own error costs a little more.
  const best = -Math.log(2 * Math.PI * Math.E * ERROR_TURNS ** 2) / 2;
  expect(Math.abs(mean(gains) - best)).toBeLessThan(0.15);
});

test('a late glitch is not left at a small alias that fits only with more noise', () => {
  // Nine turns a day more, on a schedule that slips by minutes.
  const { misses } = followed(90, 0.003, [[78.5, 9.2 / 86400]]);
  expect(new Set(misses.slice(79)).size).toBe(1);
});

test('the work spent on one giant glitch is not held against the next', () => {
  const glitches = tabulate(50, (n) => [19.5 + 20 * n, 8e-4]);
  const { path } = followed(1020, 0.3, glitches);
  expect([...path.keys()].filter((i) => path[i].outcome !== 'tracked')).toEqual(
    tabulate(51, (n) => 20 * n),
  );
});

test('a glitch that recovers surprises the beam less than one that goes on rising', () => {
  const score = (decayingHz) =>
    followed(60, 0.3, [
      [30.5, 2e-5],
      [30.5, decayingHz, 25],
    ])
      .scores()
      .at(-1);
  for (const hz of [1e-6, 5e-6]) expect(score(hz) - score(-hz)).toBeGreaterThan(0.5);
});
