import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { copyFileSync, mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { beforeAll, expect, test } from 'vitest';
import { describeNeeding, missingShared } from '../support/needs';
import { ROOT, SHARED } from '../support/paths';
import { complaintsOf, missingDesktop } from '../support/windows';
import { addressFrom, firstCandidate, run, searchExample, suiteFolder } from './support';

describeNeeding(
  missingShared ?? missingDesktop,
  'the Linux folder, built on the test runtime',
  () => {
    const cwd = suiteFolder();
    const app = join(cwd, 'linux-unpacked/glitchscope-desktop');
    beforeAll(async () => {
      const script = join(SHARED, 'tools/electron-runtime');
      const runtime = (await run('bash', [script, '--bare'], cwd)).trim();
      const settings = [
        `-c.electronDist=${runtime}`,
        `-c.electronVersion=${readFileSync(join(runtime, 'version'), 'utf8')}`,
        `-c.directories.output=${cwd}`,
      ];
      const builder = join(ROOT, 'node_modules/.bin/electron-builder');
      await run(builder, ['--config', 'electron.config.ts', '--linux', 'dir', ...settings], ROOT);
    });

    test('has its fuses off', async () => {
      const wire = await getCurrentFuseWire(app);
      const fuses = [
        FuseV1Options.RunAsNode,
        FuseV1Options.EnableNodeOptionsEnvironmentVariable,
        FuseV1Options.EnableNodeCliInspectArguments,
      ];
      expect(String.fromCharCode(...fuses.map((fuse) => wire[fuse]))).toBe('000');
    });

    async function windowOf(...files: string[]) {
      // Playwright's own launcher needs Node's inspector, which a fuse has turned off.
      const args = ['--no-sandbox', '--remote-debugging-port=0', ...files];
      const env = { GLITCHSCOPE_USER_DATA: mkdtempSync(join(cwd, 'settings-')) };
      const address = await addressFrom(app, args, /ws:\/\/127\.0\.0\.1:\S+(?=\s)/, { cwd, env });
      const [context] = (await chromium.connectOverCDP(address, { noDefaults: true })).contexts();
      return context.pages()[0] ?? context.waitForEvent('page');
    }

    test('searches the example', async () => {
      const page = await windowOf();
      const complaints = complaintsOf(page);
      await searchExample(page);
      expect(complaints).toEqual([]);
    });

    test('opens a project that it is started with, as on a double click', async () => {
      const project = join(cwd, 'my vela.glitchscope');
      copyFileSync(join(ROOT, 'resources/example/vela-simulated.glitchscope'), project);
      const page = await windowOf(project);
      await firstCandidate(page);
      expect(await page.locator('body').innerText()).toMatch(/simulated/i);
    });
  },
);
