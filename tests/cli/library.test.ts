import { readdirSync } from 'node:fs';
import { InputError, limits, search, toas } from 'glitchscope';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectText } from '#shared/project/file';
import { newProject } from '#shared/project/project';
import { glitchscopeJson } from '../support/cli';
import { INI } from '../support/samples';
import { smallPulsar } from '../support/small-pulsar';

const { cwd, file } = smallPulsar();
const paths = { par: join(cwd, 'a.par'), tim: join(cwd, 'a.tim') };
const printed = (line: string) =>
  glitchscopeJson([...line.split(' '), '-P', 'a.par', '-T', 'a.tim'], { cwd });

test('toas gives what the command prints, from paths, texts or a project', async () => {
  const [par, tim] = [file('a.par'), file('a.tim')];
  const text = projectText(newProject({ par, tim: { ...tim, includes: [] } }));
  const expected = printed('toas --fit --to 58030');
  expect(expected.toas).toHaveLength(30);
  for (const input of [paths, { par, tim: { text: `\uFEFF${tim.text}` } }, { project: { text } }]) {
    expect(await toas(input, { fit: true, to: 58030 })).toEqual(expected);
  }
});

test('search gives what the command prints', async () => {
  const options = { skipVeto: ['dispersion'], redNoise: false, uncut: false, threshold: -1 };
  expect(await search(paths, { ...options, sigma: undefined })).toEqual({
    ...printed('search --skip-veto dispersion --no-red-noise --threshold -1'),
    timing: expect.anything(),
  });
});

test('limits gives what the command prints', async () => {
  expect(await limits(paths, { to: 58030, trials: 8, seed: 3, jobs: 1 })).toEqual(
    printed('limits --to 58030 --trials 8 --seed 3 --jobs 1'),
  );
});

test('an ini file gives the grid, and writes nothing', async () => {
  const ini = { text: `${INI}[out]\nout_prefix = ${join(cwd, 'out_')}\n` };
  const { sections } = await search(paths, { ini, scanOnly: true });
  expect(sections[0].grid).toMatchObject({ fMin: -2e-8, fStep: 1e-9 });
  expect(readdirSync(cwd).sort()).toEqual(['a.json', 'a.par', 'a.tim']);
});

test.each([
  [{ par: paths.par }, {}, /must be \{ par, tim \} or \{ project \}/],
  [{ ...paths, tim: 7 }, {}, /tim must be a file's path, or \{ text \}/],
  [{ ...paths, tim: { text: 'FORMAT 1\n a 1400 58000 x hob', name: 'b' } }, {}, /^b, line 2/],
  [{ ...paths, tim: { text: `INCLUDE ${paths.tim}` } }, {}, /^tim, line 1.*given as text/],
  [paths, { sigma: -1 }, /--sigma.*above zero/],
  [paths, { sigma: NaN }, /--sigma.*must be a number/],
  [paths, { scanOnly: 'no' }, /scanOnly must be true or false/],
  [paths, { out: 'results' }, /there is no option "out"/],
])('bad input %# is an InputError', async (input, options, message) => {
  const error = await search(input, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
