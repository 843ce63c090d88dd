import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/cli';
import { PATIENCE, press, startApp } from '../support/desktop';
import { describeNeeding } from '../support/needs';
import { missingDesktop } from '../support/windows';

describeNeeding(missingDesktop, 'the desktop app', () => {
  test('keeps its settings, and its page has no way to Node, to files or to other pages', async () => {
    const userData = scratchFolder({ 'private.txt': 'private' });
    const first = await startApp(userData);
    await press(first.page, 'Settings');
    await first.page.getByLabel('Theme').selectOption('dark');
    await first.page.getByLabel('Cores').selectOption('1');
    await expect
      .poll(() => readFileSync(join(userData, 'settings.json'), 'utf8'), PATIENCE)
      .toMatch(/"cores": 1/);
    await first.kill();

    const { app, page } = await startApp(userData);
    await page.locator('html[data-theme="dark"]').waitFor();
    await press(page, 'Settings');
    expect(await page.getByLabel('Cores').inputValue()).toBe('1');
    const preferences = await app.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
    );
    expect(preferences).toMatchObject({
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
    });

    const path = join(userData, 'private.txt');
    const address = page.url();
    const attempts = await page.evaluate(
      async ([path, url]) => {
        const call = (name, argument) =>
          window.glitchscope.call(name, new Set([argument])).then(
            ([{ failure }]) => failure?.message ?? 'allowed',
            () => 'refused',
          );
        const outcomes = [
          typeof require,
          await call('readDropped', [path]),
          await call('readKnown', 0),
          await call('changeSettings', { clockDir: path }),
          await call('exportFile', { stem: '../a', ending: 'csv', content: '' }),
          await call('runJob', { id: 1, urgent: false, name: 'search', request: { key: '' } }),
          await fetch(url).then(
            () => 'allowed',
            () => 'refused',
          ),
          (await fetch('/assets/..%2f..%2fmain.cjs')).status,
          window.open(url),
        ];
        location.href = url;
        return outcomes;
      },
      [path, pathToFileURL(path).href],
    );
    const refused = expect.stringContaining('refused');
    expect(attempts).toEqual([
      'undefined',
      refused,
      'unknown file',
      refused,
      refused,
      refused,
      refused,
      404,
      null,
    ]);
    expect(
      await app.evaluate(({ webContents }) =>
        webContents.getAllWebContents().map((one) => one.getURL()),
      ),
    ).toEqual([address]);

    // Another window, even with the same page and preload, is a stranger to the gateway.
    const answer = await app.evaluate(async ({ app, BrowserWindow }, address) => {
      const other = new BrowserWindow({
        show: false,
        webPreferences: { preload: `${app.getAppPath()}/dist/preload.cjs` },
      });
      await other.loadURL(address);
      return other.webContents.executeJavaScript(
        "glitchscope.call('recentFiles', new Set([null])).then(([outcome]) => outcome)",
      );
    }, address);
    expect(answer.failure.message).toBe('unknown sender');
  });
});
