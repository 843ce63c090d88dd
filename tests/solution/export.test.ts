import { describe, expect, test } from 'vitest';
import { mean, tabulate } from '#shared/base/numbers';
import { dmAt, type DmModel } from '#shared/dm/model';
import { withBreak, withGlitch, withOffset } from '#shared/solution/edits';
import type { Solution } from '#shared/solution/solution';
import { toDays } from '#shared/time/mjd';
import { wholeStepHz } from '#shared/timing/glitch';
import { loadPulsar } from '#shared/timing/pulsar';
import { step } from '../support/population';
import { bundledData, loadText } from '../support/pulsars';
import { PAR } from '../support/samples';
import {
  delayed,
  ERROR_US,
  fittedOn,
  residualsOf,
  rmsUs,
  roundTrip,
  sigmasOff,
  simulatedRows,
  timOf,
} from './export-support';

/** The errors vary by a fifth, and a short simulation's rms by a tenth. */
const WHITE_US = 1.4 * ERROR_US;
const FIXED_PLACE = PAR.replace(' 1 0.001', '');
const TWO_BANDS = [1400, 700].map((freqMhz) => ({ freqMhz, errorUs: ERROR_US }));

const exportOf = async (
  par: string,
  rows: string[],
  preparation?: Parameters<typeof roundTrip>[1],
  edit?: Parameters<typeof roundTrip>[2],
) => roundTrip(await loadText(par, timOf(rows)), preparation, edit);

describe('the exported par file', () => {
  test('has the true spin and glitch, each flagged and with its uncertainty', async () => {
    const glitches = [step(57030.1, 2e-6, { deltaFdotp: -3e-15 })];
    const rows = await simulatedRows(PAR, { glitches });
    const wrong = FIXED_PLACE.replace('F0 3.25', 'F0 3.2500001');
    const pins = { glitches: [{ mjd: 57030.1 }] };
    const { par, after } = await exportOf(wrong, rows, { pins });
    const truths = { F0: 3.25, F1: -1.5e-14, F2: 0, GLPH_1: 0, GLF0_1: 2e-6, GLF1_1: -3e-15 };
    for (const [key, truth] of Object.entries(truths)) {
      expect(sigmasOff(par, key, truth), key).toBeLessThan(3);
    }
    expect(fittedOn(par, 'GLF0_1').sd).toBeLessThan(1e-9);
    expect(par).toMatch(/^F0 .*\nF1 .*\nF2 /m);
    expect(par).toMatch(/^# .*tempo2 -qrfit.*\nGLEP_1 +57030\.1$/m);
    expect(rmsUs(after)).toBeLessThan(WHITE_US);
    expect(after.warnings).toEqual((await loadText(wrong, timOf(rows))).warnings);
  });

  test('gives the spin uncertainties that allow for the noise which it takes up', async () => {
    const sigmas: number[] = [];
    for (let seed = 1; seed <= 6; seed++) {
      const rows = await simulatedRows(PAR, { spansMjd: [[57000, 57150]], sigma: 1e-18, seed });
      const { par } = await exportOf(FIXED_PLACE, rows);
      sigmas.push(sigmasOff(par, 'F0', 3.25));
    }
    expect(Math.sqrt(mean(sigmas.map((value) => value ** 2)))).toBeLessThan(2);
  });

  test('gives the lasting and the decaying step each the uncertainty that its scatter shows', async () => {
    const glitches = [step(57020.1, 2e-6, { deltaFd: 1e-7, tauDays: 2 })];
    const pins = { glitches: [{ mjd: 57020.1 }] };
    const pars: string[] = [];
    for (let seed = 1; seed <= 12; seed++) {
      const rows = await simulatedRows(PAR, { spansMjd: [[57000, 57100]], glitches, seed });
      pars.push((await exportOf(FIXED_PLACE, rows, { pins })).par);
    }
    for (const [key, truth] of Object.entries({ GLF0_1: 2e-6, GLF0D_1: 1e-7 })) {
      const rms = Math.sqrt(mean(pars.map((par) => sigmasOff(par, key, truth) ** 2)));
      // Twelve draws give their rms to a fifth.
      expect(Math.abs(rms - 1), key).toBeLessThan(0.6);
    }
  });

  test('mends a flagged position, and takes the flag off one that is held', async () => {
    const rows = await simulatedRows(PAR, { spansMjd: [[57000, 57800]], cadenceDays: 10 });
    const wrong = PAR.replace('56.7 1', '56.75 1').replace('08.9', '08.9 1');
    const { par, after } = await exportOf(wrong, rows, { pins: { fix: ['DECJ', 'F2'] } });
    expect(sigmasOff(par.replace('12:34:', ''), 'RAJ', 56.7)).toBeLessThan(3);
    expect(par).toMatch(/^DECJ +-56:07:08\.9$/m);
    expect(par).not.toMatch(/^F2 .* 1 /m);
    expect(rmsUs(after)).toBeLessThan(WHITE_US);
  });

  test('keeps other lines, drops stale ones, and makes comments of whitening terms', async () => {
    const byPeriod = PAR.replace(/F0.*\nF1.*/, 'P0 0.25 1\nP1 1e-15');
    const stale = `GLEP_7 57050\nGLF0_7 1e-12\nTRACK 0\nWAVE_OM 0.01\nWAVE1 0.001 0.002
TRES 12.3\nCHI2R 1.5 57\nNTOA 60\nSTART 57010 1\nFINISH 57020 1
TNRedAmp -5\nTNRedGam 2\nTNEF -be x 3\nECORR -be x 1\nNE_SW 4\nNE_SW 4.000\nT2CMETHOD TEMPO\n`;
    const kept = '# my note\nJUMP -be y 0.01\nPX 0.5 0 0.1\n';
    const { par, after } = await exportOf(byPeriod + stale + kept, await simulatedRows(byPeriod));
    expect(par).toContain(kept);
    expect(par).not.toMatch(/^(GL|P[01]|WAVE|TRES|CHI2R|NTOA|START|FINISH|TNEF|ECORR)/m);
    expect(par.match(/^T2CMETHOD.*/gm)).toEqual(['T2CMETHOD      IAU2000B']);
    expect(par).toMatch(/^# WAVE1 +0\.001 0\.002$/m);
    expect(par.match(/^TRACK.*/gm)).toEqual(['TRACK          -2']);
    for (const key of ['NE_SW', 'TNRedAmp', 'TNRedGam', 'TNRedC', 'T2EFAC', 'T2EQUAD']) {
      expect(par.match(new RegExp(`^${key} `, 'gm')), key).toHaveLength(1);
    }
    expect(after.model.redNoise?.log10A).toBeLessThan(-8);
    expect(sigmasOff(par, 'F0', 4)).toBeLessThan(3);
    expect(rmsUs(after)).toBeLessThan(WHITE_US);
  });

  test.each([
    ['', 'TCB'],
    ['UNITS SI', 'TCB'],
    ['UNITS TDB', 'TDB'],
    ['EPHVER 2', 'TDB'],
  ])('says which time scale "%s" meant', async (line, scale) => {
    const given = FIXED_PLACE.replace('UNITS TDB', line);
    const { par, after } = await exportOf(given, await simulatedRows(given));
    expect(par.match(/^UNITS.*/gm)).toEqual([`UNITS          ${scale}`]);
    expect(par).toMatch(/^EPHEM +DE405$/m);
    expect(sigmasOff(par, 'F0', 3.25)).toBeLessThan(3);
    expect(rmsUs(after)).toBeLessThan(WHITE_US);
  });

  test('has noise lines that give each band its true scatter, whatever scaled it before', async () => {
    const rows = await simulatedRows(PAR, { spansMjd: [[57000, 57150]], bands: TWO_BANDS });
    const understated = rows.map((row, i) => {
      const words = row.split(' ');
      return `${words.with(4, String(Number(words[4]) / (i % 2 ? 3 : 1))).join(' ')} -be x`;
    });
    const { after } = await exportOf(`${FIXED_PLACE}T2EFAC -be x 1.5\n`, [
      'GLOBAL_EFAC 0.8',
      ...understated,
    ]);
    for (const band of [1400, 700]) {
      const toas = after.toas.filter(({ freqMhz }) => freqMhz === band);
      const ratio = mean(toas.map(({ errorUs }) => errorUs)) / rmsUs({ ...after, toas });
      expect(Math.abs(Math.log(ratio)), `${band} MHz`).toBeLessThan(0.15);
    }
  });

  test('writes each further recovery as a glitch at the same epoch', async () => {
    const recoveries = [
      [1e-7, 1.5],
      [2e-7, 6],
      [3e-7, 20],
      [4e-7, 60],
    ];
    const glitches = recoveries.map(([deltaFd, tauDays], k) =>
      step(57030.1, k === 0 ? 2e-6 : 0, { deltaFd, tauDays }),
    );
    const rows = await simulatedRows(PAR, { spansMjd: [[57000, 57250]], glitches });
    const pins = { glitches: [{ mjd: 57030.1, tausDays: recoveries.map(([, tau]) => tau) }] };
    const { par, after } = await exportOf(FIXED_PLACE, rows, { pins });
    expect(par.match(/^GLEP_\d +57030\.1$/gm)).toHaveLength(4);
    expect(par.match(/^GL(PH|F0|F1)_\d/gm)).toEqual(['GLPH_1', 'GLF0_1', 'GLF1_1']);
    recoveries.forEach(([deltaFd, tauDays], k) => {
      expect(sigmasOff(par, `GLF0D_${k + 1}`, deltaFd)).toBeLessThan(3);
      expect(par).toMatch(new RegExp(`^GLTD_${k + 1} +${tauDays}$`, 'm'));
    });
    expect(rmsUs(after)).toBeLessThan(WHITE_US);
  });

  test('gives a loose decay time its uncertainty, and no flag', async () => {
    const rows = await simulatedRows(PAR, { glitches: [step(57020.1, 2e-6)] });
    const recoveries = [{ deltaFHz: 1e-11, tauDays: 8 }];
    const { par } = await exportOf(FIXED_PLACE, rows, {}, (solution) => ({
      ...solution,
      glitches: solution.glitches.map((glitch) => ({ ...glitch, recoveries })),
    }));
    expect(par).toMatch(/^GLTD_1 +8 0 \S+$/m);
    expect(par).toMatch(/^GLF0D_1 +\S+ 1 \S+$/m);
  });

  test('carries a recovery that began before the data', async () => {
    const glitches = [step(56995, 0, { deltaFd: 5e-7, tauDays: 12 })];
    const rows = await simulatedRows(PAR, { spansMjd: [[57000, 57150]], glitches });
    const { par, after } = await exportOf(FIXED_PLACE, rows);
    expect(par).toMatch(/^# .*began before the data.*\nGLEP_1 /m);
    expect(par.match(/^GL\w+/gm)).toEqual(['GLEP_1', 'GLF0D_1', 'GLTD_1']);
    expect(sigmasOff(par, 'GLTD_1', 12)).toBeLessThan(3);
    expect(rmsUs(after)).toBeLessThan(WHITE_US);
  });

  test('bridges a loss of phase connection, and says that this is no glitch', async () => {
    const glitches = [step(57030.1, 2e-6)];
    const rows = await simulatedRows(PAR, { glitches });
    const first = await exportOf(FIXED_PLACE, rows, { pins: { breakMjds: [57030.1] } });
    const again = await roundTrip(first.after, { pins: { breakMjds: [57030.1] } });
    for (const { par, after } of [first, again]) {
      expect(par.match(/^# .*no measured glitch\.\nGLEP_1 /gm)).toHaveLength(1);
      expect(par.match(/^# .*GL terms/gm)).toHaveLength(2);
      expect(Math.abs(fittedOn(par, 'GLPH_1').value)).toBeLessThanOrEqual(0.5);
      expect(rmsUs(after)).toBeLessThan(WHITE_US);
    }
  });

  test('warns past the 39 glitches that tempo2 reads, bridges among them', async () => {
    const rows = await simulatedRows(PAR, { spansMjd: [[57000, 57250]] });
    const pulsar = await loadText(FIXED_PLACE, timOf(rows));
    const with39 = (solution: Solution) =>
      tabulate(39, (n) => 6 * (n + 1)).reduce((more, gap) => withGlitch(more, gap), solution);
    expect((await roundTrip(pulsar, {}, with39)).warnings).toEqual([]);
    const { warnings, after } = await roundTrip(pulsar, {}, (one) => withBreak(with39(one), 242));
    expect(after.model.glitches).toHaveLength(40);
    expect(warnings).toEqual([expect.stringMatching(/tempo2 reads 39 glitches .* has 40/)]);
  });

  const knots = [57010, 57050.5, 58400].map((mjd, k) => ({ mjd, dm: [50, 50.1, 48][k] }));
  test.each<[string, DmModel, number]>([
    ['a polynomial', { form: 'polynomial', epochMjd: 57040, series: [51, 0.2, -0.1, 0.3] }, 60],
    ['a broken line', { form: 'piecewise', knots }, 60],
    ["a broken line over more days than tempo2's DMX ranges", { form: 'piecewise', knots }, 700],
  ])('has DM as %s in place of all the old DM terms', async (_, dm, days) => {
    const rows = await simulatedRows(PAR, { spansMjd: [[57000, 57000 + days]], bands: TWO_BANDS });
    const { toas } = await loadText(PAR, timOf(rows));
    const dispersed = rows.map((row, i) => {
      const seconds = (dmAt(dm, toDays(toas[i].bat)) - 50) * toas[i].secondsPerDm;
      return `${delayed(row, seconds)} -dmo 0.5`;
    });
    const old = 'DM1 3 1\nDM_SERIES POLY\nDMX_0001 1\nDMXR1_0001 57000\nDMXR2_0001 57020\n';
    const { after, par, tim } = await exportOf(FIXED_PLACE + old, dispersed, { dm });
    for (const toa of after.toas) {
      const seconds = (toa.dm - dmAt(dm, toDays(toa.bat))) * toa.secondsPerDm;
      expect(Math.abs(seconds)).toBeLessThan(0.02 * toa.timErrorUs * 1e-6);
    }
    expect(par.match(/^DMX_/gm)?.length ?? 0).toBeLessThanOrEqual(512);
    expect(tim.includes('-dmo')).toBe(days > 512);
    expect(rmsUs(after)).toBeLessThan(WHITE_US);
  });
});

describe('JUMPs for the offsets', () => {
  test("tempo's JUMP_n is written by its flag, with its ToAs", async () => {
    const rows = await simulatedRows(PAR);
    const text = timOf([
      ...rows.slice(0, 30),
      'JUMP',
      ...rows.slice(30).map((row) => delayed(row, -0.02)),
    ]);
    const files = {
      par: { name: 'a.par', text: `${FIXED_PLACE}JUMP_1 0.02\n` },
      tim: { name: 'a.tim', text, includes: [] },
    };
    const { par, after } = await roundTrip(await loadPulsar(files, await bundledData()));
    expect(par.match(/^JUMP.*/gm)).toEqual(['JUMP           -tim_jump 1 0.02']);
    expect(rmsUs(after)).toBeLessThan(WHITE_US);
  });

  const lateAt700 = async () =>
    (await simulatedRows(PAR, { bands: TWO_BANDS })).map((row, i) => delayed(row, (i % 2) * 3e-3));

  test('a band that comes late has one by its flag', async () => {
    const { par, after } = await exportOf(FIXED_PLACE, await lateAt700());
    const [, band] = /^JUMP +-noise (\S+)/m.exec(par) ?? [];
    const truth = band === '700MHz' ? -3e-3 : 3e-3;
    expect(sigmasOff(par, `JUMP +-noise ${band}`, truth)).toBeLessThan(3);
    expect(rmsUs(after)).toBeLessThan(WHITE_US);
  });

  test('a step in the clock has one by date', async () => {
    const rows = (await simulatedRows(PAR)).map((row, i) => delayed(row, i >= 30 ? 3e-3 : 0));
    const asOffset = (solution: Solution) =>
      withOffset({ ...solution, glitches: [], breaks: [], offsets: [] }, { gap: 30 });
    const { par, after } = await exportOf(FIXED_PLACE, rows, {}, asOffset);
    expect(sigmasOff(par, 'JUMP +MJD \\S+ 99999', -3e-3)).toBeLessThan(3);
    expect(after.toas.findIndex(({ jumpSeconds }) => jumpSeconds !== 0)).toBe(30);
    expect(rmsUs(after)).toBeLessThan(WHITE_US);
  });

  test("an earlier export's keeps its ToAs when the bands are named anew", async () => {
    const first = await exportOf(FIXED_PLACE, await lateAt700());
    const tim = first.tim.replaceAll(/ (-noise \S+)/g, ' -be new $1');
    const { par, after } = await roundTrip(await loadText(first.par, tim));
    expect(par.match(/^JUMP/gm)).toHaveLength(1);
    expect(par).toMatch(/^T2EFAC +-noise2 new_700MHz /m);
    expect(rmsUs(after)).toBeLessThan(WHITE_US);
  });

  test('one by site goes by a flag, and sites by names that tempo2 and PINT both know', async () => {
    const given = `${FIXED_PLACE}JUMP TEL ho 0.001\nTZRSITE 4\n`;
    const hobart = await simulatedRows(PAR);
    const parkes = await simulatedRows(PAR, { site: '7', spansMjd: [[57000.4, 57060]], seed: 2 });
    // A simulation's first ToA sets its phase, so the two are brought into step.
    const residuals = residualsOf((await loadText(given, timOf([...hobart, ...parkes]))).toas);
    const offset = mean(residuals.slice(0, hobart.length)) - mean(residuals.slice(hobart.length));
    const rows = [...hobart, ...parkes.map((row) => delayed(row, offset))];
    const { par, after } = await exportOf(given, rows);
    expect(par.match(/^JUMP.*/gm)).toEqual(['JUMP           -jumpsite hobart 0.001']);
    expect(par).toMatch(/^TZRSITE +hobart$/m);
    const jumps = new Set(after.toas.map(({ site, jumpSeconds }) => `${site} ${jumpSeconds}`));
    expect([...jumps]).toEqual(['hobart 0.001', 'pks 0']);
  });
});

describe('the exported tim file', () => {
  test.each([
    ['at a site', {}, '', [1400]],
    ['at the barycentre', { site: '@' }, '', [0]],
    ['there in two bands', { site: '@', bands: TWO_BANDS }, '', [1400, 700]],
    ['there with a JUMP by frequency', { site: '@' }, 'JUMP FREQ 1000 2000 0.01\n', [1400]],
  ])('gives ToAs %s their frequencies, or 0 for PINT', async (_, changes, jump, expected) => {
    const { after } = await exportOf(FIXED_PLACE + jump, await simulatedRows(PAR, changes));
    expect(new Set(after.toas.map(({ freqMhz }) => freqMhz))).toEqual(new Set(expected));
  });

  test('has masked ToAs and outliers as comments, and counts turns from the first that is kept', async () => {
    const rows = await simulatedRows(PAR);
    const { tim, after } = await exportOf(FIXED_PLACE, rows.with(20, delayed(rows[20], 0.05)), {
      masked: [0, 7],
    });
    const lines = tim.trimEnd().split('\n').slice(2);
    expect([...lines.keys()].filter((i) => lines[i].startsWith('C '))).toEqual([0, 7, 20]);
    expect(lines.filter((line) => line.includes('-pn'))).toHaveLength(57);
    expect(lines[1]).toMatch(/ -pn 0$/);
    expect(rmsUs(after)).toBeLessThan(WHITE_US);
  });

  test('is one file, in which includes and commands keep their effect', async () => {
    const rows = await simulatedRows(PAR);
    const included = timOf([
      'EFAC 3',
      'TIME 0.05',
      ...rows.slice(3, 30).map((row) => delayed(row, -0.05)),
    ]);
    const text = timOf([
      'JUMP',
      `${rows[0].replace('sim', 'Cband')} -be x -pn 5 -pnadd 2 -lone`,
      'JUMP',
      'PHASE 2 by eye',
      `${delayed(rows[1], -0.01 - 0.2 / 3.25)} -to 0.01 -padd 0.2`,
      rows[2].replace('sim', 'a'),
      'INCLUDE more.tim',
      ...rows.slice(30),
    ]);
    const source = { name: 'more.tim', text: included, includes: [] };
    const files = {
      par: { name: 'a.par', text: FIXED_PLACE },
      tim: { name: 'a.tim', text, includes: [{ path: 'more.tim', source }] },
    };
    const { tim, after } = await roundTrip(await loadPulsar(files, await bundledData()));
    const lines = tim.split('\n');
    const firstWords = lines.slice(0, 6).map((line) => line.split(' ')[0]);
    expect(firstWords.join(' ')).toBe('FORMAT MODE _Cband _sim _a _sim');
    expect(lines[2]).toMatch(/ hobart -be x -lone true -tim_jump 1 -jump 1 -noise \S+ -pn 0$/);
    expect(tim).not.toMatch(/^(INCLUDE|TIME|EFAC|PHASE|JUMP)/m);
    expect(after.toas).toHaveLength(60);
    after.toas.forEach(({ timErrorUs }, i) =>
      expect(timErrorUs / Number(rows[i].split(' ')[4])).toBeCloseTo(i >= 3 && i < 30 ? 3 : 1, 8),
    );
    expect(rmsUs(after)).toBeLessThan(WHITE_US);
  });
});

test('solving the exported pair gives the same glitches and pulse numbers', async () => {
  const glitches = [step(57040.1, 2e-6, { deltaFd: 3e-7, tauDays: 8 }), step(57110.1, 1e-7)];
  const rows = await simulatedRows(PAR, { spansMjd: [[57000, 57150]], glitches });
  const first = await exportOf(FIXED_PLACE, rows);
  const again = await roundTrip(first.after);
  expect(first.solution.glitches).toHaveLength(2);
  expect(again.solution.glitches).toHaveLength(2);
  again.solution.glitches.forEach((glitch, n) => {
    const old = first.solution.glitches[n];
    expect(Math.abs(toDays(glitch.epoch) - glitches[n].mjd)).toBeLessThan(1);
    expect(glitch.recoveries).toHaveLength(old.recoveries.length);
    expect(wholeStepHz(glitch) / wholeStepHz(old)).toBeCloseTo(1, 2);
  });
  expect(again.tim.match(/-pn \d+/g)).toEqual(first.tim.match(/-pn \d+/g));
});
