import { expect, test } from 'vitest';
import { analyse } from '#shared/analysis/analyse';
import { planSections } from '#shared/analysis/plan';
import { tabulate } from '#shared/base/numbers';
import { seededRandom } from '#shared/base/random';
import { improved } from '#shared/detect/select';
import { bestFit } from '#shared/solution/best-fit';
import { renumbered, withGlitch } from '#shared/solution/edits';
import { wholeStepHz } from '#shared/timing/glitch';
import { filesFor, loadMember, step, velaLike } from '../support/population';
import { loadText } from '../support/pulsars';
import { displaced, measured, solvedPulsar, whiteMember } from '../support/solved';

const WEEKLY = tabulate(60, (i) => 55000 + 7 * i);
const TURN_A_WEEK_HZ = 1 / (7 * 86400);

test("on an exact rhythm the par file's alias is taken, and a later glitch keeps its size", async () => {
  const sizes = [1e-7 + 2 * TURN_A_WEEK_HZ, 2e-7];
  const { par, tim } = filesFor(whiteMember(1, WEEKLY), [step(55143, sizes[0]), step(55283, 2e-7)]);
  const pulsar = await loadText(`${par}GLEP_1 55143\nGLF0_1 ${sizes[0]}\n`, tim);
  const { solution, reasons } = solvedPulsar(pulsar);
  expect(solution.glitches.map(wholeStepHz)).toEqual(sizes.map((hz) => expect.closeTo(hz, 8)));
  expect(reasons).toContainEqual(expect.stringMatching(/the par file's is taken/));
  expect(wholeStepHz(solvedPulsar(pulsar, { blind: true }).solution.glitches[0])).toBeLessThan(
    2e-6,
  );
});

test('with no par file to go by, the doubt lists the true alias', async () => {
  const trueHz = 1e-7 + 2 * TURN_A_WEEK_HZ;
  const [{ doubts }] = await measured(whiteMember(1, WEEKLY), [step(55143, trueHz)]);
  expect(doubts).toContainEqual({ code: 'size', text: expect.stringMatching(/3\.40\de-6/) });
});

test('a glitch that adds just whole turns on the rhythm may be a step in the phase', async () => {
  const isDoubted = async (turns: number) => {
    const mjds = WEEKLY.map((mjd, i) => mjd + 0.02 * Math.sin(i));
    const [{ doubts }] = await measured(whiteMember(1, mjds), [
      step(55143, turns * TURN_A_WEEK_HZ),
    ]);
    return doubts.some(({ code, text }) => code === 'real' && text.includes('whole turns'));
  };
  expect([await isDoubted(1.004), await isDoubted(1.1)]).toEqual([true, false]);
});

test('a rhythm at the start that is numbered at an alias leaves no glitch where it ends', async () => {
  const random = seededRandom(2);
  const mjds = tabulate(70, (i) => 55000 + i + (i < 25 ? 0 : random.uniform(-0.3, 0.3)));
  const { solution } = solvedPulsar(await loadMember(whiteMember(2, mjds)));
  const glitched = withGlitch(solution, 25, { steps: [0, 1 / 86400, 0] });
  const aliased = renumbered(glitched, (i) => Math.max(0, 24 - i));
  const { glitches, breaks, observations } = improved(bestFit(aliased)).solution;
  expect([glitches, breaks]).toEqual([[], []]);
  const turnsIn = (all) => all.at(-1).pulseNumber - all[0].pulseNumber;
  expect(turnsIn(observations)).toBe(turnsIn(solution.observations));
});

test('two backends that are 0.4 turn apart are numbered through their overlap', async () => {
  const random = seededRandom(4);
  const rows = tabulate(100, (day) => ({
    day,
    mjd: 55000 + day + random.uniform(-0.3, 0.3),
  })).flatMap(({ day, mjd }) => {
    const overlap = day % 3 === 0 ? ['old', 'new'] : [random.normal() > 0 ? 'old' : 'new'];
    const backends = day < 25 ? ['old'] : day < 75 ? overlap : ['new'];
    return backends.map((backend, k) => ({ backend, mjd: mjd + k * 1e-3 }));
  });
  const member = displaced(
    whiteMember(
      4,
      rows.map(({ mjd }) => mjd),
    ),
    (i) => (rows[i].backend === 'new' ? 0.4 : 0),
  );
  const files = filesFor(member, [step(55050.5, 2e-5)]);
  const tim = `FORMAT 1\n${files.rows.map((row, i) => `${row} -be ${rows[i].backend}\n`).join('')}`;
  const { solution } = solvedPulsar(await loadText(files.par, tim));
  expect([solution.unnumbered, solution.breaks]).toEqual([[], []]);
  expect(solution.glitches.map(wholeStepHz)).toEqual([expect.closeTo(2e-5, 8)]);
});

test('a glitch in a gap too long to count is not put in the short gap before it', async () => {
  const whole = velaLike(5, 700);
  const kept = (values) => values.filter((_, i) => i < 50 || i >= 650);
  const [mjds, errorTurns, noiseTurns] = [whole.mjds, whole.errorTurns, whole.noiseTurns].map(kept);
  const pulsar = await loadMember({ ...whole, mjds, errorTurns, noiseTurns }, [step(55300, 2e-5)]);
  const { candidates } = await analyse(planSections(pulsar, [{}]));
  const standing = candidates.filter(({ status }) => status !== 'vetoed');
  expect(standing.map(({ before, after }) => [before, after])).toEqual([
    [expect.closeTo(mjds[49], 3), expect.closeTo(mjds[50], 3)],
  ]);
});

test('one fine section follows two large glitches, and finds the small one between them', async () => {
  const truths = [step(55060.5, 2e-5), step(55100.5, 5e-8), step(55140.5, 1e-5)];
  const plan = planSections(await loadMember(velaLike(6, 200), truths), [{}]);
  const { candidates, results } = await analyse(plan);
  const standing = candidates.filter(({ status }) => status !== 'vetoed');
  expect(plan.sections).toHaveLength(3);
  expect(standing.map(({ before }) => Math.round(before))).toEqual([55060, 55100, 55140]);
  expect(standing[1].foundBy).toBe('hmm');
  expect(plan.sections[standing[1].section].observations).toHaveLength(200);
  const { followedMjds, viterbi } = results[standing[1].section];
  expect(followedMjds.map(Math.floor)).toEqual([55060, 55140]);
  // The small one makes under 0.1 turn of residual, and either large one over ten.
  expect(Math.max(...viterbi.residualSeconds.map(Math.abs)) * 11.2).toBeLessThan(0.3);
});

test('a faint glitch lists its rival gaps with their odds, and a strong one has none', async () => {
  const [faint] = await measured(whiteMember(2), [step(55029.5, 1.2e-8)]);
  const [strong] = await measured(whiteMember(2), [step(55029.5, 3e-7)]);
  expect(faint.rivals[0].lnOdds).toBeGreaterThan(-2);
  expect(faint.rivals[0].deltaF / 1.2e-8).toBeCloseTo(1, 0);
  expect(faint.doubts.map(({ code }) => code)).toContain('gap');
  expect(strong.rivals).toEqual([]);
});
