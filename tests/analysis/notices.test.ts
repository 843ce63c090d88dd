import { describe, expect, test } from 'vitest';
import { analyse } from '#shared/analysis/analyse';
import { planSections } from '#shared/analysis/plan';
import { tabulate, TWO_PI } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { doubtsOf } from '#shared/detect/candidate';
import { fittedOn, rmsUs, roundTrip, simulatedRows, timOf } from '../solution/export-support';
import { filesFor, loadMember, step } from '../support/population';
import { loadText } from '../support/pulsars';
import { displaced, measured, whiteMember } from '../support/solved';

const planOf = async (turnsAt: (index: number) => number) =>
  planSections(await loadMember(displaced(whiteMember(1, 100), turnsAt)), [{}]);
const codesOf = (some: { code: string }[]) => some.map(({ code }) => code);

describe('a notice', () => {
  test.each([
    [[], () => 0],
    [['newest-toas'], (i: number) => (i === 99 ? 0.05 : 0)],
    [['first-toas'], (i: number) => (i === 0 ? 0.05 : 0)],
    [['half-turn'], (i: number) => (i % 17 === 12 ? 0.48 : 0)],
  ])('is %j, with no glitch', async (codes, turnsAt) => {
    const { notices, glitches } = await planOf(turnsAt);
    expect([codesOf(notices), glitches]).toEqual([codes, []]);
  });

  test('names a periodic term, which the exported par file has', async () => {
    const member = whiteMember(1, 100);
    const waving = displaced(member, (i) => 0.01 * Math.sin((TWO_PI * member.mjds[i]) / 13));
    const pulsar = await loadMember(waving);
    const { notices, solution } = planSections(pulsar, [{}]);
    expect(codesOf(notices)).toEqual(['periodic']);
    expect(solution.wave.periodDays).toBeCloseTo(13, 1);
    // The white noise is 27 µs, and the wave 630 µs.
    expect(rmsUs((await roundTrip(pulsar)).after)).toBeLessThan(40);
  });

  test('names a wrong position, which is fitted unless it is fixed', async () => {
    const parAt = (degrees: number) =>
      `PSRJ SIM\nELONG ${degrees}\nELAT -40\nF0 3.25\nF1 -1e-14\nPEPOCH 57500\nDM 10\nUNITS TDB\n`;
    const rows = await simulatedRows(parAt(120), { spansMjd: [[57000, 58200]], cadenceDays: 15 });
    const pulsar = await loadText(parAt(120.001), timOf(rows));
    expect(codesOf(planSections(pulsar, [{}]).notices)).toEqual(['position']);
    expect(fittedOn((await roundTrip(pulsar)).par, 'ELONG').value).toBeCloseTo(120, 4);
    const held = planSections(pulsar, [{}], { pins: { fix: ['ELONG'] } }).solution;
    expect(held.parameters.map(({ name }) => name)).not.toContain('ELONG');
  });

  test("names the par file's JUMP, though the first count takes its two ends for glitches", async () => {
    const { par, tim } = filesFor(whiteMember(1));
    const pulsar = await loadText(`${par}JUMP MJD 55020.5 55040.5 0.0002 1\n`, tim);
    const { notices, solution } = planSections(pulsar, [{}]);
    expect(notices).toMatchObject([{ code: 'offset', text: expect.stringContaining('JUMP1') }]);
    expect(solution.parameters[0].change).toBeCloseTo(-2e-4, 4);
  });
});

describe('a doubt', () => {
  test.each([
    ['a small step', step(55030.5, 2e-7), true],
    ['a large one that recovers in full', step(55030.5, 0, { deltaFd: 3e-6, tauDays: 5 }), true],
    ['a large one that lasts', step(55030.5, 3e-6), false],
  ])('of a missing clock, for %s', async (_, truth, isRaised) => {
    const unclocked = { unclockedMjds: [[55000, 55100]] };
    const [{ doubts }] = await measured(whiteMember(1), [truth], {}, unclocked);
    expect(doubts.some(({ text }) => text.includes('clock file'))).toBe(isRaised);
  });

  test('is raised by two sessions after a glitch, and not by thirty', async () => {
    const [late] = await measured(whiteMember(2), [step(55057.5, 3e-7)]);
    const [middle] = await measured(whiteMember(2), [step(55029.5, 3e-7)]);
    expect(late.doubts).toContainEqual({ code: 'size', text: expect.stringMatching(/^Only 2 /) });
    expect(middle.doubts).toEqual([]);
  });

  test('is raised by falls in f of like size, but not of a far larger glitch', async () => {
    const truths = [
      step(55020.5, -5e-8),
      step(55040.5, 5e-8),
      step(55060.5, -5e-8),
      step(55080.5, 2e-6),
    ];
    const all = await measured(whiteMember(2, 100), truths);
    const isAmongFalls = all.map(({ doubts }) => doubts.some(({ text }) => /2 falls/.test(text)));
    expect(isAmongFalls).toEqual([true, true, true, false]);
  });

  test('goes with a step in f across lost connection, which is measured', async () => {
    const random = seededRandom(3);
    const member = displaced(whiteMember(3, 90), (i) =>
      i >= 35 && i < 55 ? random.uniform(0, 1) : 0,
    );
    const plan = planSections(await loadMember(member, [step(55045, 3e-6)]), [{}]);
    const { candidates } = await analyse(plan);
    expect(candidates).toMatchObject([{ foundBy: 'lost-connection', status: 'untested' }]);
    expect(candidates[0].measurement.timing.deltaF.value / 3e-6).toBeCloseTo(1, 1);
    expect(doubtsOf(candidates[0]).at(-1).text).toMatch(/connection is lost/);
  });
});

test('a giant glitch in a gap of years leaves no ToA after it lost', async () => {
  const random = seededRandom(4);
  const mjds = tabulate(80, (i) => 55000 + 15 * i + (i >= 40 ? 900 : 0) + random.uniform(-4, 4));
  const member = displaced(whiteMember(4, mjds), (i) => 0.05 * Math.sin(i / 3) ** 3);
  const { solution } = planSections(await loadMember(member, [step(56000, 7e-6)]), [{}]);
  expect(solution.observations).toHaveLength(80);
});
