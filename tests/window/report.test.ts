import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { glitchscopeJson, scratchFolder } from '../support/cli';
import { PATIENCE, press, region, startApp, written } from '../support/desktop';
import { simulateLost } from '../support/doubtful';
import { describeNeeding } from '../support/needs';
import {
  dropFiles,
  enter,
  missingDesktop,
  rowsOf,
  showTab,
  untilSearched,
} from '../support/windows';

describeNeeding(missingDesktop, 'what the window says and writes', () => {
  test('Report previews what it writes, and a warning that cannot matter gets no banner', async () => {
    const cwd = scratchFolder();
    const simulate = 'simulate --out a --seed 3 --from 58000 --to 58060 --glitch 58030.5,6e-7';
    glitchscopeJson(simulate.split(' '), { cwd });
    const par = join(cwd, 'a.par');
    writeFileSync(par, `${readFileSync(par, 'utf8').replace(/^EPHEM.*/m, '')}\nEPHEM DE430\n`);
    const started = await startApp(scratchFolder());
    const { page, complaints } = started;
    await dropFiles(page, par, join(cwd, 'a.tim'));
    await untilSearched(page);

    await press(page, '1 note on the input');
    await region(page, 'Notes on the input').getByText('EPHEM asks for DE430').waitFor();
    await page.keyboard.press('Escape');
    expect(await page.getByLabel('Warnings', { exact: true }).count()).toBe(0);

    await showTab(page, 'Report');
    await page.getByPlaceholder('Notes', { exact: true }).fill('Private <b>words</b>');
    await press(page, 'HTML');
    await page.frameLocator('iframe').getByText('Private <b>words</b>').waitFor();

    const previewed = () => region(page, 'Preview').locator('pre').textContent();
    await press(page, 'glitches.tex');
    expect(await previewed()).not.toContain('Private');
    await page.getByLabel('Put my tags and notes').check();
    await expect.poll(previewed, PATIENCE).toContain('Private');

    await press(page, 'solution.tex');
    await expect.poll(previewed, PATIENCE).toContain('Spin frequency');
    const tex = await written(started, join(cwd, 'b.tex'), () => press(page, 'LaTeX solution'));
    expect(readFileSync(tex, 'utf8')).toBe(`${await previewed()}\n`);

    await press(page, 'One column');
    await press(page, 'Figure');
    const width = async () => (await page.getByAltText('PDF figure').boundingBox())?.width;
    await expect.poll(width, PATIENCE).toBeCloseTo((84 / 25.4) * 96, 0);
    expect(complaints).toEqual([]);
  });

  test('a section that is typed across a lost span is split, and the timeline says so', async () => {
    const cwd = simulateLost(scratchFolder());
    const { page } = await startApp(scratchFolder());
    await dropFiles(page, join(cwd, 'lost.par'), join(cwd, 'lost.tim'));
    await untilSearched(page);
    await showTab(page, 'Search');
    await rowsOf(page, 'Sections').first().click();
    await showTab(page, 'Section');
    await enter(page, 'Last MJD', '55200');
    await page.getByText(/is\s+split in 2, since phase connection is lost from 5503\d/).waitFor();
  });
});
