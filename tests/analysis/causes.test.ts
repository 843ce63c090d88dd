// Faults of the par file and of the clock, and a change of spin-down: each is named, and is no sure glitch.
import { expect, test } from 'vitest';
import { analyse } from '#shared/analysis/analyse';
import { planSections } from '#shared/analysis/plan';
import { tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { doubtsOf } from '#shared/detect/candidate';
import { simulatedRows, timOf } from '../solution/export-support';
import { filesFor, loadMember, step } from '../support/population';
import { loadText } from '../support/pulsars';
import {
  displaced,
  measured,
  outliersOf,
  solved,
  solvedPulsar,
  whiteMember,
} from '../support/solved';

const PAR = 'PSRJ SIM\nELONG 120\nELAT -40\nF0 3.25\nF1 -1e-14\nPEPOCH 57030\nDM 10\nUNITS TDB\n';

/** The plan for ToAs that follow one par file, and are read with another. */
async function planWith(truth: string, given: string, changes = {}) {
  const rows = await simulatedRows(truth, changes);
  return planSections(await loadText(given, timOf(rows)), [{}]);
}

/** By how much a notice says that the solution changes a parameter. */
function changeIn({ text }: { text: string }, name: string, unit: string) {
  const match = new RegExp(`${name} by (−?[\\d.]+) ${unit} \\(`).exec(text);
  expect(match, text).not.toBeNull();
  return Number(match[1].replace('−', '-'));
}

test('a wrong orbit is named, with the change that mends it', async () => {
  const parOf = (axis: number) =>
    `${PAR}BINARY ELL1\nPB 7.3\nA1 ${axis}\nTASC 57030\nEPS1 0\nEPS2 0\n`;
  const { notices, glitches } = await planWith(parOf(5), parOf(5.002));
  expect([notices, glitches]).toMatchObject([[{ code: 'orbit' }], []]);
  expect(changeIn(notices[0], 'A1', 'lt-s')).toBeCloseTo(-0.002, 4);
  expect((await planWith(parOf(5), parOf(5))).notices).toEqual([]);
});

test('a drifting DM is named, with its rate', async () => {
  const bands = [1400, 700].map((freqMhz) => ({ freqMhz, errorUs: 20 }));
  const drifting = `${PAR}DMEPOCH 57030\nDM1 2\n`;
  const { notices, glitches } = await planWith(drifting, PAR, { bands });
  expect([notices, glitches]).toMatchObject([[{ code: 'dm' }], []]);
  expect(changeIn(notices[0], 'DM1', 'pc/cm³/yr')).toBeCloseTo(2, 1);
  expect((await planWith(drifting, drifting, { bands })).notices).toEqual([]);
});

test('a change of ecliptic position is in arcseconds', async () => {
  const { notices } = await planWith(PAR, PAR.replace('ELONG 120', 'ELONG 120.001'), {
    spansMjd: [[57000, 58200]],
    cadenceDays: 15,
  });
  expect(changeIn(notices[0], 'ELONG', 'arcsec')).toBeCloseTo(-3.6, 1);
});

test('a switch in ḟ is named, with its share of ḟ, and a glitch with a step in ḟ is not', async () => {
  const member = whiteMember(5);
  const deltaFdotp = 0.01 * member.f1;
  const pulsarOf = (deltaF: number) => loadMember(member, [step(55029.5, deltaF, { deltaFdotp })]);
  const plan = planSections(await pulsarOf(0), [{}]);
  const text = expect.stringMatching(/changes by (1|0\.9[89])%/);
  expect(plan.notices).toMatchObject([{ code: 'spin-down-change', text }]);
  expect(Math.abs(plan.notices[0].start - 55029)).toBeLessThan(2);
  const { candidates } = await analyse(plan);
  expect(candidates.filter((one) => one.status !== 'vetoed' && doubtsOf(one).length === 0)).toEqual(
    [],
  );
  expect(planSections(await pulsarOf(1e-6), [{}]).notices).toEqual([]);
});

test.each([
  ['a small step with no clock file', 5e-8, false, true],
  ['a small step with its clock file', 5e-8, true, false],
  ['a step too large for any clock', 2e-6, false, false],
])('the clock is doubted or not for %s', async (_, deltaF, hasClock, isDoubted) => {
  const rows = await simulatedRows(PAR, { site: 'pks', glitches: [step(57030.4, deltaF)] });
  const clocks = {
    'pks2gps.clk': '# UTC(pks) UTC(GPS)\n56000 0\n58000 0\n',
    'gps2utc.clk': '# UTC(GPS) UTC\n56000 0\n58000 0\n',
  };
  const pulsar = await loadText(PAR, timOf(rows), hasClock ? clocks : undefined);
  const { candidates } = await analyse(planSections(pulsar, [{}]));
  expect(candidates).toMatchObject([{ status: 'passed' }]);
  const doubts = doubtsOf(candidates[0]).filter(({ text }) => /clock file is missing/.test(text));
  expect(doubts.map(({ code }) => code)).toEqual(isDoubted ? ['real'] : []);
});

test.each([
  ['half the spin-down of the gap', 0.5, 0, true],
  ['more than all of it', 3, 0, false],
  ['half of it, with a step in ḟ', 0.5, -5e-14, false],
])(
  'a step in a long absence of %s may be intermittency or not',
  async (_, share, deltaFdotp, isDoubted) => {
    const mjds = whiteMember(3, 100).mjds.filter((_, i) => i < 40 || i >= 60);
    const member = { ...whiteMember(3, mjds), f1: -1e-13 };
    const [{ doubts }] = await measured(member, [
      step(55050, share * 1e-13 * 21 * 86400, { deltaFdotp }),
    ]);
    expect(doubts.some(({ text }) => /intermittent/.test(text))).toBe(isDoubted);
  },
);

test.each([1, 2, 3])('backends that take turns get offsets of their own (%i)', async (seed) => {
  const random = seededRandom(seed);
  const plain = whiteMember(seed, 150);
  const backends = plain.mjds.map((_, i) => {
    const place = i + 9 * Math.sign(random.normal());
    return Number(place > 45) + Number(place > 105);
  });
  const files = filesFor(displaced(plain, (i) => [0, -0.07, 0.04][backends[i]]));
  const rows = files.rows.map((row, i) => `${row} -be ${'abc'[backends[i]]}\n`);
  const { solution } = solvedPulsar(await loadText(files.par, `FORMAT 1\n${rows.join('')}`));
  expect([solution.glitches, outliersOf(solution)]).toEqual([[], []]);
  expect(solution.offsets.map((offset) => 'group' in offset)).toEqual([true, true]);
});

test.each([
  ['small', 3e-7, false],
  ['large', 2e-5, true],
])('three sessions between two %s glitches have one count or several', async (_, hz, isDoubted) => {
  const member = whiteMember(4, 80);
  const truths = [39, 42].map((i) => step(member.mjds[i] + 0.3, hz));
  const glitches = await measured(member, truths);
  const areFew = glitches.map(({ doubts }) => doubts.some(({ text }) => /^Only 3/.test(text)));
  expect(areFew).toEqual([isDoubted, isDoubted]);
});

test.each([1, 2, 3])(
  'ToAs that swing by 100 errors from one to the next are still numbered (%i)',
  async (seed) => {
    const random = seededRandom(seed);
    const dates = tabulate(150, (i) => 55000 + 11 * i + random.uniform(-3, 3));
    const member = {
      ...whiteMember(seed, dates),
      f0: 2.5,
      f1: -3e-14,
      errorTurns: dates.map(() => 7e-4),
    };
    const { solution } = await solved(displaced(member, (i) => 0.07 * Math.sin(dates[i] / 5)));
    expect([solution.unnumbered, solution.glitches, solution.breaks]).toEqual([[], [], []]);
  },
);
