import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { downloadingFrom, mockServer } from '../support/downloads';
import { describeNeeding, missingShared } from '../support/needs';
import { CLOCK_DIR, ROOT } from '../support/paths';
import { pathsOf, readJson } from '../support/pulsars';
import { complaintsOf, launchBrowser, missingBrowser } from '../support/windows';
import { addressFrom, run, searchExample, suiteFolder } from './support';

const QUIET = ['--prefer-offline', '--no-audit', '--no-fund'];

/** Each gives what `npm install --global` is handed in docs/install.md. */
const SOURCES = {
  async "npm pack's tarball"(folder: string) {
    await run('npm', ['pack', '--ignore-scripts', '--pack-destination', folder], ROOT);
    return join(folder, readdirSync(folder)[0]);
  },
  async 'a git URL, which gives the last commit'() {
    const commit = (await run('git', ['rev-parse', 'HEAD'], ROOT)).trim();
    return `git+${pathToFileURL(ROOT)}#${commit}`;
  },
};

describeNeeding(missingShared ?? missingBrowser, 'installed outside the checkout', () => {
  describe.each(Object.entries(SOURCES))('from %s', (_, sourceIn) => {
    const cwd = suiteFolder();
    let command: string;
    let modules: string;
    beforeAll(async () => {
      const source = await sourceIn(cwd);
      await run('npm', ['install', '--global', '--prefix', cwd, ...QUIET, source], cwd);
      [command, modules] = [join(cwd, 'bin/glitchscope'), join(cwd, 'lib/node_modules')];
    });

    test("search finds J1452-6036's glitch", async () => {
      const { par, tim } = pathsOf('utmost/J1452-6036-extended');
      const args = ['search', '-P', par, '-T', tim, '--clock-dir', CLOCK_DIR, '--json'];
      const { candidates } = JSON.parse(await run(command, args, cwd));
      const [strongest] = candidates.toSorted((a, b) => b.lnK - a.lnK);
      // The published epoch is MJD 58600.29.
      expect(strongest.before).toBeGreaterThan(58595);
      expect(strongest.after).toBeLessThan(58610);
    });

    test('the library type-checks with no other types, and finds the glitch', async () => {
      const folder = dirname(modules);
      copyFileSync(join(import.meta.dirname, 'library-user.mts'), join(folder, 'user.mts'));
      const flags = ['--strict', '--module', 'nodenext', '--target', 'es2022', 'user.mts'];
      await run(join(ROOT, 'node_modules/.bin/tsc'), flags, folder);
      const found = JSON.parse(await run(process.execPath, ['user.mjs'], folder));
      const { glitches } = readJson(ROOT, 'resources/example/vela-simulated.json');
      expect(found.deltaF / glitches[0].deltaFp).toBeCloseTo(1, 1);
      expect(found).toMatchObject({
        exported: ['InputError', 'fit', 'limits', 'search', 'toas'],
        isFitted: true,
        refusal: expect.stringContaining('--engine'),
      });
    });

    test('with no Electron, the workbench opens as a page on the loopback address', async () => {
      const url = await addressFrom(command, [], /http:\/\/127\.0\.0\.1:\S+(?=\s)/, { cwd });
      const browser = await launchBrowser();
      onTestFinished(() => browser.close());
      const page = await browser.newPage();
      const complaints = complaintsOf(page);
      await page.goto(url);
      await searchExample(page);
      expect(complaints).toEqual([]);
    });

    test('--install-desktop gets the installer from npm, which asks the mirror', async () => {
      const { url, asked } = await mockServer((_, response) => response.writeHead(404).end());
      const env = { XDG_DATA_HOME: join(cwd, 'data'), ...downloadingFrom(url, cwd) };
      await expect(run(command, ['--install-desktop'], cwd, env)).rejects.toThrow(/code 404/);
      expect(asked).toEqual([expect.stringMatching(/electron-v45\.\S+\.zip$/)]);
    });

    test('the licences of what is bundled come with it', () => {
      const licences = readFileSync(join(modules, 'glitchscope/dist/licences.txt'), 'utf8');
      for (const name of ['commander', 'echarts', 'electron-store', 'svelte']) {
        expect(licences).toContain(`## ${name} `);
      }
    });
  });
});
