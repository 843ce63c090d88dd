// Each veto's own step, on simulations that are small enough to need no data.

import { describe, expect, test } from 'vitest';
import { analyse } from '#shared/analysis/analyse';
import { planSections } from '#shared/analysis/plan';
import { tabulate } from '#shared/base/numbers';
import { rescan } from '#shared/detect/rescan';
import { CURVE_GAPS } from '#shared/detect/vetoes/veto';
import { gridOver } from '#shared/detect/sections/typed-grid';
import { timingNoiseVeto } from '#shared/detect/vetoes/timing-noise';
import { LN_ODDS } from '#shared/solution/priors';
import { searchBlind } from '../support/blind';
import { loadMember, step } from '../support/population';
import { displaced, whiteMember } from '../support/solved';

const MEMBER = whiteMember(1, 50);
const BY_HAND = {
  grid: gridOver([-6e-8, 9e-8, 1e-9], [-4e-15, 4e-15, 2e-15]),
  sigma: 3e-18,
  minToaGapDays: 0,
};

async function bracketed(member, truths, setUp) {
  const { candidates } = await searchBlind(await loadMember(member, truths), setUp, false);
  return candidates.map((one) => ({
    ...one,
    veto: one.vetoes.find(({ name }) => name === 'bracketing-toas'),
  }));
}
/** The places of the ToAs that a retrial went without. The first ends no gap, so it never shows. */
const missingFrom = ({ mjds }) =>
  [...MEMBER.mjds.keys()].filter(
    (i) => i > 0 && !mjds.some((mjd) => Math.abs(mjd - MEMBER.mjds[i]) < 1e-3),
  );

describe('the bracketing veto', () => {
  test('finds a real glitch again without the two ToAs beside it', async () => {
    const [{ veto, gap }, ...others] = await bracketed(MEMBER, [step(55025.5, 5e-8)], BY_HAND);
    expect([gap, others, veto.result]).toEqual([expect.toBeOneOf([25, 26]), [], 'passed']);
    expect(missingFrom(veto.curve)).toEqual([gap, gap + 1]);
    expect(veto.lnK).toBeGreaterThan(veto.threshold);
  });

  test.each([
    ["the par file's spin", BY_HAND],
    ['a fitted spin', { ...BY_HAND, spin: 'fitted' }],
  ])('blames the one ToA that is late, about %s', async (_, setUp) => {
    const turns = -0.006;
    const found = await bracketed(
      displaced(MEMBER, (i) => (i === 25 ? turns : 0)),
      [],
      setUp,
    );
    expect(found).not.toEqual([]);
    for (const { veto } of found) {
      expect(veto).toMatchObject({
        result: 'vetoed',
        detail: expect.stringContaining('µs late'),
        displacedToa: { toa: 25, offsetSeconds: expect.closeTo(-turns / MEMBER.f0, 3.7) },
      });
      expect(missingFrom(veto.curve)).toEqual([25]);
    }
  });

  test("gives an outlier's candidate the curve of a fresh scan, with the glitch's jump in place", async () => {
    const member = displaced(MEMBER, (i) => (i === 12 ? -0.006 : 0));
    const plan = planSections(await loadMember(member, [step(55030.5, 5e-8)]), [
      { ...BY_HAND, spin: 'fitted' },
    ]);
    const { results, candidates } = await analyse(plan);
    const [[section], [{ model, jumps }]] = [plan.sections, results];
    expect(candidates.map(({ foundBy }) => foundBy)).toEqual(['outlier', 'hmm']);
    const fresh = await rescan(
      section,
      model,
      section.observations,
      jumps.map(({ gap }) => gap),
    );
    expect(candidates[0].vetoes[0].curve).toEqual({
      mjds: fresh.mjds,
      lnK: fresh.lnK.map((lnK) => lnK && expect.closeTo(lnK, 3)),
    });
  });

  test('gives the ln K of a whole scan about the candidate, and none further off', async () => {
    const member = whiteMember(1, 120);
    const plan = planSections(await loadMember(member, [step(55060.5, 5e-8)]), [BY_HAND]);
    const { results, candidates } = await analyse(plan);
    const [[section], [{ model }], [{ gap, vetoes }]] = [plan.sections, results, candidates];
    const fewer = section.observations.filter((_, i) => i !== gap && i !== gap + 1);
    const whole = await rescan(section, model, fewer, []);
    const { lnK } = vetoes[0].curve;
    const [from, to] = [gap - CURVE_GAPS, gap + CURVE_GAPS];
    expect(lnK.slice(from, to)).toEqual(
      whole.lnK.slice(from, to).map((one) => expect.closeTo(one, 2)),
    );
    expect([lnK[from - 5], lnK[to + 5]]).toEqual([null, null]);
  });

  test('passes a glitch that the HMM then misses, if the phases still show it', async () => {
    // At this σ the HMM takes the step for noise.
    const setUp = {
      ...BY_HAND,
      spin: 'fitted',
      sigma: 1e-15,
      grid: gridOver([-6e-8, 9e-8, 2e-9], [-1e-12, 1e-12, 1e-13]),
    };
    const [{ veto, foundBy }, ...others] = await bracketed(MEMBER, [step(55025.5, 5e-8)], setUp);
    expect([foundBy, others]).toEqual(['coherent-scan', []]);
    expect(veto.lnK).toBeLessThan(veto.threshold);
    expect(veto).toMatchObject({
      result: 'passed',
      coherentLnB: expect.any(Number),
      detail: expect.stringContaining('coherent scan still gives'),
    });
  });
});

test('the timing-noise veto passes a step only once its evidence outweighs the odds against a glitch', async () => {
  const rulings = [];
  for (const hz of [0, ...tabulate(12, (n) => 8e-9 * 1.17 ** n)]) {
    const { solution, glitches } = planSections(await loadMember(MEMBER, [step(55025.5, hz)]), [
      {},
    ]);
    const candidate = glitches[0] ?? {
      glitchMjd: null,
      before: MEMBER.mjds[25],
      after: MEMBER.mjds[26],
    };
    rulings.push(timingNoiseVeto({ solution, result: { mjds: MEMBER.mjds }, candidate }));
  }
  expect([rulings[0].result, rulings.at(-1).result]).toEqual(['vetoed', 'passed']);
  expect(rulings[0].lnK).toBeLessThan(0);
  const needed = -LN_ODDS.firstGlitch;
  expect(rulings.filter(({ lnK }) => lnK > 0 && lnK < needed)).not.toEqual([]);
  expect(rulings.map(({ result }) => result)).toEqual(
    rulings.map(({ lnK }) => (lnK > needed ? 'passed' : 'vetoed')),
  );
});

test('the timing-noise veto tells a switch in ḟ alone from a glitch', async () => {
  const rulingOn = async (deltaFp) => {
    const truth = step(55025.5, deltaFp, { deltaFdotp: -5e-13 });
    const { solution, glitches } = planSections(await loadMember(MEMBER, [truth]), [{}]);
    return timingNoiseVeto({ solution, result: { mjds: MEMBER.mjds }, candidate: glitches[0] });
  };
  expect(await rulingOn(0)).toMatchObject({
    result: 'vetoed',
    detail: expect.stringContaining('a switch in the spin-down rate'),
  });
  expect((await rulingOn(2e-7)).result).toBe('passed');
});
