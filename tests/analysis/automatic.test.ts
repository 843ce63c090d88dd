import { describe, expect, test } from 'vitest';
import { planSections } from '#shared/analysis/plan';
import { mean, tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { injectedTrial, isBeside, quietTrial, searchBlind } from '../support/blind';
import { describeWithShared } from '../support/needs';
import { loadMember, step, velaLike } from '../support/population';
import { publishedGlitches, candidatesAt, sizeError, truthOf } from '../support/published';
import { loadSet } from '../support/pulsars';

const lnEvidenceOf = ({ results: [{ rounds }] }) => rounds.at(-1).lnEvidence;

describeWithShared('with no set-up', () => {
  test.each(['J0835-4510-extended', 'J1257-1027-extended', 'J1740-3015'])(
    '%s gives its published glitches, once each',
    async (set) => {
      const search = await searchBlind(await loadSet(`utmost/${set}`));
      const clear = publishedGlitches().clear.filter((glitch) => glitch.set === set);
      for (const { mjd, fractional } of clear) {
        expect(candidatesAt(search, mjd).map((one) => sizeError(one, fractional) < 0.1)).toEqual([
          true,
        ]);
      }
      expect(search.standing).toHaveLength(clear.length);
    },
  );

  test.each(['synthetic/quiet', 'utmost/J1359-6038', 'utmost/J2241-5236'])(
    '%s leaves none standing',
    async (set) => {
      const { standing, results } = await searchBlind(await loadSet(set));
      expect([standing, results.length > 0]).toEqual([[], true]);
    },
  );

  test('a fall in f is one anti-glitch, which the mirrored HMM finds', async () => {
    const { standing } = await searchBlind(await loadSet('synthetic/anti-glitch'));
    expect(standing).toMatchObject([{ kind: 'anti-glitch', foundBy: 'hmm', status: 'passed' }]);
    expect(
      standing[0].measurement.timing.deltaF.value / truthOf('anti-glitch').glitches[0].deltaFp,
    ).toBeCloseTo(1, 1);
  });

  test('a small glitch is found inside a recovery, which raises the evidence', async () => {
    const pulsar = await loadSet('synthetic/in-recovery');
    const search = await searchBlind(pulsar, {}, false);
    expect(
      truthOf('in-recovery').glitches.map(({ mjd }) => candidatesAt(search, mjd).length),
    ).toEqual([1, 1]);
    expect(search.standing).toHaveLength(2);
    const fromMjd = Math.floor(search.standing[0].after);
    const [modelled, left] = await Promise.all(
      [true, false].map((recoveries) => searchBlind(pulsar, { fromMjd, recoveries }, false)),
    );
    expect(lnEvidenceOf(modelled)).toBeGreaterThan(lnEvidenceOf(left) + 5);
  });

  test('the sections that it chose come back unchanged when they are asked for', async () => {
    const pulsar = await loadSet('utmost/J1740-3015');
    const { sections } = planSections(pulsar, [{}]);
    const again = planSections(
      pulsar,
      sections.map(({ setUp }) => setUp),
    ).sections;
    expect(again.map(({ observations, spin }) => [observations, spin])).toEqual(
      sections.map(({ observations, spin }) => [observations, spin]),
    );
  });
});

describe('in simulations', () => {
  test.each([0, 1, 2, 3, 4, 5, 6, 7])('noise alone leaves none standing, seed %i', async (seed) => {
    const { standing, plan } = await quietTrial(seed);
    expect([standing, plan.lostSpans]).toEqual([[], []]);
  });

  test.each([0, 1, 2, 3])('a large glitch is found, seed %i', async (seed) => {
    expect((await injectedTrial(seed, 2e-6)).found).toBe(true);
  });

  test('Δf/f = 1e-4 is found from a par file that is far out', async () => {
    const member = { ...velaLike(8), parErrors: [3e-5, 1e-13] };
    const truth = step(55050.4, 1e-4 * member.f0, { deltaFdotp: 0.02 * member.f1 });
    const { standing } = await searchBlind(await loadMember(member, [truth]));
    expect(standing.map((one) => isBeside(one, member.mjds, truth.mjd))).toEqual([true]);
    expect(standing[0].measurement.timing.deltaF.value / truth.deltaFp).toBeCloseTo(1, 3);
  });

  test('a long gap ends a section, unless it holds a glitch', async () => {
    const member = velaLike(11, 420);
    const kept = (values) => values.filter((_, i) => i < 150 || i >= 270);
    const { mjds, errorTurns, noiseTurns } = member;
    const holed = {
      ...member,
      mjds: kept(mjds),
      errorTurns: kept(errorTurns),
      noiseTurns: kept(noiseTurns),
    };
    const sizesFor = async (truths) =>
      planSections(await loadMember(holed, truths), [{}]).sections.map(
        ({ observations }) => observations.length,
      );
    expect(await sizesFor([])).toEqual([150, 150]);
    expect(await sizesFor([step(55200, 2e-7)])).toEqual([150, 190, 150]);
  });

  test('errors that are five times too small are scaled up, and make no glitch', async () => {
    const member = velaLike(9);
    const { plan, candidates } = await searchBlind(
      await loadMember({ ...member, errorTurns: member.errorTurns.map((error) => error / 5) }),
    );
    expect(candidates).toEqual([]);
    expect(Math.abs(plan.sections[0].errorFactor / 5 - 1)).toBeLessThan(0.25);
  });

  test('phases that cannot be connected are said to be so, and the rest is searched', async () => {
    const member = velaLike(10, 120);
    const random = seededRandom(1);
    const noiseTurns = member.noiseTurns.map((turns, i) =>
      i >= 50 && i < 70 ? random.uniform(-0.5, 0.5) : turns,
    );
    const { plan, standing } = await searchBlind(await loadMember({ ...member, noiseTurns }));
    // Once lost, a new start is tried at every third ToA.
    const restarts = member.mjds.slice(70, 73).map((mjd) => expect.closeTo(mjd, 3));
    expect(plan.lostSpans).toEqual([
      [expect.closeTo(member.mjds[49], 3), expect.toBeOneOf(restarts)],
    ]);
    expect(plan.warnings).toEqual([expect.stringContaining('Phase connection is lost')]);
    expect([plan.sections.length, standing]).toEqual([2, []]);
  });

  test('dense ToAs are averaged by the day, without their outliers, to errors that match the scatter', async () => {
    const random = seededRandom(2);
    const mjds = tabulate(
      60 * 50,
      (i) => 55000 + Math.floor(i / 50) + (i % 50) / 200 + 0.1 * Math.sin(Math.floor(i / 50)),
    );
    const noiseTurns = mjds.map((_, i) => 2e-3 * random.normal() + (i % 37 === 0 ? 0.1 : 0));
    // The errors are half what they should be, and F0 is out by a quarter of a turn in each session.
    const member = {
      f0: 11.2,
      f1: -1.56e-11,
      mjds,
      errorTurns: mjds.map(() => 1e-3),
      noiseTurns,
      parErrors: [1.2e-5, 0],
    };
    const { plan, results } = await searchBlind(await loadMember(member));
    const [{ errorSeconds, viterbi }] = results;
    expect([errorSeconds.length, plan.reasons]).toEqual([
      60,
      [expect.stringContaining('3,000 become 60')],
    ]);
    const expected = 2e-3 / Math.sqrt(50) / member.f0;
    expect(mean(errorSeconds) / expected).toBeCloseTo(1, 0.6);
    expect(Math.sqrt(mean(viterbi.residualSeconds.map((r) => r * r))) / expected).toBeCloseTo(
      1,
      0.3,
    );
  });
});
