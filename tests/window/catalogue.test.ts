import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { glitchscope, glitchscopeJson, scratchFolder } from '../support/cli';
import { PATIENCE, press, region, startApp } from '../support/desktop';
import { describeNeeding } from '../support/needs';
import { step } from '../support/population';
import { PAR, simulatedTim } from '../support/simulated';
import { answerDialog, candidateTexts, missingDesktop, showTab } from '../support/windows';

const HEADINGS = 'Name,MJD,dF/F,Ref\n';
const CATALOGUE = `${HEADINGS}J0101-0202,58020.5,9.1e-9,<b>ours\nJ0101-0202,58070.5,5e-8,wrong\n`;

let files: Record<string, string>;
beforeAll(async () => {
  const glitches = [step(58020.6, 1e-7), step(58040.6, 2e-7), step(58055.6, 3e-7)];
  files = {
    'a.par': PAR.replace('Vela-simulated', 'J0101-0202'),
    'a.tim': await simulatedTim({ glitches }),
    'listed.csv': CATALOGUE,
  };
});

test('a search tells what is listed, new and missed, on the screen and in its files', () => {
  const cwd = scratchFolder(files);
  const flags = ['--catalogue', 'listed.csv', '--out', 'out/'];
  const { stdout } = glitchscope(['search', 'a.par', 'a.tim', ...flags], { cwd });
  expect(stdout).toMatch(/listed[^]*\n58020.* 9\.1.*\n58040.* new.*\n58055.* new/);
  expect(stdout).toMatch(/Listed, not found, MJD 58070.5[^]*should\s+have\s+shown/);
  expect(stdout).toContain('finds nine in ten');
  const read = (name: string) => readFileSync(join(cwd, 'out', name), 'utf8');
  expect(read('glitches.csv')).toMatch(/,listed,58020.5,9.1e-9,<b>ours\s[^]*,new,,,\s/);
  expect(read('report.html')).toMatch(/Listed at MJD 58020.5[^<]*b[^<]*ours/);
  expect(read('spin.svg')).toContain('Catalogue');
  expect(read('completeness.svg')).toContain('listed, not found');
  expect(read('waiting-times.csv').trim().split('\n')).toHaveLength(3);
});

test('a survey does too, and searches again when the catalogue changes', () => {
  const cwd = scratchFolder({ ...files, 'other.csv': `${HEADINGS}J0101-0202,58040.5,2e-8,b\n` });
  const rowWith = (catalogue: string) =>
    glitchscopeJson(['survey', '.', '--catalogue', catalogue, '--out', 'out'], { cwd }).pulsars[0];
  const listedIn = ({ candidates }) => candidates.map(({ catalogue }) => catalogue?.mjd);
  const row = rowWith('listed.csv');
  expect(listedIn(row)).toEqual([58020.5, undefined, undefined]);
  expect(row.catalogueMissed).toMatchObject([{ mjd: 58070.5, detectable: true }]);
  expect(row.deltaF90).toBeLessThan(1e-7);
  expect(listedIn(rowWith('other.csv'))).toEqual([undefined, 58040.5, undefined]);
});

describeNeeding(missingDesktop, 'the window', () => {
  test('marks an open project as soon as a catalogue is chosen', async () => {
    const cwd = scratchFolder(files);
    const launch = { files: ['a.par', 'a.tim'].map((name) => join(cwd, name)) };
    const { app, page, complaints } = await startApp(scratchFolder(), launch);
    const marks = async () =>
      (await candidateTexts(page)).map((row) => /listed|new/.exec(row)?.[0]);
    await expect.poll(marks, PATIENCE).toEqual([undefined, undefined, undefined]);

    await press(page, 'Settings');
    await answerDialog(app, join(cwd, 'listed.csv'));
    await page.getByRole('group', { name: 'Catalogue' }).getByText('Choose…').click();
    await page.keyboard.press('Escape');
    await expect.poll(marks, PATIENCE).toEqual(['listed', 'new', 'new']);
    await showTab(page, 'Report');
    await region(page, 'Catalogue').getByText('should have shown it').waitFor();
    expect(complaints).toEqual([]);
  });
});
