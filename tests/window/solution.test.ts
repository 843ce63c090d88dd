// The window runs the stages of `analyse` one by one, so its answers are held against the command line's.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sectionOver } from '#shared/project/sections';
import { scratchFolder } from '../support/cli';
import { press, region, startApp, written } from '../support/desktop';
import { describeNeeding } from '../support/needs';
import { CLI, ROOT } from '../support/paths';
import { readJson } from '../support/pulsars';
import {
  candidateTexts,
  electronBinary,
  missingDesktop,
  rowsOf,
  showTab,
  untilSearched,
} from '../support/windows';

const EXAMPLE = readJson(ROOT, 'resources/example/vela-simulated.glitchscope');
const text = (...path: string[]) => readFileSync(join(...path), 'utf8');

describeNeeding(missingDesktop, 'the timing solution in the window', () => {
  test(
    'follows pins, verdicts and fit options as the command line does',
    { timeout: 600_000 },
    async () => {
      const project = {
        ...EXAMPLE,
        pins: { glitches: [{ mjd: 48550.37 }] },
        setUps: [sectionOver(48475, 48719)],
      };
      const folder = scratchFolder({ 'a.glitchscope': JSON.stringify(project) });
      const path = join(folder, 'a.glitchscope');
      const started = await startApp(scratchFolder(), { files: [path] });
      const { page, complaints } = started;
      await untilSearched(page);
      expect((await candidateTexts(page)).map((row) => row.slice(0, 5))).toEqual([
        '48550',
        expect.stringMatching(/4863[56]/),
      ]);
      await press(page, 'More');
      await region(page, 'Warnings')
        .getByRole('listitem')
        .getByText(/has a glitch after MJD 51424\.4 that these sections/)
        .waitFor();

      await showTab(page, 'Report');
      const [pinned, small] = [0, 1].map((row) =>
        page.getByRole('table', { name: 'Glitch table' }).locator('tbody').nth(row),
      );
      expect(await pinned.innerText()).toMatch(/^48550\.37 ± 0\s/);
      expect(await small.innerText()).toMatch(/^4863[56]\.\d+ [±+]/);

      await rowsOf(page, 'Candidates').last().click();
      await press(page, 'Reject');
      await untilSearched(page);
      expect(await small.innerText()).toMatch(/^48635\.\d\d to 48636\.\d\d\s[^]*rejected\s*$/);

      await rowsOf(page, 'Candidates').first().click();
      await showTab(page, 'Fit');
      await page.getByLabel('Recovery').selectOption({ label: 'at least one' });
      await untilSearched(page);
      await page.getByRole('row', { name: /^Q, the share/ }).waitFor();

      await showTab(page, 'Report');
      const files = {
        'CSV table': 'glitches.csv',
        'Par file': 'solution.par',
        'Tim file': 'solution.tim',
      };
      for (const [button, name] of Object.entries(files)) {
        await written(started, join(folder, name), () => press(page, button));
      }
      await written(started, path, () => press(page, 'Save'));
      expect(complaints).toEqual([]);

      // In the same runtime, since Electron's and Node's maths differ in the last bit.
      execFileSync(electronBinary(), [CLI, 'search', path, '--out', join(folder, 'out')], {
        env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
        stdio: 'pipe',
      });
      for (const name of Object.values(files)) {
        expect(text(folder, name), name).toBe(text(folder, 'out', name));
      }
      // A rejected glitch may leave a break in phase connection, whose GL terms say that they are none.
      const measured = text(folder, 'solution.par').replace(/no measured glitch\.\nGLEP.*/g, '');
      expect(measured.match(/(?<=^GLEP_\d+\s+)\d{4}/gm)).toEqual(['4855', '5142']);
    },
  );
});
