import fc from 'fast-check';
import { expect, test } from 'vitest';
import { extent, tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { blankEstimate, laddersFor } from '#shared/connect/estimate';
import { Hypotheses } from '#shared/connect/hypotheses';
import { glitchSeeds, startSeeds } from '#shared/connect/seeds';
import { DEPTH, NO_PARENT } from '#shared/connect/terms';
import { gapSeconds } from '#shared/solution/observation';
import { PlainStep } from './plain-beam';

const TOAS = 16;
const GLITCH_TOA = 7;

/** Phases with a glitch, an outlier, and late on a gap that is too long to count. */
function seriesFor(seed, turnsPerDay) {
  const random = seededRandom(seed);
  const days = tabulate(TOAS, (i) => 3 * i + random.uniform(0, 2) + (i > TOAS - 3 ? 900 : 0));
  const errorTurns = days.map(() => random.uniform(1e-3, 4e-3));
  const turns = days.map((day, i) => {
    const since = Math.max(0, day - days[GLITCH_TOA] + 0.5);
    const whole = turnsPerDay * since + errorTurns[i] * random.normal() + (i === 4 ? 0.2 : 0);
    return whole - Math.round(whole);
  });
  return { days, turns, errorTurns, frequencyHz: 11, fdotHzPerSecond: -1e-11 };
}

const numbersOf = ({ turns, fHz, fdot, covariance, score }) => [
  turns,
  fHz,
  fdot,
  score,
  ...Object.values(covariance),
];

test('the kernel keeps the hypotheses that plain arithmetic does, at every ToA', () => {
  const outcomes = new Set();
  let mostChildren = 0;
  const cases = fc.tuple(fc.nat(), fc.integer({ min: 1, max: 60 }), fc.constantFrom(20, 300, 2000));
  fc.assert(
    fc.property(cases, ([seed, size, width]) => {
      const series = seriesFor(seed, 0.173 * size);
      const ladders = laddersFor(series);
      const seeding = { series, ladders, gapSeconds: 3 * 86400, maxTurns: 40 };
      const table = new Hypotheses(ladders);
      let [rows, plainRows] = [null, []];
      for (let i = 0; i < TOAS && (i === 0 || plainRows.length > 0); i++) {
        const best = plainRows[0];
        const floor = best ? best.score - DEPTH : -Infinity;
        const plain = new PlainStep(ladders, series.turns[i], series.errorTurns[i], floor);
        table.arrive(series.turns[i], series.errorTurns[i], floor);
        const z = gapSeconds(series, i - 1);
        if (best) {
          plain.follow(plainRows, z, best.score, 2 * width);
          table.follow(rows, z, best.score, 2 * width);
        }
        const how = best ? 'glitch' : 'start';
        const seeds = best ? glitchSeeds(best, z, seeding) : startSeeds(blankEstimate(), seeding);
        for (const one of i === 0 || i === GLITCH_TOA ? seeds : []) {
          plain.branch(one, best, how);
          table.seed(one, rows?.first ?? NO_PARENT, how);
        }
        expect(table.childCount).toBe(plain.children.length);
        mostChildren = Math.max(mostChildren, table.childCount);

        plainRows = plain.pruned(width);
        rows = table.prune(width, blankEstimate(), NO_PARENT, 0);
        table.keepOnly([rows]);
        const kept = tabulate(rows.lost - rows.first, (n) => rows.first + n);
        expect(kept.map((row) => `${table.outcome(row)} ${table.age(row)}`)).toEqual(
          plainRows.map(({ outcome, age }) => `${outcome} ${age}`),
        );
        const errors = kept.flatMap((row, n) => {
          const expected = [...numbersOf(plainRows[n]), plainRows[n].surprise + 1];
          const found = [...numbersOf(table.estimate(row)), table.surprise(row) + 1];
          return found.map((value, k) => Math.abs(value / expected[k] - 1) || 0);
        });
        expect(extent(errors)[1]).toBeLessThan(1e-5);
        for (const { outcome } of plainRows) outcomes.add(outcome);
      }

      const counts = [];
      for (let one = plainRows[0]; one; one = one.parent) counts.unshift(one.count + 0);
      if (counts.length > 0) {
        expect(table.finish(rows.first).map(({ count }) => count + 0)).toEqual(counts);
      }
    }),
    { seed: 1, numRuns: 12 },
  );
  expect([...outcomes].sort()).toEqual(['glitch', 'outlier', 'start', 'tracked', 'uncounted']);
  // Long lists are sorted by longer digits.
  expect(mostChildren).toBeGreaterThan(1500);
});
