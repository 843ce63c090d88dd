import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { describeNeeding, missingShared } from '../support/needs';
import { glitchscope } from '../support/cli';
import { CLOCK_DIR } from '../support/paths';
import { marksIn, viewMjd } from '../support/plots';
import { pathsOf } from '../support/pulsars';
import {
  candidateTexts,
  complaintsOf,
  dropFiles,
  launchBrowser,
  missingBrowser,
  startFallback,
  untilSearched,
} from '../support/windows';

let server: Awaited<ReturnType<typeof startFallback>>;
beforeAll(async () => void (server = await startFallback(['--example'])));
afterAll(() => server.stop());

async function openPage(url: string) {
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  page.setDefaultTimeout(60_000);
  const complaints = complaintsOf(page);
  await page.goto(url);
  return { page, complaints };
}

describe('the first run where there is no window', () => {
  test("says why, prints the example's result, and serves only the page, on loopback", async () => {
    expect(server.output).toMatch(
      /cannot open: there is no display[^]*3 candidates[^]*http:\/\/127\.0\.0\.1:\d+\//,
    );
    const statusOf = async (path: string) =>
      (await fetch(new URL(server.url).origin + path)).status;
    expect([
      await statusOf('/'),
      await statusOf('/package.json'),
      await statusOf('/%2e%2e%2fmain.cjs'),
    ]).toEqual([200, 404, 404]);
  });

  test('says so too when there is a display but no Electron', async () => {
    const { output, stop } = await startFallback(['--example'], {
      DISPLAY: ':99',
      ELECTRON_OVERRIDE_DIST_PATH: '/nowhere',
    });
    await stop();
    expect(output).toMatch(/cannot open: there is no Electron binary[^]*3 candidates/);
  });

  test('reports a port that is taken', () => {
    const { status, stderr } = glitchscope(['--page', '--port', new URL(server.url).port]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('cannot serve on port')]);
  });
});

describeNeeding(missingBrowser, 'the static page', () => {
  test('finds the three glitches of the example in Web Workers, and zooms with the mouse', async () => {
    const { page, complaints } = await openPage(server.url);
    await untilSearched(page);
    await page.getByText('Simulated data').waitFor();
    expect((await candidateTexts(page)).map((text) => text.slice(0, 5))).toEqual([
      '48550',
      '48636',
      '51425',
    ]);
    expect((await marksIn(page, 'f')).track.length).toBeGreaterThan(200);

    for (const key of ['j', 'j']) await page.keyboard.press(key);
    await page
      .getByRole('region', { name: 'Cursor' })
      .getByText(/^\s*51425\.\d+ to/)
      .waitFor();
    const [from, to] = await viewMjd(page);
    const { x, width } = await page.locator('[data-view]').boundingBox();
    await page.mouse.move(x + width / 4, 400);
    await page.mouse.down();
    await page.mouse.move(x + width / 2, 400);
    await page.mouse.up();
    expect(await viewMjd(page)).toEqual(
      [0.25, 0.5].map((part) => expect.closeTo(from + part * (to - from), 0)),
    );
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
    expect(await candidateTexts(page)).toEqual([expect.stringContaining('58599.6–58603.6')]);
    expect(await page.getByRole('region', { name: 'Warnings' }).innerText()).not.toMatch(
      /clock file/,
    );
    expect(complaints).toEqual([]);
  });
});
