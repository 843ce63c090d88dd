import { expect, test } from 'vitest';
import { planSections } from '#shared/analysis/plan';
import { mean, tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { outlineOf } from '#shared/detect/sections/auto-grid';
import { chooseModel } from '#shared/detect/sections/choose-model';
import { sigmaForWander } from '#shared/fit/state';
import { randomWalkTurns } from '#shared/simulate/draw-noise';
import { gapsOf, loadMember } from '../support/population';

function drawSeries(seed, count, walk, wanderTurns) {
  const random = seededRandom(seed);
  let day = 0;
  const days = tabulate(count, () => (day += random.uniform(0.3, 3)));
  const errorTurns = days.map(() => random.uniform(0.5e-3, 2e-3));
  const noise = { walk, sigma: sigmaForWander(walk, wanderTurns, 1e6) };
  const red = randomWalkTurns(gapsOf(days), { [walk]: noise.sigma }, random);
  const turns = red.map((value, i) => value + errorTurns[i] * random.normal());
  return { noise, series: { days, turns, errorTurns, frequencyHz: 10, fdotHzPerSecond: -1e-12 } };
}

test.each(['f', 'fdot'])('the evidence picks out a walk in %s, and its strength', (walk) => {
  const fits = tabulate(12, (seed) => {
    const { series, noise } = drawSeries(seed, 300, walk, 0.02);
    const best = outlineOf(series, []);
    return {
      walk: best.noise.walk,
      lnRatio: Math.log(best.noise.sigma / noise.sigma),
    };
  });
  expect(fits.map((fit) => fit.walk)).toEqual(fits.map(() => walk));
  // Each fit is good to about 15%.
  expect(Math.abs(mean(fits.map(({ lnRatio }) => lnRatio)))).toBeLessThan(0.15);
});

test.each([
  ['f', 'random walk in f of'],
  ['fdot', 'random walk in ḟ of'],
])('a section with a walk in %s is given that walk, and says so', async (walk, words) => {
  const { days, turns, errorTurns } = drawSeries(1, 150, walk, 0.02).series;
  const member = {
    f0: 10,
    f1: -1e-12,
    mjds: days.map((day) => 55000 + day),
    errorTurns,
    noiseTurns: turns,
  };
  const [section] = planSections(await loadMember(member), [{ uncut: true }]).sections;
  const { model, reasons } = await chooseModel(section);
  expect([model.walk, reasons[0]]).toEqual([walk, expect.stringContaining(words)]);
});
