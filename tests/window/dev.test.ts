import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../support/cli';
import { describeNeeding, missingPosix } from '../support/needs';
import { ROOT } from '../support/paths';
import { electronBinary, missingDesktop, untilSearched } from '../support/windows';

const SOURCES = [
  'package.json',
  'tsconfig.base.json',
  'vite.config.ts',
  'scripts',
  'resources',
  'shared',
  'src-main',
  'src-renderer',
];

describeNeeding(missingPosix ?? missingDesktop, 'npm run dev', () => {
  test('swaps a component into the open window, and restarts for the main process', async () => {
    const cwd = scratchFolder();
    for (const part of SOURCES) cpSync(join(ROOT, part), join(cwd, part), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'));
    const [dist] = electronBinary().split(/\/(electron|Electron\.app\/.*)$/);
    const env = { ...process.env, TEMPO2: '', ELECTRON_OVERRIDE_DIST_PATH: dist };
    const args = ['--import', 'tsx', 'scripts/dev.ts', '--remote-debugging-port=0'];
    const dev = spawn(process.execPath, args, { cwd, env, detached: true });
    const closed = once(dev, 'close');
    onTestFinished(async () => void (process.kill(-dev.pid, 'SIGKILL'), await closed));
    let log = '';
    for (const stream of [dev.stdout, dev.stderr]) stream.on('data', (chunk) => (log += chunk));
    const said = (text: RegExp) => expect.poll(() => log, { timeout: 120_000 }).toMatch(text);

    const address = /ws:\/\/127\.0\.0\.1:\S+(?=\s)/;
    await said(address);
    const browser = await chromium.connectOverCDP(address.exec(log)[0], { noDefaults: true });
    const [context] = browser.contexts();
    const page = context.pages()[0] ?? (await context.waitForEvent('page'));
    page.setDefaultTimeout(120_000);
    await page
      .getByRole('button', { name: /example/i })
      .first()
      .click();
    await untilSearched(page);

    appendFileSync(join(cwd, 'src-renderer/App.svelte'), '\n<p>Swapped in</p>\n');
    await page.getByText('Swapped in').waitFor({ state: 'attached' });
    await untilSearched(page, 5000);

    appendFileSync(join(cwd, 'src-main/app/main.ts'), "console.log('Started again');\n");
    await said(/Started again/);
  }, 400_000);
});
