import { describe, expect, test } from 'vitest';
import { dmAt, type DmModel } from '#shared/dm/model';
import { solutionFiles } from '#shared/analysis/solution/files';
import type { Solution } from '#shared/analysis/solution/solution';
import { InputError } from '#shared/base/input-error';
import { extent, tabulate } from '#shared/base/numbers';
import { mjdFromDays, secondsBetween, toDays } from '#shared/time/mjd';
import { glitchTurns } from '#shared/timing/glitch';
import { loadPulsar, type Pulsar } from '#shared/timing/pulsar';
import { adjustedSpin } from '#shared/timing/spin';
import { readPulsarFiles } from '../../src-main/files/read';
import { describeWithShared } from '../support/needs';
import { bundledData, loadText, pathsOf } from '../support/pulsars';
import { PAR, TIM } from '../support/samples';

const ownSolution = ({ spin, glitches, toas }: Pulsar): Solution => ({
  spin,
  glitches,
  bridges: [],
  dm: null,
  pulseNumbers: toas.map(({ pulseNumber }) => pulseNumber),
});

async function rewritten(par: string, tim: string, change: (pulsar: Pulsar) => Partial<Solution>) {
  const before = await loadText(par, tim);
  const files = {
    par: { name: 'a.par', text: par },
    tim: { name: 'a.tim', text: tim, includes: [] },
  };
  const text = solutionFiles(files, before, { ...ownSolution(before), ...change(before) });
  return { ...text, before, after: await loadText(text.par, text.tim) };
}

/** How far apart two lists of residuals are, but for a constant. */
function spread(a: number[], b: number[]) {
  expect(a).toHaveLength(b.length);
  const [low, high] = extent(a.map((value, i) => value - b[i]));
  return high - low;
}
const residuals = (toas: Pulsar['toas']) => toas.map((toa) => toa.residualSeconds);

const timOf = (count: number) =>
  `FORMAT 1\n${tabulate(count, (i) => `toa${i} ${i % 2 ? 700 : 1400} ${57000.3 + i} 10 hob -dmo 0.5`).join('\n')}`;

describe('writing a solution', () => {
  test('new spin and glitch terms move the residuals by just their phase, over many turns', async () => {
    const glitches = [
      { epoch: mjdFromDays(57020.5), steps: [0.1, 2e-6, -3e-15, 1e-23], recoveries: [] },
      {
        epoch: mjdFromDays(57060.5),
        steps: [0, 1e-7, 0, 0],
        recoveries: [
          { deltaFHz: 1e-6, tauDays: 9 },
          { deltaFHz: 2e-7, tauDays: 40 },
        ],
      },
    ];
    const { before, after, par } = await rewritten(PAR, timOf(100), ({ spin }) => ({
      spin: adjustedSpin(spin, [1e-7, 0, 1e-22]),
      glitches,
    }));
    const expected = before.toas.map(({ residualSeconds, pulsarTime }) => {
      const t = secondsBetween(before.spin.epoch, pulsarTime);
      const turns = 1e-7 * t + (1e-22 * t ** 3) / 6 + glitchTurns(glitches, pulsarTime);
      return (residualSeconds * 3.25 + turns) / (3.25 + 1e-7);
    });
    expect(extent(expected)[1]).toBeGreaterThan(3);
    expect(spread(residuals(after.toas), expected)).toBeLessThan(1e-9);
    expect(par).toMatch(/^F0 +3\.25000010000000000000 1$/m);
    expect(par).toMatch(/^GLF0D_3 +2e-7$/m);
    expect(after.warnings).toEqual(before.warnings);
  });

  test('other lines stay, old terms go, and whitening terms become comments', async () => {
    const old = 'GLEP_7 57050\nGLF0_7 1e-6\nTRACK 0\nWAVE_OM 0.01\nWAVE1 0.1 0.2\n';
    const kept = '# my note\nJUMP -be y 0.01 1\n';
    const byPeriod = PAR.replace(/F0.*\nF1.*/, 'P0 0.25 1\nP1 1e-15');
    const { par, after } = await rewritten(byPeriod + old + kept, TIM, () => ({ glitches: [] }));
    expect(par).toContain('RAJ 12:34:56.7 1 0.001\n');
    expect(par).toContain(kept);
    expect(par).not.toMatch(/^(GL|P[01]|WAVE)/m);
    expect(par.match(/^TRACK.*/gm)).toEqual(['TRACK          -2']);
    expect(after.spin.series[0][0]).toBe(4);
  });

  test('commands keep their effect, and ToAs with no number are comments', async () => {
    const tim = `FORMAT 1
MODE 1
T2EFAC -be x 2
GLOBAL_EFAC 2
masked 1400 57000.1 10 hob
EFAC 3
TIME 0.05
JUMP
 Cband 1400 57001.1 10 hob -be x -pn 5 -pnadd 2 -lone
JUMP
PHASE 2 by eye
sim 700 57002.1 10 hob -to 0.01 -padd 0.2
a 700 57003.1 10 hob
`;
    const result = await rewritten(PAR, tim, ({ toas }) => ({
      pulseNumbers: toas.map(({ pulseNumber }, i) => (i ? pulseNumber : null)),
    }));
    const [kept, { toas }] = [result.before.toas.slice(1), result.after];
    expect(spread(residuals(toas), residuals(kept))).toBeLessThan(1e-9);
    expect(toas.map(({ errorUs }) => errorUs)).toEqual([120, 60, 60]);
    const lines = result.tim.trimEnd().split('\n');
    const firstWords = 'FORMAT MODE GLOBAL_EFAC C JUMP _Cband JUMP _sim _a';
    expect(lines.map((line) => line.split(' ')[0]).join(' ')).toBe(firstWords);
    expect(lines[5]).toMatch(/ hob -be x -lone true -pn 0$/);
    await expect(rewritten(PAR, TIM, () => ({ pulseNumbers: [null, null, null] }))).rejects.toThrow(
      InputError,
    );
  });

  const knots = [57010, 57050.5, 58400].map((mjd, k) => ({ mjd, dm: [50, 50.1, 48][k] }));
  test.each<[string, DmModel, number]>([
    ['a polynomial', { form: 'polynomial', epochMjd: 57040, series: [51, 0.2, -0.1, 0.3] }, 100],
    ['a broken line', { form: 'piecewise', knots }, 100],
    ["a broken line over more days than tempo2's DMX ranges", { form: 'piecewise', knots }, 1200],
  ])('DM as %s takes the place of all the old DM terms', async (_, dm, count) => {
    const old = 'DM1 3\nDM_SERIES POLY\nDMX_0001 1\nDMXR1_0001 57000\nDMXR2_0001 57020\n';
    const { after, par, tim } = await rewritten(PAR + old, timOf(count), () => ({ dm }));
    const delays = after.toas.map((toa) => (toa.dm - dmAt(dm, toDays(toa.bat))) * toa.secondsPerDm);
    expect(Math.max(...delays.map(Math.abs))).toBeLessThan(0.02 * 10e-6);
    expect(par.match(/^DMX_/gm)?.length ?? 0).toBeLessThanOrEqual(512);
    expect(tim.includes('-dmo')).toBe(count > 512);
  });
});

describeWithShared('writing real files', () => {
  test.each([
    'pint/commands',
    'pint/parkes-format',
    'pint/NGC6440E-phase',
    'pint/slug',
    'pint/J1614-2230',
    'utmost/J0835-4510-extended',
    'utmost/J1452-6036-extended',
    'utmost/J1057-5226',
  ])('%s reads back with the same residuals and errors', async (set) => {
    const files = await readPulsarFiles(pathsOf(set).par, pathsOf(set).tim);
    const before = await loadPulsar(files, await bundledData());
    const { par, tim } = solutionFiles(files, before, ownSolution(before));
    const { toas } = await loadText(par, tim);
    const kept = before.toas.filter(({ excluded }) => !excluded);
    expect(spread(residuals(toas), residuals(kept))).toBeLessThan(1e-9);
    const errorRatios = toas.map(({ errorUs }, i) => errorUs / kept[i].errorUs - 1);
    expect(Math.max(...errorRatios.map(Math.abs))).toBeLessThan(1e-9);
  });
});
