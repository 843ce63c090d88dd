import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { glitchscopeJson, scratchFolder } from '../support/cli';
import { PATIENCE, press, region, startApp, written } from '../support/desktop';
import { describeNeeding } from '../support/needs';
import { countAfter, withoutNewest } from '../support/nights';
import { PAR, simulatedTim } from '../support/simulated';
import { HOSTILE_NAME, useSimulatedPulsars, writeTree } from '../support/surveys';
import {
  answerDialog,
  candidateTexts,
  complaintsOf,
  enter,
  launchBrowser,
  missingBrowser,
  missingDesktop,
  showTab,
  startFallback,
  untilSearched,
} from '../support/windows';

const withPulsars = useSimulatedPulsars();
const SUMMARY = '4 pulsars: 1 candidate in 1 of them, 1 pulsar failed.';

const parFilesIn = (page: Page) =>
  page
    .getByRole('cell', { name: /^\w\/\w\.par$/ })
    .allInnerTexts()
    .then((all) => all.map((path) => path[0]).join(''));

describeNeeding(missingDesktop, 'the Survey tab', () => {
  test('searches a folder, stops and resumes, sorts, exports, and opens a pulsar', async () => {
    const cwd = withPulsars();
    const started = await startApp(join(cwd, 'user'), { overrides: { cores: 1 } });
    const { app, page, complaints } = started;
    await showTab(page, 'Survey');
    // So many injections that it cannot end before it is cancelled.
    await page.getByLabel('Find upper limits').check();
    await enter(page, 'Injections', '1000000');
    await answerDialog(app, join(cwd, 'data'));
    await press(page, 'Choose a folder…');
    await press(page, 'Cancel');
    await page.getByText('Stopped after 0 of 4 pulsars.').waitFor();
    await page.getByLabel('Find upper limits').uncheck();
    await press(page, 'Resume');
    await page.getByText(SUMMARY).waitFor();

    await press(page, 'Result');
    await expect.poll(() => parFilesIn(page), PATIENCE).toBe('adbc');
    await page.getByRole('cell', { name: 'failed' }).click();
    expect(await region(page, 'The chosen pulsar').innerText()).toContain('d/d.tim, line 2');

    await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
    await page.getByText('The results for 4 pulsars will be lost').waitFor();
    await press(page, 'Cancel');

    const path = await written(started, join(cwd, 'table.json'), () => press(page, 'JSON'));
    const [exported, printed] = [
      JSON.parse(readFileSync(path, 'utf8')),
      glitchscopeJson(['survey', 'data'], { cwd }),
    ].map(({ pulsars }) => pulsars);
    expect(exported.map(({ error }: { error: string }) => error)).toEqual([
      null,
      null,
      null,
      printed[3].error,
    ]);
    expect(exported[0].candidates[0].lnK).toBeCloseTo(printed[0].candidates[0].lnK, 3);

    await page.getByRole('row', { name: 'a/a.par' }).getByRole('button').click();
    await untilSearched(page);
    expect(await candidateTexts(page)).toEqual([
      expect.stringContaining(printed[0].candidates[0].epoch.toFixed(1)),
    ]);
    await showTab(page, 'Survey');
    expect(await parFilesIn(page)).toBe('adbc');
    expect(complaints).toEqual([]);
    // Once it is exported, there is nothing to ask.
    await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
    expect((await started.exited)[0]).toBe(0);
  });

  test('puts changes and doubts first, and steps through them across pulsars', async () => {
    const cwd = scratchFolder();
    const tim = await simulatedTim({ spansMjd: [[58000, 58044]] });
    const night = (toCome: Record<string, number>) => {
      for (const [name, count] of Object.entries(toCome)) {
        const par = PAR.replace(/^PSRJ.*/m, `PSRJ ${name}`);
        writeTree(cwd, {
          [`data/${name}.par`]: par,
          [`data/${name}.tim`]: withoutNewest(tim, count),
        });
      }
    };
    const after = countAfter(tim, 58040.6);
    night({ first: after - 3, second: after });
    const { app, page, complaints } = await startApp(join(cwd, 'user'));
    await showTab(page, 'Survey');
    await answerDialog(app, join(cwd, 'data'));
    await press(page, 'Choose a folder…');
    await page.getByText('2 pulsars: 1 candidate in 1 of them (1 with doubts).').waitFor();
    const concerns = region(page, 'Changes and doubts');
    const listed = () => concerns.getByRole('listitem').allInnerTexts();
    expect(await listed()).toEqual([expect.stringMatching(/^first\s+Candidate\s+doubted/)]);

    night({ second: after - 1 });
    await press(page, 'Search again');
    await expect
      .poll(listed, PATIENCE)
      .toEqual([expect.stringMatching(/^second\s+Newest ToAs/), expect.stringMatching(/^first/)]);
    await concerns.getByRole('img', { name: 'Against the prediction' }).waitFor();
    await page.keyboard.press('j');
    await concerns.getByRole('img', { name: 'Against the earlier spin' }).waitFor();
    expect(await region(page, 'The chosen pulsar').innerText()).toMatch(/first\.par[^]*in doubt/);
    await page.keyboard.press('k');
    await concerns.getByText('A glitch would have Δf of at least').waitFor();
    await page.keyboard.press('o');
    await expect.poll(() => page.title(), PATIENCE).toContain('second');
    expect(complaints).toEqual([]);
  });
});

describeNeeding(missingBrowser, 'a survey in a browser', () => {
  async function newPage() {
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    page.setDefaultTimeout(120_000);
    return { page, complaints: complaintsOf(page) };
  }

  test('the page host reads a chosen folder, with its included files', async () => {
    const data = join(withPulsars(), 'data');
    writeTree(data, {
      'parts/one.tim': readFileSync(join(data, 'a/a.tim'), 'utf8'),
      'a/a.tim': 'FORMAT 1\nINCLUDE ../parts/one.tim\n',
    });
    const server = await startFallback(['--page', '--port', '0']);
    onTestFinished(async () => void (await server.stop()));
    const { page, complaints } = await newPage();
    await page.goto(server.url);
    await showTab(page, 'Survey');
    page.once('filechooser', (chooser) => chooser.setFiles(data));
    await press(page, 'Choose a folder…');
    await page.getByText(SUMMARY).waitFor();
    expect(complaints).toEqual([]);
  });

  test('the written page sorts, filters, links to projects, and keeps names as text', async () => {
    const cwd = withPulsars();
    const par = readFileSync(join(cwd, 'data/b/b.par'), 'utf8');
    writeTree(cwd, { 'data/b/b.par': par.replace(/^PSRJ.*/m, `PSRJ ${HOSTILE_NAME}`) });
    glitchscopeJson(['survey', 'data', '--out', 'out'], { cwd });
    expect(readFileSync(join(cwd, 'out/survey.csv'), 'utf8')).toContain(`\n'${HOSTILE_NAME},`);
    const { page, complaints } = await newPage();
    await page.goto(pathToFileURL(join(cwd, 'out/survey.html')).href);
    await press(page, 'Result');
    expect(await parFilesIn(page)).toBe('adbc');
    await press(page, /^Result/);
    expect(await parFilesIn(page)).toBe('bcda');
    const link = page.getByRole('link', { name: HOSTILE_NAME });
    expect(await link.getAttribute('href')).toBe('projects/b/b.glitchscope');
    await page.getByLabel('Hide quiet and vetoed').check();
    expect(await parFilesIn(page)).toBe('da');
    expect(complaints).toEqual([]);
  });
});
