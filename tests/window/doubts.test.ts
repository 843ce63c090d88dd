import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/cli';
import { press, region, startApp, written } from '../support/desktop';
import { remarksIn, simulateDoubtful, simulateLost } from '../support/doubtful';
import { describeNeeding } from '../support/needs';
import {
  answerDialog,
  candidateTexts,
  missingDesktop,
  showTab,
  untilSearched,
} from '../support/windows';

const MISCOUNT = 'turns may be miscounted';

async function searched(stem: string, simulate = simulateDoubtful) {
  const cwd = simulate(scratchFolder());
  const files = ['par', 'tim'].map((ending) => join(cwd, `${stem}.${ending}`));
  const started = await startApp(scratchFolder(), { files });
  await untilSearched(started.page);
  await showTab(started.page, 'Search');
  return { ...started, cwd };
}

describeNeeding(missingDesktop, 'doubts and notices in the window', () => {
  test('a doubt stays with its candidate in every tab, even once it is accepted', async () => {
    const { page, complaints } = await searched('noisy');
    expect(await candidateTexts(page)).toEqual([expect.stringMatching(/doubted[^]*size\?/)]);
    await press(page, 'Accept');
    await untilSearched(page);
    expect(await candidateTexts(page)).toEqual([expect.stringMatching(/accepted[^]*size\?/)]);
    for (const tab of ['Search', 'Fit', 'Report']) {
      await showTab(page, tab);
      await page.getByRole('list', { name: 'Doubts' }).getByText(MISCOUNT).waitFor();
    }
    expect(complaints).toEqual([]);
  });

  test('a step across lost connection has its doubt too, and no gap is shaded for it', async () => {
    const started = await searched('lost', simulateLost);
    const { page, cwd, complaints } = started;
    const text = 'may be the sum of several glitches';
    await page.locator('[data-figure="search"] [data-drawn]').waitFor();
    const cursors = page.locator('[data-figure="search"] .cursor');
    expect(await cursors.count()).toBe(0);
    await page.keyboard.press('ArrowRight');
    await cursors.first().waitFor();
    await page.keyboard.press('j');
    for (const tab of ['Search', 'Fit', 'Report']) {
      await showTab(page, tab);
      await page.getByRole('list', { name: 'Doubts' }).getByText(text).waitFor();
    }
    const par = await written(started, join(cwd, 'a.par'), () => press(page, 'Par file'));
    expect(remarksIn(readFileSync(par, 'utf8'))).toContain(text);
    expect(complaints).toEqual([]);
  });

  test('a notice has its own place, in a project and in a survey', async () => {
    const started = await searched('clock');
    const { app, page, cwd, complaints } = started;
    const notice = /MJD 58024\.\d to 58025\.\d[^]*Offset\./;
    expect(await candidateTexts(page)).toEqual([expect.stringContaining('passed')]);
    expect(await region(page, 'Warnings').count()).toBe(0);
    await press(page, '⚠ Offset');
    expect(await region(page, 'Notices').innerText()).toMatch(notice);
    const path = await written(started, join(cwd, 'a.html'), () => press(page, 'HTML report'));
    expect(readFileSync(path, 'utf8')).toMatch(notice);
    const par = await written(started, join(cwd, 'a.par'), () => press(page, 'Par file'));
    expect(remarksIn(readFileSync(par, 'utf8'))).toMatch(/^Notice: Offset, MJD 58024\./);

    await showTab(page, 'Survey');
    await answerDialog(app, cwd);
    await press(page, 'Choose a folder…');
    await page.getByText('(1 with doubts)').waitFor();
    await page.getByRole('cell', { name: 'doubted' }).click();
    expect(await region(page, 'The chosen pulsar').getByText(MISCOUNT).count()).toBe(1);
    await page.getByRole('cell', { name: 'clock.par' }).click();
    expect(await region(page, 'Notices').innerText()).toMatch(notice);
    expect(complaints).toEqual([]);
  });
});
