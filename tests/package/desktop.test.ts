import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { beforeAll, expect, test } from 'vitest';
import { describeNeeding } from '../support/needs';
import { ROOT, SHARED } from '../support/paths';
import { complaintsOf, missingDesktop } from '../support/windows';
import { addressFrom, run, searchExample, suiteFolder } from './support';

describeNeeding(missingDesktop, 'the Linux folder, built on the test runtime', () => {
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

  test('searches the example', async () => {
    // Playwright's own launcher needs Node's inspector, which a fuse has turned off.
    const args = ['--no-sandbox', '--remote-debugging-port=0'];
    const env = { GLITCHSCOPE_USER_DATA: join(cwd, 'settings') };
    const address = await addressFrom(app, args, /ws:\/\/127\.0\.0\.1:\S+(?=\s)/, { cwd, env });
    const [context] = (await chromium.connectOverCDP(address, { noDefaults: true })).contexts();
    const page = context.pages()[0] ?? (await context.waitForEvent('page'));
    const complaints = complaintsOf(page);
    await searchExample(page);
    expect(complaints).toEqual([]);
  });
});
