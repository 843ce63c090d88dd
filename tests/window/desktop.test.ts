import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { mean } from '#shared/base/numbers';
import { scratchFolder } from '../support/cli';
import { describeNeeding } from '../support/needs';
import { CLOCK_DIR } from '../support/paths';
import { marksIn, viewMjd } from '../support/plots';
import { pathsOf } from '../support/pulsars';
import { PAR, TIM } from '../support/samples';
import {
  answerDialog,
  candidateTexts,
  dropFiles,
  launchApp,
  missingDesktop,
  untilSearched,
} from '../support/windows';

const PATIENCE = { timeout: 60_000 };

async function start(userData = scratchFolder(), launch = {}) {
  const started = await launchApp(userData, { GLITCHSCOPE_LAUNCH: JSON.stringify(launch) });
  onTestFinished(() => started.app.close());
  return started;
}

async function type(page, label: string, text: string) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press('Enter');
}

describeNeeding(missingDesktop, 'the desktop app', () => {
  const J1452 = pathsOf('utmost/J1452-6036-extended');

  test("shows J1452-6036's glitch of MJD 58600, from its par and tim files", async () => {
    const userData = scratchFolder();
    const { app, page, complaints } = await start(userData);
    await answerDialog(app, J1452.par, J1452.tim);
    await page.getByRole('button', { name: 'Open files…' }).click();

    const warnings = page.getByRole('region', { name: 'Warnings' });
    await warnings.getByText(/mo2gps.clk for Molonglo is missing/).waitFor();
    await answerDialog(app, CLOCK_DIR);
    await warnings.getByRole('button', { name: 'Choose the clock folder…' }).click();
    await warnings.getByText(/mo2gps.clk/).waitFor({ state: 'detached' });
    await untilSearched(page);
    expect(await candidateTexts(page)).toEqual([
      expect.stringMatching(/58599\.6–58603\.6\s+ln K \d{3}\.\d · Δf ≈ 1\.7 µHz/),
    ]);
    expect(await warnings.innerText()).toMatch(/EPHEM asks for DE430, but DE405 is used/);

    // What is drawn: ln K and the residuals peak at the glitch, and the posterior and track of f step up there.
    const [from, to] = await viewMjd(page);
    const glitchX = (58601.6 - from) / (to - from);
    for (const panel of ['lnK', 'residuals']) {
      const peak = (await marksIn(page, panel)).blue.reduce((a, b) => (b.y > a.y ? b : a));
      expect(Math.abs(peak.x - glitchX), panel).toBeLessThan(0.01);
    }
    const [f, fdot] = [await marksIn(page, 'f'), await marksIn(page, 'fdot')];
    for (const marks of [f.track, f.likely]) {
      expect(mean(marks.filter(({ x }) => x < glitchX - 0.02).map(({ y }) => y))).toBeLessThan(0.2);
      expect(mean(marks.filter(({ x }) => x > glitchX + 0.02).map(({ y }) => y))).toBeGreaterThan(
        0.8,
      );
    }
    for (const marks of [fdot.track, fdot.likely]) {
      expect(new Set(marks.map(({ x }) => Math.floor(10 * x))).size).toBe(10);
    }

    // The joint posterior follows the cursor, and one zoom serves every panel.
    const gap = Number(
      /Gap (\d+) of/.exec(await page.getByRole('region', { name: 'Cursor' }).innerText())[1],
    );
    await page.locator(`[data-gap="${gap}"] canvas`).waitFor();
    await page.keyboard.press('ArrowRight');
    await page.locator(`[data-gap="${gap + 1}"] canvas`).waitFor();
    await page.keyboard.press('z');
    const zoomed = await viewMjd(page);
    expect([
      zoomed[0] > 58550,
      zoomed[0] < 58599,
      zoomed[1] > 58604,
      zoomed[1] < 58680,
    ]).not.toContain(false);
    await page.keyboard.press('r');
    expect(await viewMjd(page)).toEqual([from, to]);

    // A new σ reruns the search, and a grid that is too small says so.
    const before = await candidateTexts(page);
    await type(page, 'σ', '1e-18');
    await expect.poll(() => candidateTexts(page), PATIENCE).not.toEqual(before);
    await type(page, 'step in f', '1e-8');
    await type(page, 'highest f', '1.5e-6');
    await warnings.getByText(/touches the grid's upper edge in f,/).waitFor();
    await type(page, 'step in f', 'fine');
    await page.getByText('Not applied: step in f is "fine", which is not a number.').waitFor();

    expect(complaints).toEqual([]);
    expect(JSON.parse(readFileSync(join(userData, 'settings.json'), 'utf8')).clockDir).toBe(
      CLOCK_DIR,
    );
  });

  test('keeps its settings, and its page has no way to Node or to files', async () => {
    const userData = scratchFolder();
    const first = await launchApp(userData);
    await first.page.getByRole('button', { name: 'Settings' }).click();
    await first.page.getByLabel('Theme').selectOption('dark');
    await first.page.getByLabel('Cores').selectOption('1');
    await expect
      .poll(() => readFileSync(join(userData, 'settings.json'), 'utf8'), PATIENCE)
      .toMatch(/"cores": 1/);
    await first.app.close();

    const { app, page } = await start(userData);
    await page.locator('html[data-theme="dark"]').waitFor();
    await page.getByRole('button', { name: 'Settings' }).click();
    expect(await page.getByLabel('Cores').inputValue()).toBe('1');
    const preferences = await app.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
    );
    expect(preferences).toMatchObject({
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
    });
    const attempts = await page.evaluate(async (path) => {
      const { call } = window.glitchscope;
      return [
        typeof require,
        await call('readDropped', [path]).catch(() => 'refused'),
        await call('changeSettings', { clockDir: path }),
      ];
    }, J1452.par);
    expect(attempts).toEqual(['undefined', 'refused', { failure: expect.anything() }]);
  });

  test('takes dropped files one at a time, and keeps them open when the next are bad', async () => {
    const { page } = await start(undefined, { overrides: { clockDir: CLOCK_DIR } });
    await page.getByText('Drop a par file and a tim file here').waitFor();
    await dropFiles(page, J1452.tim);
    await page.getByText('J1452-6036-extended.tim is waiting for its par file.').waitFor();
    await dropFiles(page, J1452.par);
    await untilSearched(page);

    const folder = scratchFolder({ 'a.par': PAR, 'a.tim': TIM.replace(' 20 ', ' <b>x</b> ') });
    await dropFiles(page, join(folder, 'a.par'), join(folder, 'a.tim'));
    await page
      .getByRole('alert')
      .getByText(/a\.tim, line 3: the ToA error is "<b>x<\/b>", which is not a number/)
      .waitFor();
    expect(await candidateTexts(page)).toEqual([expect.stringContaining('58599.6')]);
  });

  test('cancels a search, survives the death of its process, and searches again', async () => {
    const { app, page } = await start(undefined, {
      files: [J1452.par, J1452.tim],
      overrides: { cores: 1 },
    });
    await untilSearched(page);
    await type(page, 'step in f', '5e-11');
    await page.getByText('Scan 1').waitFor();
    await page.getByRole('button', { name: 'Cancel' }).click();
    await page.getByText('The search was cancelled.').waitFor();

    await page.getByRole('button', { name: 'Search again' }).click();
    await page.getByText('Scan 1').waitFor();
    const killed = await app.evaluate(({ app }) =>
      app
        .getAppMetrics()
        .filter(({ name }) => name === 'Glitchscope engine')
        .map(({ pid }) => process.kill(pid, 'SIGKILL')),
    );
    expect(killed).toEqual([true]);
    await page.getByText(/The engine stopped unexpectedly/).waitFor();
    await page.getByRole('button', { name: 'Choose for me' }).click();
    await untilSearched(page);
    expect(await candidateTexts(page)).toEqual([expect.stringContaining('58599.6')]);
  });
});
