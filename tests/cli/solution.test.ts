// The timing solution as `search` gives it, and what the files and the user can tell it.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { projectText } from '#shared/project/file';
import { newProject } from '#shared/project/project';
import { glitchscope, glitchscopeJson } from '../support/cli';
import { writeTree } from '../support/surveys';
import { valueDifference } from '../support/tempo2';
import { simulatedFiles } from './simulated-files';

const DAY = 86400;
const interval = expect.toSatisfy(
  ({ low, value, high }) => low <= value && value <= high && low < high,
);
/** An honest 90% interval misses one time in ten, so the truth is given twice its room. */
const near = (truth: number) =>
  expect.toSatisfy(
    ({ low, high }) => Math.abs(truth - (low + high) / 2) < high - low,
    `near ${truth}`,
  );

describe('a glitch with a recovery', () => {
  const GLITCH = { mjd: 58060.4, deltaFp: 3e-7, deltaFd: 1e-7, tauDays: 12 };
  const { cwd, read, withLines, valueOf } = simulatedFiles(
    `--to 58160 --sigma 0 --cadence 2 --freq 635,1400 --glitch ${GLITCH.mjd},${GLITCH.deltaFp},0,${GLITCH.deltaFd},${GLITCH.tauDays}`,
  );
  const run = (line: string) => glitchscopeJson(line.split(' '), { cwd });
  let found;
  beforeAll(() => void (found = run('search a.par a.tim --out out')));

  function withPins(pins: object, flags = '') {
    const [par, tim] = ['a.par', 'a.tim'].map((name) => ({ name, text: read(name) }));
    const project = { ...newProject({ par, tim: { ...tim, includes: [] } }), pins };
    writeFileSync(join(cwd, 'a.glitchscope'), projectText(project));
    return run(`search a.glitchscope ${flags}`.trim());
  }

  test('has its epoch, its whole step, its recovery and its Q', () => {
    const { mjd, deltaFp, deltaFd, tauDays } = GLITCH;
    expect(found.candidates).toMatchObject([
      {
        status: 'passed',
        epochInterval: near(mjd),
        deltaF: near(deltaFp + deltaFd),
        recoveries: [{ deltaF: near(deltaFd), tauDays: near(tauDays) }],
        q: near(0.25),
        deltaFdot: near(0),
        deltaFdotAtEpoch: near(-deltaFd / (tauDays * DAY)),
      },
    ]);
    const [{ epoch, epochInterval, recovery, recoveries }] = found.candidates;
    expect({ ...epochInterval, value: epoch }).toEqual(interval);
    expect(epochInterval.high - epochInterval.low).toBeLessThan(0.5);
    expect(recovery).toEqual(recoveries[0]);
  });

  test("the solution's pulse numbers, residuals and parameters are those of the exported files", () => {
    const { pulseNumbers, residualSeconds, parameters } = found.solution;
    const { toas } = run('toas out/solution.par out/solution.tim');
    expect(pulseNumbers).toEqual(toas.map((toa) => toa.pulseNumber - toas[0].pulseNumber));
    expect(residualSeconds).toEqual(toas.map((toa) => expect.closeTo(toa.residualSeconds, 8)));
    expect(Math.max(...residualSeconds.map(Math.abs))).toBeLessThan(1e-3);
    expect(Number(parameters.GLEP_1.value)).toBeCloseTo(found.candidates[0].epoch, 2);

    const refitted = run('fit out/solution.par out/solution.tim');
    for (const [name, { value, uncertainty, free }] of Object.entries(parameters)) {
      expect(refitted.parameters[name].free, name).toBe(free);
      if (free) {
        expect(
          Math.abs(valueDifference(refitted.parameters[name].value, value)),
          name,
        ).toBeLessThan(2 * uncertainty);
      }
    }
  });

  test('its spin is the whole f at each observation', () => {
    const { mjd, f, fSd, fdot, fdotSd } = found.solution.spin;
    expect([f, fSd, fdot, fdotSd].map(({ length }) => length)).toEqual(Array(4).fill(mjd.length));
    expect(mjd.length).toBeGreaterThanOrEqual(80);
    const [f0, f1, f2, pepoch] = ['F0', 'F1', 'F2', 'PEPOCH'].map((key) => Number(valueOf(key)));
    mjd.forEach((date, i) => {
      const days = date - GLITCH.mjd;
      const step =
        days < 0 ? 0 : GLITCH.deltaFp + GLITCH.deltaFd * Math.exp(-days / GLITCH.tauDays);
      const t = (date - pepoch) * DAY;
      expect(Math.abs(f[i] - f0 - t * (f1 + (f2 * t) / 2) - step)).toBeLessThan(4 * fSd[i]);
      expect(fSd[i]).toBeLessThan(GLITCH.deltaFd / 20);
    });
  });

  test('--free fits a wrong DM, and --fix holds one that the par file flags', () => {
    const wrong = (Number(valueOf('DM')) + 0.01).toFixed(4);
    withLines('wrong.par', [`DM ${wrong}`]);
    const { DM } = run('search wrong.par a.tim --free DM').solution.parameters;
    expect(DM.free).toBe(true);
    expect(DM.uncertainty).toBeLessThan(0.002);
    expect(Math.abs(DM.value - Number(valueOf('DM')))).toBeLessThan(3 * DM.uncertainty);

    withLines('flagged.par', [`DM ${wrong} 1`]);
    expect(run('search flagged.par a.tim').solution.parameters.DM).toEqual(DM);
    const held = run('search flagged.par a.tim --fix DM,F2').solution.parameters;
    expect(held).toMatchObject({ DM: { value: wrong, free: false }, F0: { free: true } });
    expect(held.F2?.free ?? false).toBe(false);
  });

  test('the terminal tells of the solution, and of a --fix that does nothing', () => {
    const { stdout, stderr } = glitchscope('search a.par a.tim --fix F1 --verbose'.split(' '), {
      cwd,
    });
    expect(stdout).toMatch(
      /Epoch \(MJD\) +58060\.[^]*Timing solution: [^]*F0 +11\.\d+\(\d\d\)[^]*Red noise[^]*1 candidate/,
    );
    expect(stdout).not.toMatch(/NaN|undefined/);
    expect(stderr).toContain('--fix F1 does nothing');
  });

  describe("a project's pins", () => {
    test('give a glitch its epoch and its τ', () => {
      const { candidates, solution } = withPins({
        glitches: [{ mjd: 58060.5, tausDays: [15] }],
        free: ['DM'],
      });
      expect(candidates).toMatchObject([
        {
          epoch: expect.closeTo(58060.5, 4),
          recoveries: [{ tauDays: { value: expect.closeTo(15, 6) } }],
        },
      ]);
      expect(Number(solution.parameters.GLEP_1.value)).toBeCloseTo(58060.5, 4);
      expect(Number(solution.parameters.GLTD_1.value)).toBeCloseTo(15, 6);
      expect(solution.parameters.DM.free).toBe(true);
    });

    test('break phase connection', () => {
      const { lostConnection, candidates } = withPins({ breakMjds: [58021] });
      expect(lostConnection).toMatchObject([
        { start: expect.closeTo(58021, -0.7), end: expect.closeTo(58021, -0.7) },
      ]);
      expect(candidates).toHaveLength(1);
    });

    test('set the turns in a gap', () => {
      const { mjd } = found.solution.spin;
      const before = mjd.findLast((date) => date < GLITCH.mjd);
      const middle = (before + mjd.find((date) => date > GLITCH.mjd)) / 2;
      // In that gap the glitch adds under half a turn to what the par file predicts.
      const { pulseNumbers } = withPins({ turns: [{ mjd: middle, turns: 3 }] }).solution;
      const added = pulseNumbers.map((number, i) => number - found.solution.pulseNumbers[i]);
      const { toas } = run('toas a.par a.tim');
      expect(added).toEqual(toas.map(({ bat }) => (Number(bat) > middle ? 3 : 0)));
    });
  });
});

describe('--blind', () => {
  // Far larger than any glitch on record, so that only the files' own word can number the pulses.
  const [MJD, DELTA_F] = [58030.4, 5e-3];
  const { cwd, read, withLines } = simulatedFiles(`--to 58060 --glitch ${MJD},${DELTA_F}`);
  const run = (line: string) => glitchscopeJson(line.split(' '), { cwd });
  const sizesIn = ({ candidates }) => candidates.map(({ deltaF }) => deltaF?.value);
  const TRUE_SIZE = [expect.closeTo(DELTA_F, 7)];
  let unaided;

  beforeAll(() => {
    withLines('known.par', [`GLEP_1 ${MJD}`, `GLF0_1 ${DELTA_F}`]);
    const { toas } = run('toas known.par a.tim');
    let row = 0;
    const numbered = read('a.tim').replace(
      /^.* 58\d+\.\d+ .*$/gm,
      (line) => `${line} -pn ${toas[row++].pulseNumber}`,
    );
    writeTree(cwd, {
      'numbered.tim': numbered,
      'data/a.tim': numbered,
      'data/a.par': read('known.par'),
    });
    unaided = run('search a.par a.tim');
  });

  test.each([
    ["the par file's glitch", 'known.par a.tim'],
    ["the tim file's pulse numbers", 'a.par numbered.tim'],
  ])('ignores %s, which a search otherwise uses', (_, files) => {
    expect(sizesIn(run(`search ${files}`))).toEqual(TRUE_SIZE);
    const blind = run(`search ${files} --blind`);
    expect(sizesIn(blind)).not.toEqual(TRUE_SIZE);
    expect(blind.sections).toEqual(unaided.sections);
    expect(blind.solution.pulseNumbers).toEqual(unaided.solution.pulseNumbers);
  });

  test('makes a survey search again, and is kept in its projects', () => {
    const survey = (flags: string) => run(`survey data --out out${flags}`).pulsars[0];
    expect(sizesIn(survey(''))).toEqual(TRUE_SIZE);
    const blind = survey(' --blind');
    expect(sizesIn(blind)).toEqual(sizesIn(unaided));
    expect(run(`search out/${blind.project}`).sections).toEqual(unaided.sections);
  });
});
