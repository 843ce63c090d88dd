import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { listPairs, readPair } from '#shared/survey/pairs';
import { emptyRow } from '#shared/survey/row';
import { gatheredWarnings } from '#shared/survey/warnings';
import { openSurveyFolder } from '../../src-main/files/survey-folder';
import { scratchFolder } from '../support/cli';
import { describeNeeding, missingPosix } from '../support/needs';
import { writeTree } from '../support/surveys';

const tree = (paths: string, texts = {}) =>
  writeTree(scratchFolder(), {
    ...Object.fromEntries(paths.split(' ').map((path) => [path, ''])),
    ...texts,
  });

async function found(root: string) {
  const { pairs, unpaired } = await listPairs(await openSurveyFolder(root));
  return [pairs.map(({ par, tim }) => `${par}+${tim}`).join(' '), unpaired.join(' ')];
}

describe('candidate pairs', () => {
  test.each([
    ['z.par z.tim x/y/a.par x/y/a.tim', 'x/y/a.par+x/y/a.tim z.par+z.tim', ''],
    ['A.PAR a.Tim b.par b.tim', 'A.PAR+a.Tim b.par+b.tim', ''],
    ['p/model.par p/toas.tim p/notes.txt', 'p/model.par+p/toas.tim', ''],
    ['a.par a.tim b.par c.tim', 'a.par+a.tim', 'b.par c.tim'],
    ['a.par a.tim a.old.par', 'a.par+a.tim', 'a.old.par'],
    ['a.par a.tim p/x.par p/y.par p/t.tim', 'a.par+a.tim', 'p/t.tim p/x.par p/y.par'],
    ['a.par a.tim p/case.par q/case.tim', 'a.par+a.tim', 'p/case.par q/case.tim'],
    [
      'par/a.gls.par par/b.par tim/a.tim tim/b.tim',
      'par/a.gls.par+tim/a.tim par/b.par+tim/b.tim',
      '',
    ],
    ['a.par a.tim ._a.par .git/b.par .git/b.tim', 'a.par+a.tim', ''],
  ])('among %s', async (paths, pairs, unpaired) => {
    expect(await found(tree(paths))).toEqual([pairs, unpaired]);
  });

  test('takes an included tim file as a part, and names it from the folder', async () => {
    const root = tree('p/model.par p/one.tim p/more/two.tim', {
      'p/all.tim': 'INCLUDE one.tim\nINCLUDE more/two.tim\nINCLUDE gone.tim\n',
    });
    expect(await found(root)).toEqual(['p/model.par+p/all.tim', '']);
    const folder = await openSurveyFolder(root);
    const { tim } = await readPair(folder, (await listPairs(folder)).pairs[0]);
    expect(tim.includes).toMatchObject([
      { source: { name: 'p/one.tim' } },
      { source: { name: 'p/more/two.tim' } },
      { problem: 'p/gone.tim: no such file or folder' },
    ]);
  });

  test('keeps tim files that include each other', async () => {
    const root = tree('a.par', { 'a.tim': 'INCLUDE b.tim\n', 'b.tim': 'INCLUDE a.tim\n' });
    expect(await found(root)).toEqual(['a.par+a.tim', 'b.tim']);
  });
});

describeNeeding(missingPosix, 'links and pipes', () => {
  test('follows links, but never round a loop, to a folder twice, or above the root', async () => {
    const top = tree('root/p/a.par root/p/a.tim far/b.par far/b.tim other/c.par other/c.tim');
    const links = { 'p/back': '..', alias: 'p', near: '../far', up: '..', self: 'self' };
    for (const [path, target] of Object.entries(links)) {
      symlinkSync(target, join(top, 'root', path));
    }
    expect(await found(join(top, 'root'))).toEqual(['near/b.par+near/b.tim p/a.par+p/a.tim', '']);
    expect((await openSurveyFolder(join(top, 'root'))).warnings).toEqual([
      'self: its symbolic links form a loop',
    ]);
  });

  test('pairs a pipe or a broken link, and then refuses to read it', async () => {
    const root = tree('a.par b.par');
    execFileSync('mkfifo', [join(root, 'a.tim')]);
    symlinkSync('nowhere', join(root, 'b.tim'));
    const folder = await openSurveyFolder(root);
    const { pairs } = await listPairs(folder);
    await expect(readPair(folder, pairs[0])).rejects.toThrow('a.tim: this is not a file');
    await expect(readPair(folder, pairs[1])).rejects.toThrow('b.tim: no such file');
  });
});

test('warnings that are alike are given once, and a rare one is not lost among them', () => {
  const rows = ['a', 'b', 'c'].map((stem, i) => ({
    ...emptyRow({ par: `${stem}.par`, tim: `${stem}.tim` }, null),
    warnings: [...(i === 1 ? ['No clock.'] : []), `${stem}.par, line ${i + 9}: ${i}.5 is odd.`],
  }));
  expect(gatheredWarnings(rows)).toEqual([
    'a.par, line 9: 0.5 is odd. (And 2 more like it.)',
    'b.par: No clock.',
  ]);
});
