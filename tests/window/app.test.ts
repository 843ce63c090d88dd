import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseProject } from '#shared/project/file';
import { scratchFolder } from '../support/cli';
import { chooseMenu, PATIENCE, press, region, startApp, written } from '../support/desktop';
import { describeNeeding, missingShared } from '../support/needs';
import { CLOCK_DIR } from '../support/paths';
import { drag, marksIn, placeIn, rangeOf } from '../support/plots';
import { pathsOf } from '../support/pulsars';
import { PAR, TIM } from '../support/samples';
import {
  answerDialog,
  answerSaveDialog,
  candidateTexts,
  dropFiles,
  enter,
  missingDesktop,
  showTab,
  untilSearched,
} from '../support/windows';

const J1452 = pathsOf('utmost/J1452-6036-extended');
const WITH_J1452 = { files: [J1452.par, J1452.tim], overrides: { clockDir: CLOCK_DIR, cores: 1 } };
const GLITCH = expect.stringMatching(/^5860\d\.\d/);

describeNeeding(missingShared ?? missingDesktop, 'the desktop app', () => {
  test('draws a glitch, and answers the pointer and the keys', async () => {
    const { page, complaints } = await startApp(scratchFolder(), {
      overrides: WITH_J1452.overrides,
    });
    await dropFiles(page, J1452.tim);
    await page.getByText('J1452-6036-extended.tim is waiting for its par file.').waitFor();
    await dropFiles(page, J1452.par);
    await untilSearched(page);
    expect(await candidateTexts(page)).toEqual([GLITCH]);
    await showTab(page, 'Search');
    await page.locator('[data-figure="search"] [data-drawn]').waitFor();
    const [from, to] = await rangeOf(page, 'f');
    const peak = (await marksIn(page, 'residuals')).blue.reduce((a, b) => (b.y > a.y ? b : a));
    expect(from + peak.x * (to - from)).toBeCloseTo(58601, -1.3);

    // A box zooms both axes, and one time axis serves every panel.
    const [low, high] = await rangeOf(page, 'f', 'y');
    await drag(page, await placeIn(page, 'f', 0.5, 0.5), await placeIn(page, 'f', 0.75, 0.9));
    const within = ([a, b], [first, last]) => [a, b].map((end) => (end - first) / (last - first));
    const near = (...fractions) => fractions.map((fraction) => expect.closeTo(fraction, 1.5));
    expect(within(await rangeOf(page, 'lnK'), [from, to])).toEqual(near(0.5, 0.75));
    expect(within(await rangeOf(page, 'f', 'y'), [low, high])).toEqual(near(0.1, 0.5));
    await drag(page, await placeIn(page, 'f', 0.2, 0.25), await placeIn(page, 'f', 0.6, 0.75), {
      button: 'middle',
    });
    expect(within(await rangeOf(page, 'f'), [from, to])).toEqual(near(0.4, 0.65));
    expect(within(await rangeOf(page, 'f', 'y'), [low, high])).toEqual(near(0.3, 0.7));
    await page.mouse.move(...(await placeIn(page, 'f', 0.5)));
    await page.getByText(/^f \S+ [nµ]Hz · ln γ/).waitFor();
    await page.mouse.move(0, 0);
    await page.keyboard.press('r');
    expect(await rangeOf(page, 'f')).toEqual([from, to]);

    await page.keyboard.press('j');
    await page.keyboard.press('ArrowRight');
    const gap = Number(/Gap (\d+) of/.exec(await region(page, 'Cursor').innerText())[1]);
    await page.locator(`[data-gap="${gap}"] canvas`).waitFor();
    await page.keyboard.press('ArrowRight');
    await page.locator(`[data-gap="${gap + 1}"] canvas`).waitFor();

    // The timing fit's plots share their dates, and each closes in on the points in view.
    await showTab(page, 'Fit');
    const [span, heights] = [
      await rangeOf(page, 'residuals-2'),
      await rangeOf(page, 'residuals-0', 'y'),
    ];
    await drag(
      page,
      await placeIn(page, 'residuals-0', 0.25),
      await placeIn(page, 'residuals-0', 0.5),
    );
    expect(within(await rangeOf(page, 'residuals-2'), span)).toEqual(near(0.25, 0.5));
    expect(within(await rangeOf(page, 'residuals-0', 'y'), heights)[0]).toBeGreaterThan(0.8);
    // A key that is pressed in a list is a shortcut, and does not choose from the list.
    await page.getByLabel('Recovery').press('r');
    expect(await rangeOf(page, 'residuals-2')).toEqual(span);
    // In the corner plot, one parameter has one range.
    await press(page, 'Corner plot');
    const sizes = await rangeOf(page, 'corner-2');
    await drag(
      page,
      await placeIn(page, 'corner-1', 0.2, 0.2),
      await placeIn(page, 'corner-1', 0.8, 0.6),
    );
    expect(within(await rangeOf(page, 'corner-2'), sizes)).toEqual(near(0.4, 0.8));

    // A box masks just the ToAs in it, and the table sorts them to the top.
    await showTab(page, 'Data');
    await drag(
      page,
      await placeIn(page, 'residuals', 0.002, 0.002),
      await placeIn(page, 'residuals', 0.15, 0.998),
      { button: 'right' },
    );
    const [first, last] = await rangeOf(page, 'residuals');
    const dates = readFileSync(J1452.tim, 'utf8')
      .match(/^(?!C ).*?\s5\d{4}\.\d{8}/gm)
      .map((line) => Number(line.slice(-14)));
    await page
      .getByText(`Masks: ${dates.filter((mjd) => mjd < first + 0.15 * (last - first)).length} ToAs`)
      .waitFor();
    await press(page, 'Error (µs)');
    const errors = (await page.locator('tbody td:nth-child(5)').allInnerTexts()).map(Number);
    expect(errors).toEqual(errors.toSorted((a, b) => a - b));
    expect(complaints).toEqual([]);
  });

  test('says how to mend a missing clock file or ephemeris, and takes a dropped clock file', async () => {
    const started = await startApp(scratchFolder(), { files: WITH_J1452.files });
    const { page } = started;
    const warnings = region(page, 'Warnings');
    await warnings
      .getByRole('listitem')
      .getByText(/mo2gps.clk for Molonglo is missing/)
      .waitFor();
    await dropFiles(page, join(CLOCK_DIR, 'pks2gps.clk'));
    await page.getByRole('alert').getByText('pks2gps.clk: it is not used').waitFor();
    await dropFiles(page, ...['mo2gps.clk', 'gps2utc.clk'].map((name) => join(CLOCK_DIR, name)));
    await page.getByText('Using mo2gps.clk, gps2utc.clk').waitFor();
    await warnings.getByText(/clock/).waitFor({ state: 'detached' });

    const path = await written(started, join(scratchFolder(), 'a.glitchscope'), () =>
      press(page, 'Save'),
    );
    writeFileSync(
      path,
      JSON.stringify({ ...JSON.parse(readFileSync(path, 'utf8')), ephemeris: 'DE440' }),
    );
    await dropFiles(page, path);
    await warnings.getByRole('listitem').getByText('made with the ephemeris DE440').waitFor();
    await warnings.getByRole('button', { name: 'Choose the ephemeris…' }).waitFor();
  });

  test('says when its engine is killed in mid-job, tries again, and cancels', async () => {
    const { app, page } = await startApp(scratchFolder(), WITH_J1452);
    await untilSearched(page);
    const signalEngines = (signal: string) =>
      app.evaluate(
        ({ app }, signal) =>
          app
            .getAppMetrics()
            .filter(({ name }) => name === 'Glitchscope engine')
            .map(({ pid }) => process.kill(pid, signal)),
        signal,
      );
    // Stopped, the engine cannot finish its job before it is killed.
    expect(await signalEngines('SIGSTOP')).toContain(true);
    await showTab(page, 'Search');
    await showTab(page, 'Section');
    await enter(page, 'σ', '1e-17');
    await page.getByRole('button', { name: 'Cancel' }).waitFor();
    await signalEngines('SIGKILL');
    await page.getByText(/The engine stopped unexpectedly/).waitFor();
    await press(page, 'Try again');
    await untilSearched(page);
    expect(await candidateTexts(page)).toEqual([GLITCH]);

    await page.getByLabel('EFAC').fill('1e6');
    await page.keyboard.press('Enter');
    await page.getByText('Not applied: EFAC must be from 0.001 to 1,000.').waitFor();
    await page.keyboard.press('Escape');
    await enter(page, 'step in f', 'fine');
    await page.getByText('Not applied: step in f is "fine", which is not a number.').waitFor();
    await enter(page, 'step in f', '1e-10');
    await page.getByText(/Scan 1/).waitFor();
    await press(page, 'Cancel');
    await page.getByText('This was cancelled.').waitFor();
    await page.keyboard.press('ControlOrMeta+z');
    await untilSearched(page);
    expect(await page.getByLabel('σ').inputValue()).toBe('1e-17');
  });

  test('killed in mid-save leaves the last project whole, and brings the later work back', async () => {
    const [folder, userData] = [scratchFolder(), scratchFolder()];
    const first = await startApp(userData, WITH_J1452);
    await showTab(first.page, 'Report');
    await first.page.getByLabel('Project notes').fill('saved');
    const path = await written(first, join(folder, 'a.glitchscope'), () =>
      chooseMenu(first, 'save'),
    );
    const saved = readFileSync(path, 'utf8');

    await first.page.getByLabel('Project notes').fill('not saved');
    const autosaves = join(userData, 'autosave');
    const copies = () =>
      readdirSync(autosaves)
        .map((name) => join(autosaves, name, 'unsaved.glitchscope'))
        .filter(existsSync);
    await expect
      .poll(
        () => copies().some((copy) => readFileSync(copy, 'utf8').includes('not saved')),
        PATIENCE,
      )
      .toBe(true);
    // The app dies when half of whatever it next writes is on the disk.
    await first.app.evaluate(() => {
      const files = process.getBuiltinModule('node:fs/promises');
      const { writeFile } = files;
      files.writeFile = async (file, content: string) => {
        await writeFile(file, content.slice(0, content.length / 2));
        process.kill(process.pid, 'SIGKILL');
      };
    });
    await chooseMenu(first, 'save').catch(() => {});
    expect((await first.exited)[1]).toBe('SIGKILL');
    expect(readdirSync(folder)).toHaveLength(2);
    expect(readFileSync(path, 'utf8')).toBe(saved);

    const { page } = await startApp(userData);
    await press(page, 'Recover');
    await showTab(page, 'Report');
    expect(await page.getByLabel('Project notes').inputValue()).toBe('not saved');
    await page.keyboard.press('ControlOrMeta+s');
    await page.getByText('Saved a.glitchscope').waitFor();
    expect(parseProject({ name: path, text: readFileSync(path, 'utf8') }).notes).toBe('not saved');
    await expect.poll(copies, PATIENCE).toEqual([]);
  });

  test('keeps the open project through bad files and a failed save, and asks before dropping it', async () => {
    const started = await startApp(scratchFolder(), WITH_J1452);
    const { app, page } = started;
    await untilSearched(page);
    await showTab(page, 'Search');
    await page.keyboard.press('a');
    const folder = scratchFolder({ 'a.par': PAR, 'a.tim': TIM.replace(' 20 ', ' <b>x</b> ') });
    const alert = (message: RegExp) => page.getByRole('alert').getByText(message).waitFor();
    await dropFiles(page, join(folder, 'a.par'), join(folder, 'a.tim'));
    await alert(/a\.tim, line 3: the ToA error is "<b>x<\/b>", which is not a number/);

    await answerSaveDialog(app, join(folder, 'missing', 'a.glitchscope'));
    await page.keyboard.press('ControlOrMeta+s');
    await alert(/a\.glitchscope: no such file or folder/);
    await chooseMenu(started, 'new');
    await page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click();
    const good = readFileSync(
      await written(started, join(folder, 'good.glitchscope'), () => press(page, 'Save')),
      'utf8',
    );

    const cases = [
      [good.slice(0, good.length / 2), /is cut short/],
      [good.replace(/"version": \d+/, '"version": 99'), /newer Glitchscope/],
      // A project names files but opens none: this one exists, and would be read by a tim file.
      [
        JSON.stringify({
          ...JSON.parse(good),
          source: {
            ...JSON.parse(good).source,
            tims: [
              {
                name: join(folder, 'x.tim'),
                text: `INCLUDE ${join(folder, 'a.tim')}`,
                includes: [],
              },
            ],
          },
        }),
        /it was not supplied/,
      ],
    ] as const;
    for (const [content, message] of cases) {
      const path = join(folder, 'bad.glitchscope');
      writeFileSync(path, content);
      await answerDialog(app, path);
      await chooseMenu(started, 'open');
      await alert(message);
      expect(readFileSync(path, 'utf8')).toBe(content);
    }
    expect(await candidateTexts(page)).toEqual([expect.stringMatching(/^5860\d\.\d\s+accepted/)]);
  });
});
