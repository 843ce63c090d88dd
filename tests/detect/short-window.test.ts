import { describe, expect, test } from 'vitest';
import { bestCadence } from '#shared/detect/cadence';
import { defaultWindowDays, shortWindows } from '#shared/detect/short-window';
import { InputError } from '#shared/base/input-error';
import { argMax, mean, tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';

const frequencyHz = 11.2;

/** Daily ToAs about a wrong spin, with a glitch just after the ToA at MJD 50100. */
function observed(count: number, deltaF: number, deltaFdot: number) {
  const random = seededRandom(4);
  const mjds = tabulate(count, (day) => 50000 + day);
  const residualSeconds = mjds.map((mjd) => {
    const t = (mjd - 50100) * 86400;
    const turns = 1e-7 * t + 1e-14 * t * t + (t > 0 ? deltaF * t + (deltaFdot * t * t) / 2 : 0);
    return -turns / frequencyHz + 5e-5 * random.normal();
  });
  return { mjds, residualSeconds, errorSeconds: mjds.map(() => 5e-5), frequencyHz };
}

describe('the short-window detector', () => {
  test('a glitch stands apart at its own ToA, with its size and sign', () => {
    const { steps, windowDays } = shortWindows(observed(200, 2e-7, -5e-14));
    const peak = steps[argMax(steps.map(({ deltaF }) => deltaF))];
    const at = steps.find(({ mjd }) => mjd === 50100);
    expect(windowDays).toBe(15);
    expect(Math.abs(peak.mjd - 50100)).toBeLessThanOrEqual(1);
    expect(Math.abs(at.deltaF - 2e-7)).toBeLessThan(3 * at.deltaFError);
    expect(Math.abs(at.deltaFdot + 5e-14)).toBeLessThan(3 * at.deltaFdotError);
    expect(at.deltaFdotError).toBeLessThan(5e-15);
  });

  test('white noise gives a cloud as wide as the errors say', () => {
    const { steps } = shortWindows(observed(3000, 0, 0));
    expect(mean(steps.map((s) => (s.deltaF / s.deltaFError) ** 2))).toBeCloseTo(1, 0.5);
    expect(mean(steps.map((s) => (s.deltaFdot / s.deltaFdotError) ** 2))).toBeCloseTo(1, 0.5);
  });

  test('the window follows the visits, not the ToAs within them', () => {
    expect(defaultWindowDays(tabulate(200, (i) => 7 * Math.floor(i / 10) + (i % 10) * 1e-4))).toBe(
      100,
    );
    expect(shortWindows(observed(6, 0, 0)).steps).toEqual([]);
    expect(shortWindows(observed(0, 0, 0)).steps).toEqual([]);
    expect(() => shortWindows(observed(50, 0, 0), NaN)).toThrow(InputError);
  });
});

describe('the best cadence', () => {
  test.each([
    ['fdot', 1e-18, 1.5],
    ['f', 1e-12, 0.5],
  ])('is where a scan finds the least error for a walk in %s', (noise, sigma, power) => {
    const days = tabulate(5000, (i) => (i + 1) / 100);
    const error = (z: number) =>
      Math.hypot((Math.SQRT2 * 5e-5 * frequencyHz) / z, sigma * z ** power);
    const scanned = days[argMax(days.map((day) => -error(day * 86400)))];
    const cadence = bestCadence({ ...observed(1000, 0, 0), sigma, noise });
    expect(cadence.bestDays).toBeCloseTo(scanned, 1.9);
    expect(cadence).toMatchObject({ presentDays: 1, thinningDays: cadence.bestDays });
  });

  test('thinning leaves 15 ToAs, and is not offered where it gains nothing', () => {
    const thinning = (count: number, sigma: number) =>
      bestCadence({ ...observed(count, 0, 0), sigma }).thinningDays;
    expect(Math.ceil(thinning(60, 1e-18))).toBe(4);
    expect(Math.ceil(thinning(60, 0))).toBe(4);
    expect(thinning(12, 1e-18)).toBe(0);
    expect(thinning(1000, 1e-14)).toBe(0);
  });
});
