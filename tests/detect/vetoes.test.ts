import { describe, expect, test } from 'vitest';
import { analyse } from '#shared/analysis/analyse';
import { planSections } from '#shared/analysis/plan';
import { gridOver } from '#shared/detect/sections/typed-grid';
import { statusOf } from '#shared/detect/vetoes/veto';
import { searchBlind } from '../support/blind';
import { describeWithShared } from '../support/needs';
import { loadMember, step, velaLike } from '../support/population';
import { loadSet } from '../support/pulsars';

/** The grid that the method's notes give for Vela-like daily data. */
const BY_HAND = { grid: gridOver([-8e-8, 8e-8, 1e-10], [-4.8e-15, 4.8e-15, 4e-16]), sigma: 1e-18 };
const SET_UPS = [
  ['no set-up', {}],
  ['a grid by hand', { ...BY_HAND, minToaGapDays: 0.5 }],
];
const resultsOf = ({ vetoes }) =>
  Object.fromEntries(vetoes.map(({ name, result }) => [name, result]));
const vetoNamed = ({ vetoes }, name) => vetoes.find((veto) => veto.name === name);

describeWithShared('on the synthetic sets', () => {
  describe.each(SET_UPS)('with %s', (_, setUp) => {
    test('the bracketing veto names the displaced ToA', async () => {
      const { candidates, standing } = await searchBlind(await loadSet('synthetic/bad-toa'), setUp);
      expect(standing).toEqual([]);
      const [veto] = candidates
        .map((one) => vetoNamed(one, 'bracketing-toas'))
        .filter(({ displacedToa }) => displacedToa);
      expect(veto).toMatchObject({
        result: 'vetoed',
        displacedToa: { mjd: expect.closeTo(49699.62, 1) },
      });
      // Three errors of one ToA.
      expect(Math.abs(veto.displacedToa.offsetSeconds - 9e-4)).toBeLessThan(1e-4);
      expect(veto.lnK).toBeLessThan(veto.threshold);
      expect(veto.lnKBefore).toBeGreaterThan(veto.threshold);
    });

    test('the dispersion veto, and it alone, rejects a kink in DM', async () => {
      const { candidates, standing } = await searchBlind(await loadSet('synthetic/dm-kink'), setUp);
      expect(standing).toEqual([]);
      const atKink = candidates.find(({ before }) => Math.abs(before - 48630) < 3);
      expect(resultsOf(atKink)).toEqual({
        'bracketing-toas': 'passed',
        dispersion: 'vetoed',
        'timing-noise': 'passed',
      });
    });
  });

  test('the timing-noise veto rejects what too coarse a grid makes of quiet data', async () => {
    const grid = gridOver([-6e-8, 6e-8, 1e-9], [-6e-15, 6e-15, 1e-15]);
    const { candidates } = await searchBlind(await loadSet('synthetic/quiet'), {
      grid,
      sigma: 3e-19,
      minToaGapDays: 0,
    });
    expect(Math.max(...candidates.map(({ lnK }) => lnK))).toBeGreaterThan(100);
    expect(candidates.map((one) => resultsOf(one)['timing-noise'])).toEqual(
      candidates.map(() => 'vetoed'),
    );
  });

  test('a veto that is turned off is not run, and cannot reject', async () => {
    const plan = planSections(await loadSet('synthetic/dm-kink'), [{}]);
    const treat = (all) => all.map(() => ({ vetoes: ['timing-noise'], stands: () => false }));
    const { candidates } = await analyse(plan, { treat });
    expect(candidates.map((one) => [one.status, resultsOf(one)])).toEqual([
      ['passed', { 'timing-noise': 'passed' }],
    ]);
  });
});

test('a real glitch passes, and with one band dispersion is untested', async () => {
  const { candidates } = await searchBlind(
    await loadMember(velaLike(1), [step(55050.4, 5e-8)]),
    {},
    false,
  );
  expect(candidates.map(resultsOf)).toEqual([
    { 'bracketing-toas': 'passed', dispersion: 'untested', 'timing-noise': 'passed' },
  ]);
  expect(candidates[0].status).toBe('passed');
});

test("a jump in the observatory's clock is taken out with a notice, and hides no glitch", async () => {
  const member = velaLike(2);
  const noiseTurns = member.noiseTurns.map((turns, i) => turns + (i > 30 ? 0.0112 : 0));
  const pulsar = await loadMember({ ...member, noiseTurns }, [step(55070.5, 1e-7)]);
  const { plan, candidates } = await searchBlind(pulsar);
  expect(plan.notices).toMatchObject([
    {
      code: 'offset',
      start: expect.closeTo(55030, 0),
      text: expect.stringContaining(' 1 ms earlier'),
    },
  ]);
  expect(candidates).toMatchObject([{ status: 'passed', before: expect.closeTo(55070, 0) }]);
});

test('on a grid by hand such a jump gives a candidate, which is vetoed', async () => {
  const member = velaLike(2);
  const noiseTurns = member.noiseTurns.map((turns, i) => turns + (i > 50 ? 0.01 : 0));
  const pulsar = await loadMember({ ...member, noiseTurns });
  const { candidates, standing } = await searchBlind(pulsar, BY_HAND);
  expect(standing).toEqual([]);
  expect(candidates.map((one) => vetoNamed(one, 'timing-noise').detail)).toContainEqual(
    expect.stringContaining('step in the phase'),
  );
});

test.each([
  [[], 'untested'],
  [[['dispersion', 'untested']], 'untested'],
  [
    [
      ['dispersion', 'untested'],
      ['timing-noise', 'passed'],
    ],
    'passed',
  ],
  [
    [
      ['bracketing-toas', 'untested'],
      ['timing-noise', 'passed'],
    ],
    'untested',
  ],
  [
    [
      ['bracketing-toas', 'passed'],
      ['dispersion', 'vetoed'],
    ],
    'vetoed',
  ],
])('the vetoes %j make a candidate %s', (vetoes, status) => {
  expect(statusOf(vetoes.map(([name, result]) => ({ name, result })))).toBe(status);
});
