import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fit } from 'glitchscope';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { projectText } from '#shared/project/file';
import { newProject } from '#shared/project/project';
import { glitchscope, glitchscopeJson } from '../support/cli';
import { describeWithShared } from '../support/needs';
import { CLOCK_DIR } from '../support/paths';
import { simulatedFiles } from './simulated-files';
import { parFitDifferences, parFitFiles, tempo2ParFits, valueDifference } from '../support/tempo2';

/** Their ToAs are good to under 1 µs, so the 0.3 µs by which the barycentring may differ shows. */
const MILLISECOND_PULSARS = ['B1855+09', 'J0613-0200'];

describeWithShared("against tempo2's fits of whole par files", () => {
  test.each(tempo2ParFits())('%s', async (name) => {
    const { par, tim } = parFitFiles(name);
    const printed = glitchscopeJson(['fit', '-P', par, '-T', tim, '--clock-dir', CLOCK_DIR]);
    expect(await fit({ par, tim }, { clockDir: CLOCK_DIR })).toEqual(printed);
    const [mostSigmas, mostShare] = MILLISECOND_PULSARS.includes(name) ? [1, 0.15] : [0.1, 0.05];
    const differences = parFitDifferences(name, printed.parameters);
    expect(differences.length).toBeGreaterThan(1);
    for (const { key, sigmas, errorShare } of differences) {
      expect.soft(sigmas, key).toBeLessThan(mostSigmas);
      expect.soft(errorShare, key).toBeLessThan(mostShare);
    }
  });
});

describe('on a simulated pulsar', () => {
  const { cwd, read, withLines, valueOf } = simulatedFiles(
    '--no-glitch --sigma 0 --to 58700 --cadence 10 --freq 635,1400',
  );
  const files = (par: string) => ['fit', '-P', par, '-T', 'a.tim'];
  const fitted = (par: string, ...flags: string[]) =>
    glitchscopeJson([...files(par), ...flags], { cwd });
  const freeIn = ({ parameters }) =>
    Object.keys(parameters).filter((name) => parameters[name].free);
  beforeAll(() => {
    const flagged = (name: string, error: number) => `${name} ${Number(valueOf(name)) + error} 1`;
    withLines('off.par', [flagged('F0', 2e-10), flagged('F1', 1e-17), flagged('DM', 0.1)]);
  });

  test('the flagged parameters come back to the truth, and nothing is written', () => {
    const before = readdirSync(cwd);
    const result = fitted('off.par');
    expect(readdirSync(cwd)).toEqual(before);
    expect(result).toMatchObject({ pulsar: 'Vela-simulated', warnings: [], dof: result.toas - 4 });
    expect(Math.abs(result.chi2 - result.dof)).toBeLessThan(3 * Math.sqrt(2 * result.dof));
    expect(freeIn(result)).toEqual(['F0', 'F1', 'DM']);
    for (const name of freeIn(result)) {
      const { value, uncertainty } = result.parameters[name];
      expect(Math.abs(valueDifference(value, valueOf(name))), name).toBeLessThan(3 * uncertainty);
    }
    expect(result.parameters.RAJ).toMatchObject({ value: valueOf('RAJ'), free: false, unit: 's' });
  });

  test('--free and --fix go over the flags, and a term that is left out starts from zero', async () => {
    const result = fitted('off.par', '--free', 'raj,DECJ', '--free', 'PMRA', '--fix', 'DM');
    expect(freeIn(result)).toEqual(['F0', 'F1', 'RAJ', 'DECJ', 'PMRA']);
    expect(Number(result.parameters.DM.value)).toBeCloseTo(Number(valueOf('DM')) + 0.1, 9);
    expect(result.chi2).toBeGreaterThan(10 * result.dof);
    const paths = { par: join(cwd, 'off.par'), tim: join(cwd, 'a.tim') };
    expect(await fit(paths, { free: ['RAJ', 'DECJ', 'PMRA'], fix: ['DM'] })).toEqual(result);
  });

  test('parameters that the ToAs cannot separate are named, and the later is held', () => {
    withLines('jumps.par', [
      'JUMP FREQ 600 700 0.001 1',
      'JUMP FREQ 0 1000 0 1',
      'JUMP TEL pks 0.5 1',
    ]);
    const { parameters, warnings } = fitted('jumps.par');
    expect(warnings).toEqual([
      expect.stringMatching(/^jumps.par, line \d+: JUMP TEL is applied to that site's ToAs/),
      expect.stringContaining('"JUMP TEL pks" selects no ToA'),
      expect.stringContaining('cannot separate JUMP2 from JUMP1'),
      expect.stringContaining('say nothing of JUMP3'),
    ]);
    expect(parameters).toMatchObject({
      JUMP2: { value: '0', free: false },
      JUMP3: { value: '0.5', free: false },
    });
    expect(Math.abs(parameters.JUMP1.value)).toBeLessThan(3 * parameters.JUMP1.uncertainty);
    expect(freeIn(fitted('jumps.par', '--fix', 'JUMP', '--free', 'DM'))).toContain('DM');
    expect(glitchscope(files('jumps.par'), { cwd }).stdout).toMatch(
      /^JUMP1 FREQ 600 700 +\S+\(\d\d\)\S* +s +-\d+\.\d$/m,
    );
  });

  test('--out writes a par file that a second fit leaves as it is', () => {
    const first = fitted('off.par', '--out', 'out');
    expect(JSON.parse(readFileSync(join(cwd, 'out/fit.json'), 'utf8'))).toEqual(first);
    const second = fitted('out/fit.par');
    expect(second.chi2).toBeCloseTo(first.chi2, 3);
    expect(second.parameters).toEqual(first.parameters);
    expect(glitchscope(files('out/fit.par'), { cwd }).stdout).toMatch(
      /^F0 +11\.\d+\(\d\d\) +Hz +0\.0$/m,
    );
  });

  test("a project's masks and pins hold, and the flags go over them", () => {
    const par = { name: 'off.par', text: read('off.par') };
    const project = {
      ...newProject({ par, tim: { name: 'a.tim', text: read('a.tim'), includes: [] } }),
      maskRules: [{ quantity: 'mjd' as const, from: 58500, reason: '' }],
      pins: { free: ['RAJ', 'DECJ'] },
    };
    writeFileSync(join(cwd, 'a.glitchscope'), projectText(project));
    expect(glitchscopeJson(['fit', 'a.glitchscope', '--fix', 'DECJ'], { cwd })).toEqual(
      fitted('off.par', '--to', '58500', '--free', 'RAJ'),
    );
  });
});
