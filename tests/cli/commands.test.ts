import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { version } from '../../package.json';
import { casePath } from '../support/cases';
import { glitchscope, glitchscopeJson, scratchFolder } from '../support/cli';
import { worstExcess } from '../support/models';
import { describeWithShared } from '../support/needs';
import { CLOCK_DIR, ROOT, SHARED } from '../support/paths';
import { pathsOf, readJson } from '../support/pulsars';
import { INI, PAR, TIM } from '../support/samples';
import { tempo2Table } from '../support/tempo2';

const FILES = ['--par', 'a.par', '--tim', 'a.tim'];

test.each([[[]], [['toas']], [['fit']], [['search']], [['limits']], [['survey']], [['simulate']]])(
  '%j has --help and --version',
  (command) => {
    expect(glitchscope([...command, '--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('--clock-dir'),
    });
    expect(glitchscope([...command, '--version'])).toMatchObject({
      status: 0,
      stdout: `${version}\n`,
    });
  },
);

describe('bad input gets exit status 2 and one message', () => {
  test.each([
    [
      ['toas', '--par', 'a.par', '--tim', 'bad.tim', '--json'],
      /bad.tim, line 3: the ToA error is "x"/,
    ],
    [['toas', '--par', 'gone.par', '--tim', 'a.tim'], /gone.par: no such file/],
    [['toas', '--par', 'a.par', '--tim', 'loop.tim'], /loop.tim, line 1: .*loop/],
    [['toas', '--par', 'a.par'], /--tim/],
    [['toas', ...FILES, '--clock-dir', 'gone'], /gone: no such file or folder/],
    [['toas', ...FILES, '--ephemeris', 'a.par'], /a.par: this is not an SPK ephemeris/],
    [['toas', ...FILES, '--out', 'a.par/x'], /a.par.x: this is not a folder/],
    [['fit', ...FILES, '--free', 'F9X'], /a.par: "F9X" is no parameter/],
    [['fit', ...FILES, '--free', 'PEPOCH'], /a.par: "PEPOCH" cannot be fitted/],
    [['fit', ...FILES, '--free', 'DM', '--fix', 'dm'], /DM cannot be both free and fixed/],
    [['fit', ...FILES, '--fix', ','], /--fix.* must name parameters/],
    [['fit', ...FILES, '--from', '58000'], /a.tim: no ToAs are left to fit/],
    [['search', '--example', '--to', '48520', '--free', 'A1'], /"A1" is no parameter/],
    [['search', ...FILES], /a.tim: too few ToAs/],
    [
      ['search', '--example', '--ini', 'huge.ini'],
      /170,000,00\d frequencies × 11 derivatives .* GB/,
    ],
    [['search', 'a.par'], /give --par FILE and --tim FILE/],
    [['search', 'a.tim', 'b.par'], /b.par: no such file/],
    [['--page', '--port', '70000'], /from 0 to 65,535/],
    [['search', 'a.glitchscope', ...FILES], /a file with no flag cannot be used with other input/],
    [['search', ...FILES, '--from', '2', '--to', '1'], /--from 2 is after --to 1/],
    [['search', ...FILES, '--skip-veto', 'dm'], /--skip-veto.* dispersion, timing-noise or all/],
    [['search', ...FILES, '--dm-model', 'linear:3'], /--dm-model.* Only polynomial and piecewise/],
    [['search', '--example', '--sigma', '-1'], /--sigma.* above zero/],
    [['search', '--example', '--engine', 'warp'], /--engine/],
    [['simulate', '--out', 'x', '--glitch', '1,2'], /outside MJD 58000 to 58200/],
    [['serach'], /"serach" is neither a command nor a file/],
  ])('%j', (args, message) => {
    const cwd = scratchFolder({
      'a.par': PAR,
      'a.tim': TIM,
      'bad.tim': TIM.replace(' 20 ', ' x '),
      'loop.tim': 'INCLUDE ./loop.tim',
      'huge.ini': INI.replace('1e-9', '1e-15'),
    });
    const { status, stdout, stderr } = glitchscope(args, { cwd });
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr.trim().split('\n')).toEqual([expect.stringMatching(message)]);
  });
});

test('the example gives its three glitches, and is labelled as simulated', () => {
  const cwd = scratchFolder();
  const { pulsar, candidates } = glitchscopeJson(['search', '--example'], { cwd });
  const { glitches } = readJson(ROOT, 'resources/example/vela-simulated.json');
  expect(pulsar).toMatch(/simulated/);
  expect(candidates).toHaveLength(3);
  glitches.forEach(({ mjd, deltaFp, deltaFd }, i) => {
    expect(Math.abs(candidates[i].before - mjd)).toBeLessThan(1.5);
    expect(Math.abs(candidates[i].trackStep.deltaF / (deltaFp + deltaFd) - 1)).toBeLessThan(0.1);
  });
  expect(readdirSync(cwd)).toEqual([]);
});

test('simulate repeats for a seed, and search finds its glitch alike on one core and on three', () => {
  const cwd = scratchFolder({ 'a.ini': INI.replace('1e-9', '5e-11') });
  const simulate = (out, seed) =>
    glitchscopeJson(['simulate', '--out', out, '--seed', seed, '--glitch', '58120.55,8e-8'], {
      cwd,
    });
  const tims = [simulate('a', '5'), simulate('b', '5'), simulate('sub/c', '6')].map(({ tim }) =>
    readFileSync(join(cwd, tim), 'utf8'),
  );
  expect([tims[1] === tims[0], tims[2] === tims[0]]).toEqual([true, false]);

  const [one, three] = ['1', '3'].map((jobs) =>
    glitchscopeJson(['search', ...FILES, '-I', 'a.ini', '--jobs', jobs], { cwd }),
  );
  expect(three.sections).toEqual(one.sections);
  expect(one.candidates).toMatchObject([{ gap: 121, kind: 'glitch' }]);
  // A ToA falls within minutes of the glitch, so its gap is in doubt.
  expect(glitchscope(['search', ...FILES, '-I', 'a.ini', '--verbose'], { cwd }).stdout).toMatch(
    /section 1, gap 121\)[^]*1 candidate: 1 doubted[^]*\n5812[01]\.\d+ .*gap\?/,
  );
});

test('$TEMPO2 gives clock files and sites, and --clock-dir overrides it', () => {
  const cwd = scratchFolder({ 'a.par': PAR, 'a.tim': TIM.replaceAll('hob', 'yard') });
  for (const folder of ['t2/clock', 't2/observatory']) {
    mkdirSync(join(cwd, folder), { recursive: true });
  }
  writeFileSync(join(cwd, 't2/observatory/observatories.dat'), '6378138 0 0 BACKYARD yard');
  writeFileSync(join(cwd, 't2/clock/yard2utc.clk'), '# UTC(yard) UTC\n50000 0\n60000 0');
  const options = { cwd, env: { TEMPO2: join(cwd, 't2') } };
  expect(glitchscopeJson(['toas', ...FILES], options).warnings).toEqual([]);
  expect(glitchscope(['toas', ...FILES, '--clock-dir', '.'], options).stderr).toMatch(
    /unknown site "yard"/,
  );
});

describeWithShared('the command line on real data', () => {
  test('toas prints what tempo2 does, and warns on standard error', () => {
    const { par, tim } = pathsOf('utmost/J1141-6545');
    const args = [
      'toas',
      '-P',
      par,
      '-T',
      tim,
      '--clock-dir',
      CLOCK_DIR,
      '--ephemeris',
      join(SHARED, 'data/de405.bsp'),
    ];
    const [{ toas }, table] = [glitchscopeJson(args), tempo2Table('utmost/J1141-6545')];
    const fraction = (mjd: string) => 86400 * Number(mjd.slice(5));
    expect(toas).toEqual(
      table.map((row) =>
        expect.objectContaining({
          site: 'mo',
          bat: expect.toSatisfy(
            (bat) =>
              bat.slice(0, 5) === row.bat.slice(0, 5) &&
              Math.abs(fraction(bat) - fraction(row.bat)) < 2e-6,
          ),
          binarySeconds: expect.closeTo(Number(row.binary_s), 6),
          errorUs: expect.closeTo(Number(row.err_scaled_us), 4),
        }),
      ),
    );
    const { stdout, stderr } = glitchscope(['toas', '-P', par, '-T', tim, '--fit']);
    expect(stdout).toMatch(/residual \(µs\)[^]*F2 /);
    expect(stderr).toMatch(/warning: The clock file mo2gps.clk for Molonglo is missing/);
  });

  test.each(['fast', 'plain'])('search stands in for run_hmm.py, with the %s engine', (engine) => {
    const name = 'j1740-lopsided';
    const cwd = scratchFolder({
      'a.ini': `${readFileSync(casePath(name, 'case.ini'))}\n[out]\nout_prefix = results/J_\n[matlab]\nmatlab_path = /x`,
    });
    const args = [
      'search',
      '-P',
      casePath(name, 'case.par'),
      '-T',
      casePath(name, 'case.tim'),
      '-I',
      'a.ini',
      '--engine',
      engine,
    ];
    const { sections, warnings } = glitchscopeJson([...args, '--threshold', '-1.9'], { cwd });
    const [{ grid, rounds, track }] = sections;
    const expected = readJson(casePath(name, 'expected.json'));
    expect(grid).toEqual(expected.grid);
    expect(warnings).toContainEqual(expect.stringContaining('lopsided'));

    const table = (file) =>
      readFileSync(join(cwd, 'results', `J_${file}`), 'utf8')
        .trim()
        .split('\n')
        .map((line) => line.split(' ').map(Number));
    const [bfs, res] = [table('bfs.dat'), table('res.dat')];
    expect(worstExcess(bfs[0], expected.reference.lnK[0], 0.001, 0)).toBeLessThan(1);
    expect(res.length).toBeGreaterThan(0);
    expect(res).toEqual(rounds.at(-1).given.map((gap, round) => [gap, bfs[round][gap - 1]]));

    // On glitch_hmm's axis spin-down is positive, from the ini file's fdot_min upwards.
    const [lnF, lnFdot] = [table('f_posterior.dat'), table('fdot_posterior.dat')];
    expect([lnF.length, lnF[0].length, lnFdot.length]).toEqual([121, 31, 13]);
    const modeRow = (rows, gap) =>
      rows.reduce((best, row, i) => (row[gap] > rows[best][gap] ? i : best), 0);
    expect(track.fdotMode.some((fdot) => Math.abs(fdot) > 1e-16)).toBe(true);
    track.fdotMode.forEach((fdot, gap) =>
      expect((-6e-16 + 2e-16 * modeRow(lnFdot, gap) + fdot) / 2e-16).toBeCloseTo(0),
    );
    track.fMode.forEach((f, gap) =>
      expect((-3e-8 + 5e-10 * modeRow(lnF, gap) - f) / 5e-10).toBeCloseTo(0),
    );
    expect(
      table('fdot_path.dat').reduce((total, [fdot], gap) => total + fdot * track.fdotMode[gap], 0),
    ).toBeLessThan(0);
    expect(table('f_path.dat')).toHaveLength(31);
    expect(readFileSync(join(cwd, 'results/J_search.svg'), 'utf8')).toMatch(
      /<image[^]*Barycentric MJD|Barycentric MJD[^]*<image/,
    );
    expect(existsSync(join(cwd, 'results/J_bfs.svg'))).toBe(true);
  });
});
