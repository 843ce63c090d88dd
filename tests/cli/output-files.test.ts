import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { glitchscopeJson, scratchFolder } from '../support/cli';

const figures = (...names: string[]) => names.flatMap((name) => [`${name}.svg`, `${name}.csv`]);
const ALWAYS = [
  ...'report.html glitches.csv glitches.tex search.json res.dat bfs.dat bfs.svg'.split(' '),
  ...['notices.csv', 'marginal.csv'],
  ...['f', 'fdot'].flatMap((of) => [
    `${of}_path.dat`,
    `${of}_posterior.dat`,
    `${of}_posterior.svg`,
  ]),
  ...figures(
    'search',
    'completeness',
    'short-window',
    'dm',
    'candidate1_vetoes',
    'candidate1_quiet-gaps',
  ),
];

test('--out writes the figures, tables, report and a solution that reads back connected', () => {
  const cwd = scratchFolder();
  const run = (args: string) => glitchscopeJson(args.split(' '), { cwd });
  const read = (name: string) => readFileSync(join(cwd, 'all', name), 'utf8');
  const namesIn = (folder: string) =>
    [
      ...new Set(readdirSync(join(cwd, folder)).map((name) => name.replace(/^section\d+_/, ''))),
    ].sort();
  run('simulate --out a --seed 3 --from 58000 --to 58080 --freq 635,950 --glitch 58040.5,6e-7');
  const { candidates } = run('search --par a.par --tim a.tim --out all');

  const fitted = figures('candidate1_residuals', 'candidate1_track-fit', 'candidate1_corner');
  const solved = ['solution.par', 'solution.tim', 'solution.tex', 'spin.pdf', ...figures('spin')];
  expect(namesIn('all')).toEqual([...ALWAYS, ...fitted, ...solved].sort());
  const [headings, cells] = read('glitches.csv')
    .split('\n')
    .map((line) => line.split(','));
  expect(Number(cells[headings.indexOf('delta_f_hz')])).toBe(candidates[0].deltaF.value);
  expect(read('report.html')).toMatch(/<\/h1>\n<p.*\n<figure><div [^>]*"The timing solution\./);
  expect(read('spin.svg')).toMatch(/^<svg width="178mm"/);
  expect(read('spin.pdf')).toMatch(/^%PDF[^]*FontFile2/);
  expect(read('report.html')).not.toMatch(/>[^<]*(NaN|undefined)/);

  // Without the glitch's terms, the last ToA would be two turns, or 0.19 s, early.
  const { toas } = run('toas --par all/solution.par --tim all/solution.tim');
  expect(toas).toHaveLength(run('toas --par a.par --tim a.tim').toas.length);
  expect(Math.max(...toas.map(({ residualSeconds }) => Math.abs(residualSeconds)))).toBeLessThan(
    1e-3,
  );

  run('search --par a.par --tim a.tim --out scan --scan-only --pdf --columns 1');
  const pdfs = ALWAYS.filter((name) => name.endsWith('.svg')).map((name) =>
    name.replace('svg', 'pdf'),
  );
  expect(namesIn('scan')).toEqual([...ALWAYS, ...pdfs].sort());
  expect(read('../scan/dm.svg')).toMatch(/^<svg width="84mm"/);
});
