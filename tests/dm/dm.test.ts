import { describe, expect, test } from 'vitest';
import { chooseDm, fitDm } from '#shared/dm/fit';
import { measureDm, type DmSample } from '#shared/dm/measure';
import { dmAt, type DmPoint } from '#shared/dm/model';
import { sharpChange } from '#shared/dm/sharp-change';
import { InputError } from '#shared/base/input-error';
import { mean, tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { toDays } from '#shared/time/mjd';
import { secondsPerDm } from '#shared/timing/dispersion';
import { describeWithShared } from '../support/needs';
import { loadSet } from '../support/pulsars';

const START = 55000;
const rms = (values: number[]) => Math.sqrt(mean(values.map((value) => value ** 2)));
const drifting = (mjd: number) => 50.3 + 2e-3 * (mjd - START);
const pulls = (points: DmPoint[]) => points.map((p) => (p.dm - drifting(p.mjd)) / p.error);

/** ToAs with stated errors of 100 µs, from which a DM of about 50 has been taken off. */
function observe(days: number, bandsOn: (day: number) => number[], noise = () => 0, efac = 1) {
  const random = seededRandom(days);
  return tabulate(days, (day) => {
    const shared = noise();
    return bandsOn(day).map((mhz, i): DmSample => {
      const [mjd, lever, dm] = [START + day + i * 1e-3, secondsPerDm(mhz), 50 + 0.01 * (i % 3)];
      const residualSeconds = (drifting(mjd) - dm) * lever + shared + efac * 1e-4 * random.normal();
      return { mjd, residualSeconds, errorSeconds: 1e-4, secondsPerDm: lever, dm };
    });
  }).flat();
}

function pointsOf(truth: (day: number) => number, seed: number, count = 120): DmPoint[] {
  const random = seededRandom(seed);
  return tabulate(count, (day) => ({
    mjd: START + day,
    dm: 50 + truth(day) + 0.01 * random.normal(),
    error: 0.01,
  }));
}

describe('measuring DM', () => {
  const twoBands = () => tabulate(20, (i) => (i % 2 ? 950 : 635));

  test.each([
    ['two bands', twoBands, 1],
    ['errors that are three times too small', twoBands, 3],
    ['one ToA in each band, with errors too small', () => [635, 950], 3],
    ['the sub-bands of one receiver', () => tabulate(8, (i) => 1250 + 32 * i), 1],
  ])('gives the true DM with honest errors from %s', (_, bands, efac) => {
    const points = measureDm(observe(400, bands, undefined, efac));
    expect(points).toHaveLength(400);
    expect(Math.abs(mean(pulls(points)))).toBeLessThan(0.15);
    expect(rms(pulls(points))).toBeGreaterThan(0.8);
    expect(rms(pulls(points))).toBeLessThan(1.15);
  });

  test('wild ToAs neither move it nor spoil its error', () => {
    const clean = observe(100, twoBands);
    const wild = clean.map((s, i) => (i % 9 ? s : { ...s, residualSeconds: 0.02 }));
    const points = measureDm(wild);
    expect(Math.max(...pulls(points).map(Math.abs))).toBeLessThan(4);
    const meanError = (some: DmPoint[]) => mean(some.map(({ error }) => error));
    expect(meanError(points) / meanError(measureDm(clean))).toBeLessThan(1.15);
  });

  test('pairs bands on alternate days, and allows for the noise between the days', () => {
    const random = seededRandom(1);
    const bands = (day: number) => tabulate(4, () => (day % 2 ? 1400 : 700));
    const points = measureDm(observe(600, bands, () => 2e-4 * random.normal()));
    expect(points).toHaveLength(300);
    expect(rms(pulls(points))).toBeCloseTo(1, 0.5);
  });

  test('gives nothing from one band, from bands far apart in time, or from dedispersed ToAs', () => {
    expect(measureDm([])).toEqual([]);
    expect(measureDm(observe(50, () => [831, 835, 843]))).toEqual([]);
    expect(measureDm(observe(50, () => [0, 1400]))).toEqual([]);
    expect(measureDm(observe(50, (day) => (day < 10 ? [700] : day > 30 ? [1400] : [])))).toEqual(
      [],
    );
  });
});

describe('DM models', () => {
  const kink = (day: number) => -0.02 * Math.max(0, day - 70.4);
  const step = (day: number) => (day > 60 ? 0.1 : 0);
  const bend = (day: number) => 1e-4 * (day - 40) ** 2;

  test.each([
    ['constant', () => 0],
    ['linear', (day: number) => 1e-3 * day],
    ['polynomial', bend],
    ['piecewise', kink],
    ['piecewise', step],
    ['piecewise', (day: number) => 0.2 * Math.max(0, 1 - Math.abs(day - 50) / 8)],
  ])('the evidence chooses %s where that is the truth', (form, truth) => {
    const choices = tabulate(10, (seed) => chooseDm(pointsOf(truth, seed)));
    expect(choices.filter((choice) => choice.form === form).length).toBeGreaterThanOrEqual(9);
    for (const { model, reason, description } of choices) {
      const misses = tabulate(120, (day) => dmAt(model, START + day) - 50 - truth(day));
      expect(rms(misses)).toBeLessThan(0.005);
      expect(reason).toContain(description);
    }
  });

  test('a placed knot is as good as the best of a fine scan', () => {
    const points = pointsOf(kink, 3);
    const scan = tabulate(1000, (i) =>
      fitDm(points, 'piecewise', [START, START + 65 + i / 100, START + 119]),
    );
    expect(fitDm(points, 'piecewise', 3).chi2).toBeLessThan(
      Math.min(...scan.map((f) => f.chi2)) + 0.1,
    );
  });

  test('given knots take the true values, with points beyond them and none between some', () => {
    const knots = [10, 30, 30.2, 30.4, 100].map((day, k) => ({
      mjd: START + day,
      dm: k < 4 ? 51 : 49,
    }));
    const points = pointsOf(() => 0, 1).map((p) => ({
      ...p,
      dm: dmAt({ form: 'piecewise', knots }, p.mjd),
    }));
    const { model } = fitDm(points, 'piecewise', knots.map(({ mjd }) => mjd).reverse());
    for (const { mjd, dm } of knots) expect(dmAt(model, mjd)).toBeCloseTo(dm, 5);
  });

  test('a lone wild point is left out', () => {
    const choice = chooseDm(pointsOf((day) => (day === 50 ? 3 : 0), 1));
    expect(choice).toMatchObject({ form: 'constant', outliers: 1 });
  });

  test('what cannot be fitted is refused', () => {
    const three = pointsOf(() => 0, 1, 3);
    expect(chooseDm([])).toBeNull();
    expect(chooseDm(three.slice(0, 1)).form).toBe('constant');
    expect(() => fitDm([], 'constant')).toThrow(/one band/);
    expect(() => fitDm(three, 'polynomial', 3)).toThrow(/more terms/);
    expect(() => fitDm(three, 'piecewise', 4)).toThrow(/more terms/);
    expect(() => fitDm(three.slice(0, 1), 'piecewise', 2)).toThrow(/more terms/);
    expect(() => fitDm(three, 'piecewise', [START, START])).toThrow(InputError);
    expect(() => fitDm(three, 'polynomial', 1.5)).toThrow(InputError);
  });

  test('a sharp change is found where it is, with its size, and nowhere else', () => {
    const kinked = sharpChange(pointsOf(kink, 1), START + 72);
    expect(kinked).toMatchObject({ significant: true, kind: 'kink' });
    expect(Math.abs(kinked.size + 0.02)).toBeLessThan(3 * kinked.error);
    const stepped = sharpChange(pointsOf(step, 1), START + 59);
    expect(stepped).toMatchObject({ significant: true, kind: 'step', mjd: START + 60.5 });
    expect(Math.abs(stepped.size - 0.1)).toBeLessThan(3 * stepped.error);
    expect(sharpChange(pointsOf(kink, 1), START + 52).significant).toBe(false);
    expect(sharpChange(pointsOf(kink, 1), START + 1)).toBeNull();
    const smooth = tabulate(30, (seed) => sharpChange(pointsOf(bend, seed), START + 60));
    expect(smooth.filter(({ significant }) => significant)).toEqual([]);
  });
});

describeWithShared('DM in the sample data', () => {
  async function measured(set: string) {
    const { toas, model } = await loadSet(set);
    const samples = toas.map((toa) => ({
      ...toa,
      mjd: toDays(toa.bat),
      errorSeconds: toa.errorUs * 1e-6,
    }));
    samples.sort((a, b) => a.mjd - b.mjd);
    const period = 1 / model.spin.series[0][0];
    for (let i = 1; i < samples.length; i++) {
      const step = samples[i].residualSeconds - samples[i - 1].residualSeconds;
      samples[i].residualSeconds -= period * Math.round(step / period);
    }
    return measureDm(samples);
  }

  test("dm-kink's knot and slope are the true ones", async () => {
    const points = await measured('synthetic/dm-kink');
    const { model } = chooseDm(points);
    expect(model.knots).toHaveLength(3);
    expect(Math.abs(model.knots[1].mjd - 48630)).toBeLessThan(0.5);
    expect((dmAt(model, 48690) - dmAt(model, 48640)) / 50).toBeCloseTo(-0.02, 3.5);
    expect(dmAt(model, 48600)).toBeCloseTo(68.29, 2);
    expect(sharpChange(points, 48631)).toMatchObject({ significant: true, kind: 'kink' });
  });

  test('UTMOST has one band', async () => {
    expect(await measured('utmost/J0835-4510')).toEqual([]);
  });
});
