import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { parseProject } from '#shared/project/file';
import { glitchscope } from '../support/cli';
import { describeNeeding, missingShared } from '../support/needs';
import { CLOCK_DIR } from '../support/paths';
import { marksIn } from '../support/plots';
import { pathsOf } from '../support/pulsars';
import {
  candidateTexts,
  complaintsOf,
  dropFiles,
  launchBrowser,
  missingBrowser,
  showTab,
  startFallback,
  untilSearched,
} from '../support/windows';

let server: Awaited<ReturnType<typeof startFallback>>;
beforeAll(async () => void (server = await startFallback(['--example', '--port', '0'])));
afterAll(() => server.stop());

async function openPage(url: string) {
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  page.setDefaultTimeout(120_000);
  const complaints = complaintsOf(page);
  await page.goto(url);
  return { page, complaints };
}

describe('the first run where there is no window', () => {
  test("says why, prints the example's result, and serves only the page, on loopback", async () => {
    expect(server.output).toMatch(
      /cannot open: there is no (display|Electron)[^]*3 candidates[^]*http:\/\/127\.0\.0\.1:\d+\//,
    );
    if (process.platform === 'linux') expect(server.output).toContain('no display');
    const statusOf = async (path: string) =>
      (await fetch(new URL(server.url).origin + path)).status;
    expect([
      await statusOf('/'),
      await statusOf('/package.json'),
      await statusOf('/%2e%2e%2fmain.cjs'),
    ]).toEqual([200, 404, 404]);
    const misnamed = await new Promise((resolve) =>
      get(server.url, { headers: { host: 'example.test' } }, (response) =>
        resolve(response.resume().statusCode),
      ),
    );
    expect([misnamed, (await fetch(server.url, { method: 'POST' })).status]).toEqual([403, 405]);
  });

  test('says so too when there is a display but no Electron', async () => {
    const { output, stop } = await startFallback(['--example', '--port', '0'], { DISPLAY: ':99' });
    await stop();
    expect(output).toMatch(/cannot open: there is no Electron binary[^]*3 candidates/);
  });

  test.each([
    ['/', 'bytes=5-1', 200],
    ['/', 'bytes=-', 200],
    ['/', 'bytes=99999999-', 200],
    ['/%', '', 404],
    ['/%00', '', 404],
    ['//', '', 404],
    ['/assets', '', 404],
    ['/../main.cjs', '', 404],
  ])('answers %s with the range "%s", and lives', async (path, range, status) => {
    const { hostname, port } = new URL(server.url);
    const request = get({ hostname, port, path, headers: { range } });
    const [response] = await once(request, 'response');
    expect(response.resume().statusCode).toBe(status);
    expect((await fetch(server.url)).status).toBe(200);
  });

  test('has the same address at each start, and warns when it cannot', async () => {
    const first = await startFallback(['--page']);
    const beside = await startFallback(['--page']);
    const [, warned] = [await first.stop(), await beside.stop()];
    const again = await startFallback(['--page']);
    onTestFinished(async () => void (await again.stop()));
    expect(again.url).toBe(first.url);
    expect(beside.url).not.toBe(first.url);
    expect(warned).toContain('Port 18335 is taken');
    // At one address, a browser would otherwise keep the page of an older version.
    expect((await fetch(again.url)).headers.get('cache-control')).toBe('no-cache');
  });

  test('reports a port that is taken', () => {
    const { status, stderr } = glitchscope(['--page', '--port', new URL(server.url).port]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('cannot serve on port')]);
  });
});

describeNeeding(missingBrowser, 'the static page', () => {
  test('finds the three glitches of the example in Web Workers, and saves by download', async () => {
    const { page, complaints } = await openPage(server.url);
    await untilSearched(page);
    await page.getByText('Simulated data').waitFor();
    expect((await candidateTexts(page)).map((text) => text.slice(0, 5))).toEqual([
      '48550',
      expect.stringMatching(/4863[56]/),
      '51425',
    ]);
    await showTab(page, 'Search');
    await page.locator('[data-figure="search"] [data-drawn]').waitFor();
    expect((await marksIn(page, 'f')).track.length).toBeGreaterThan(200);

    await page.keyboard.press('a');
    const download = page.waitForEvent('download');
    await page.keyboard.press('ControlOrMeta+s');
    const text = readFileSync(await (await download).path(), 'utf8');
    const { reviews, summary } = parseProject({ name: 'saved', text });
    expect([reviews[0].verdict, summary.candidates.length]).toEqual(['accept', 3]);

    // Unsaved work comes back after the tab has gone.
    await page.keyboard.press('x');
    await page.waitForFunction(() =>
      Object.keys(localStorage).some((key) => key.includes('unsaved')),
    );
    page.on('dialog', (dialog) => dialog.accept());
    await page.goto(new URL(server.url).origin);
    await page.getByRole('button', { name: 'Recover' }).click();
    await page.getByText('Unsaved changes', { exact: false }).last().waitFor();
    await page.getByRole('navigation').getByText('rejected').waitFor();
    expect(complaints).toEqual([]);
  });
});

describeNeeding(missingBrowser ?? missingShared, 'the static page with real data', () => {
  test('takes a clock folder and dropped files', async () => {
    const { page, complaints } = await openPage(new URL(server.url).origin);
    const chooser = page.waitForEvent('filechooser');
    await page.getByRole('button', { name: 'Choose the clock folder…' }).click();
    await (await chooser).setFiles(CLOCK_DIR);
    await page.getByText('Clock files: clock').waitFor();
    await dropFiles(page, ...Object.values(pathsOf('utmost/J1452-6036-extended')));
    await untilSearched(page);
    expect(await candidateTexts(page)).toEqual([expect.stringMatching(/^5860\d\.\d/)]);
    expect(await page.getByRole('region', { name: 'Warnings' }).count()).toBe(0);
    expect(complaints).toEqual([]);
  });
});
