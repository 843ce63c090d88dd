import { spawnSync } from 'node:child_process';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/cli';
import { CLI } from '../support/paths';

test('the command line starts from one chunk', () => {
  const folder = scratchFolder({
    'tell.cjs':
      "process.on('exit', () => console.error(JSON.stringify(Object.keys(require.cache))));",
  });
  const command = ['--require', join(folder, 'tell.cjs'), CLI, '--version'];
  const { stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  expect(JSON.parse(stderr).map((path) => basename(path))).toEqual([
    'tell.cjs',
    'glitchscope.js',
    expect.stringMatching(/^chunk-/),
    'main.js',
  ]);
});
