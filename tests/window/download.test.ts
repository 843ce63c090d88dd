import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/cli';
import { press, region, startApp } from '../support/desktop';
import { FAST_FILES, startMirror } from '../support/mirror';
import { describeNeeding } from '../support/needs';
import { smallPulsar } from '../support/small-pulsar';
import { missingDesktop } from '../support/windows';

describeNeeding(missingDesktop, 'the desktop app', () => {
  const { file } = smallPulsar();

  test('downloads missing clock files at one press, and says why if it cannot', async () => {
    const path = '/tempo/clock/time_fast.dat';
    const served = { ...FAST_FILES, [path]: '<html>' };
    const { url, asked } = await startMirror(served);
    const folder = scratchFolder({
      'a.par': file('a.par').text,
      'a.tim': file('a.tim').text.replaceAll('hob', 'fast'),
    });
    const { page, complaints } = await startApp(
      scratchFolder(),
      { files: ['a.par', 'a.tim'].map((name) => join(folder, name)) },
      { GLITCHSCOPE_CACHE: folder, GLITCHSCOPE_MIRROR: url, no_proxy: '*' },
    );
    const missing = region(page, 'Warnings').getByText(/time_fast.dat for FAST is missing/);
    await missing.waitFor();
    expect(asked).toEqual([]);

    await press(page, 'Download what is missing');
    await page.getByRole('alert').getByText('Cannot download').waitFor();

    served[path] = FAST_FILES[path];
    await press(page, 'Download what is missing');
    await page.getByText('Downloaded time_fast.dat and gps2utc.clk').waitFor();
    await missing.waitFor({ state: 'detached' });
    expect(complaints).toEqual([]);

    // The window can name a published file, and no path.
    await page.evaluate(() => window.glitchscope.call('download', new Set([['../a.clk']])));
    expect(asked).toEqual([path, ...Object.keys(FAST_FILES)]);
  });
});
