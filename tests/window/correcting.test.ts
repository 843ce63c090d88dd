// An astronomer puts a wrong solution right by hand, in the real app.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { extent } from '#shared/base/numbers';
import { projectText } from '#shared/project/file';
import { newProject } from '#shared/project/project';
import { gatherClocks } from '#shared/project/source';
import { toDays } from '#shared/time/mjd';
import { loadPulsar } from '#shared/timing/pulsar';
import { readPulsarFiles } from '../../src-main/files/read';
import { glitchscopeJson, scratchFolder } from '../support/cli';
import { press, region, startApp, written } from '../support/desktop';
import { describeNeeding, missingShared } from '../support/needs';
import { CLOCK_DIR, ROOT } from '../support/paths';
import { drag, placeOfDate } from '../support/plots';
import { filesFor, step } from '../support/population';
import { bundledData, pathsOf, readJson } from '../support/pulsars';
import { displaced, whiteMember } from '../support/solved';
import { enter, missingDesktop, showTab, untilSearched } from '../support/windows';

const STORY = { timeout: 900_000 };
const WAIT = { timeout: 120_000 };
const text = (...path: string[]) => readFileSync(join(...path), 'utf8');
const withClocks = () => bundledData(missingShared ? {} : { clockDir: CLOCK_DIR });

const evidence = (page: Page) => page.getByRole('status', { name: 'Evidence' });
const lnEvidence = async (page: Page) =>
  Number((await evidence(page).locator('strong').innerText()).replace('−', '-'));
const pinsOf = (page: Page) => region(page, 'Pins').getByRole('listitem').allInnerTexts();
const markers = (page: Page) => page.getByRole('button', { name: /^Glitch at MJD/ });
const markedMjds = (page: Page) =>
  markers(page).evaluateAll((all) => all.map((one) => Number(one.ariaLabel.split(' ').at(-1))));
const sizeShown = async (page: Page) =>
  parseFloat(await page.getByRole('status', { name: 'Δf' }).innerText());

const untilRefitted = (page: Page) => evidence(page).locator('strong:not(.stale)').waitFor(WAIT);

async function untilSettled(page: Page) {
  await evidence(page).and(page.locator('[aria-busy=false]')).waitFor(WAIT);
  await untilSearched(page);
}

/** Keeps the search for a solution waiting, so that what is shown meanwhile can only be the quick refit. */
async function withSearchHeld({ app }, act: () => Promise<void>) {
  await app.evaluate(({ ipcMain }) => {
    const answer = ipcMain._invokeHandlers.get('call');
    const cancelled = new Set();
    const released = new Promise((resolve) => ipcMain.once('release', resolve));
    ipcMain._invokeHandlers.set('call', async (event, name, argument) => {
      if (name === 'cancelJob') cancelled.add(argument);
      if (argument?.name === 'planSource') await released;
      const isDropped = name === 'runJob' && cancelled.has(argument.id);
      return answer(event, isDropped ? 'cancelJob' : name, isDropped ? argument.id : argument);
    });
  });
  await act();
  await app.evaluate(({ ipcMain }) => ipcMain.emit('release'));
}

async function projectIn(name: string, set: string, choices: object) {
  const { par, tim } = pathsOf(set);
  const project = { ...newProject(await readPulsarFiles(par, tim)), ...choices };
  const { clocks } = await gatherClocks(project.source, await withClocks());
  const source = { ...project.source, clocks };
  const cwd = scratchFolder({ [name]: projectText({ ...project, source }) });
  return { cwd, path: join(cwd, name) };
}

async function exportedFiles(started, cwd: string) {
  const { page } = started;
  await showTab(page, 'Report');
  const exporting = (name: string) => () =>
    region(page, 'Export').getByRole('button', { name }).click();
  const par = await written(started, join(cwd, 'a.par'), exporting('Par file'));
  const tim = await written(started, join(cwd, 'a.tim'), exporting('Tim file'));
  await showTab(page, 'Solution');
  return { par, tim };
}

/** The residuals on screen, against those that the exported files give when they are read afresh. */
async function expectExportAsShown(started, cwd: string, leastAlone: number) {
  const { page } = started;
  const csv = await written(started, join(cwd, 'shown.csv'), async () => {
    await press(page, 'Export this plot');
    await page.getByRole('group', { name: 'All panels' }).getByText('CSV').click();
  });
  const [columns, ...rows] = text(csv)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const shown = rows
    .map((row) => Object.fromEntries(columns.map((name, k) => [name, Number(row[k])])))
    .filter(({ outlier }) => !outlier);
  const { par, tim } = await exportedFiles(started, cwd);
  const { toas } = await loadPulsar(await readPulsarFiles(par, tim), await withClocks());
  const pairs = shown.map((row) => {
    const near = toas.filter(({ bat }) => Math.abs(toDays(bat) - row.mjd) < 0.6);
    const aparts = near.map(({ residualSeconds }) => residualSeconds - row.residual_s);
    return { ...row, aparts };
  });
  // An observation of one ToA is that ToA. An average lies among its ToAs.
  const alone = pairs.flatMap(({ aparts }) => (aparts.length === 1 ? aparts : []));
  const [low, high] = extent(alone);
  expect(alone.length).toBeGreaterThanOrEqual(leastAlone);
  // The figure turns phase into time at the first ToA's f, and the par file at its F0.
  const [earliest, latest] = extent(shown.map(({ residual_s }) => residual_s));
  const slackSeconds = 1e-7 + 2e-4 * (latest - earliest);
  expect(high - low).toBeLessThan(slackSeconds);
  const isAmong = ({ aparts, error_s }) =>
    Math.min(...aparts) - low < error_s + slackSeconds &&
    low - Math.max(...aparts) < error_s + slackSeconds;
  expect(pairs.filter((pair) => !isAmong(pair))).toEqual([]);
  return text(par);
}

const valueIn = (par: string, key: string) =>
  Number(new RegExp(`^${key}\\s+(\\S+)`, 'm').exec(par)[1]);

describeNeeding(missingDesktop ?? missingShared, 'correcting a real pulsar', () => {
  test("Vela's glitch of 2010 in the wrong gap, and a turn too many", STORY, async () => {
    const between = { fromMjd: 55960.37, toMjd: 56002.27 };
    const pins = {
      glitches: [{ mjd: 55445, aloneIn: { fromMjd: 55300, toMjd: 55500 } }],
      turns: [{ mjd: 55981, turns: 58, between, isPlain: true }],
    };
    const { cwd, path } = await projectIn('vela.glitchscope', 'young/vela_wave', { pins });
    const first = await startApp(scratchFolder(), { files: [path] });
    const { page } = first;
    await untilRefitted(page);
    const wrong = await lnEvidence(page);
    expect(await markedMjds(page)).toContain(55445);

    await withSearchHeld(first, async () => {
      await enter(page, 'Go to MJD', '55445');
      await enter(page, 'Epoch', '55408.8');
      await page.getByRole('button', { name: 'Glitch at MJD 55408.8' }).waitFor(WAIT);
      await evidence(page).getByText('Searching round your edit').waitFor();
      expect(await markedMjds(page)).not.toContain(55445);
      await enter(page, 'Go to MJD', '55981');
      await press(page, 'Remove a turn');
    });
    await untilSettled(page);
    expect(await lnEvidence(page)).toBeGreaterThan(wrong + 15);
    expect(await markedMjds(page)).toEqual([55408.8, expect.closeTo(56565, -1.3)]);
    expect(await pinsOf(page)).toEqual([
      expect.stringMatching(/^Glitch at 55408\.8, no other/),
      expect.stringMatching(/has 57 turns more/),
    ]);
    const right = await lnEvidence(page);
    await written(first, path, () => press(page, 'Save'));
    expect(first.complaints).toEqual([]);
    await first.kill();

    const second = await startApp(scratchFolder(), { files: [path] });
    await untilSettled(second.page);
    expect(await lnEvidence(second.page)).toBe(right);
    const par = await expectExportAsShown(second, cwd, 100);
    // The par file that came with the ToAs has 21.33 µHz.
    expect(valueIn(par, 'GLEP_1')).toBe(55408.8);
    expect((valueIn(par, 'GLF0_1') + valueIn(par, 'GLF0D_1')) / 2.133e-5).toBeCloseTo(1, 1.7);
    expect(second.complaints).toEqual([]);
  });

  test("J0007+7303's aliases, which weekly ToAs cannot choose among", STORY, async () => {
    const truths = [
      [54952.9, 1.75],
      [55463.9, 3.905],
      [56369.6, 3.904],
      [57385.4, 3.367],
    ];
    const preparation = { blind: true };
    const { cwd, path } = await projectIn('a.glitchscope', 'young/j0007_ifunc', { preparation });
    const started = await startApp(scratchFolder(), { files: [path] });
    const { page } = started;
    await untilSettled(page);

    await withSearchHeld(started, async () => {
      for (const [mjd, microHz] of truths) {
        await enter(page, 'Go to MJD', String(mjd));
        const rivals = page.getByRole('group', { name: 'Rivals' }).getByRole('button');
        const sizes = (await rivals.allInnerTexts()).map((row) =>
          Number(/^Alias\s+(\S+) µHz\s+[\d.]+ : [\d.]+$/.exec(row)?.[1]),
        );
        await rivals.nth(sizes.findIndex((size) => Math.abs(size - microHz) < 0.2)).click();
        await untilRefitted(page);
        expect(Math.abs((await sizeShown(page)) - microHz)).toBeLessThan(0.1);
      }
    });
    await untilSettled(page);
    const par = await expectExportAsShown(started, cwd, 400);
    for (const [mjd, microHz] of truths) {
      const [, n] = [...par.matchAll(/^GLEP_(\d+)\s+(\S+)/gm)].find(
        ([, , epoch]) => Math.abs(Number(epoch) - mjd) < 7,
      );
      expect(Math.abs(1e6 * valueIn(par, `GLF0_${n}`) - microHz)).toBeLessThan(0.1);
    }
    expect(started.complaints).toEqual([]);
  });
});

describeNeeding(missingDesktop, 'correcting a simulated pulsar', () => {
  test('a JUMP that is a glitch, and one in the par file that is nothing', STORY, async () => {
    const truth = step(55030.3, 2e-9, { deltaFd: 1e-7, tauDays: 0.3 });
    const { par, tim } = filesFor(whiteMember(1, 80), [truth]);
    const spurious = 'JUMP MJD 55055.5 55090 0.0008 1';
    const cwd = scratchFolder({ 'in.par': `${par}${spurious}\n`, 'in.tim': tim });
    const started = await startApp(scratchFolder(), {
      files: [join(cwd, 'in.par'), join(cwd, 'in.tim')],
    });
    const { page } = started;
    await untilSettled(page);
    expect(await region(page, 'JUMPs').innerText()).toMatch(/After 55029\.9\s+\d+ µs/);

    await region(page, 'Notices')
      .getByRole('article')
      .filter({ hasText: 'After MJD 55029.9' })
      .getByRole('button', { name: 'Make it a glitch' })
      .click();
    await markers(page).waitFor();
    await untilSettled(page);
    expect(await region(page, 'JUMPs').innerText()).not.toMatch(/55029/);

    await showTab(page, 'Parameters');
    const fitted = page.getByRole('checkbox', { name: 'Fit JUMP1' });
    await fitted.click();
    await expect.poll(() => pinsOf(page)).toContainEqual(expect.stringMatching(/^JUMP1 is/));
    await untilSettled(page);
    await press(page, 'Edit the par file…');
    await page.getByRole('textbox', { name: 'Par file' }).fill(par.replace(/F0 \S+/, 'F0 fast'));
    await press(page, 'Apply');
    await page.getByRole('dialog').getByRole('alert').getByText(/F0/).waitFor();
    await page.getByRole('textbox', { name: 'Par file' }).fill(par);
    await press(page, 'Apply');
    await fitted.waitFor({ state: 'detached' });
    await untilSettled(page);
    await evidence(page)
      .getByText(/better/)
      .waitFor();
    expect(await pinsOf(page)).toEqual([
      expect.stringMatching(/^Glitch in the gap at 55030\.4/),
      expect.stringMatching(/^No JUMP from/),
    ]);

    const exported = await expectExportAsShown(started, cwd, 50);
    expect(exported).not.toMatch(/^JUMP/m);
    expect(valueIn(exported, 'GLEP_1')).toBeCloseTo(55030.3, 0);
    const path = await written(started, join(cwd, 'a.glitchscope'), () => press(page, 'Save'));
    glitchscopeJson(['search', path, '--out', join(cwd, 'out')]);
    expect(text(cwd, 'out', 'solution.par')).toBe(exported);
    expect(started.complaints).toEqual([]);
  });

  test('a notice is acted on with one click', STORY, async () => {
    const { par, tim } = filesFor(displaced(whiteMember(1), (i) => (i === 59 ? 0.05 : 0)));
    const cwd = scratchFolder({
      'in.par': `${par}JUMP MJD 55020.5 55040.5 0.0002 1\n`,
      'in.tim': tim,
    });
    const { page, complaints } = await startApp(scratchFolder(), {
      files: [join(cwd, 'in.par'), join(cwd, 'in.tim')],
    });
    for (const action of ['Mask these ToAs', 'Correct the par file']) {
      await press(page, action);
      await page.getByRole('button', { name: action, exact: true }).waitFor({ state: 'detached' });
    }
    await untilSettled(page);
    expect(await region(page, 'Notices').count()).toBe(0);
    await showTab(page, 'Data');
    await page.getByText('Masks: 1 ToA').waitFor();
    expect(complaints).toEqual([]);
  });

  test('by mouse and by key, with each edit undone', STORY, async () => {
    const member = displaced(whiteMember(2, 80), (i) => (i === 10 ? 0.02 : 0));
    const { par, rows } = filesFor(member, [step(55040.5, 1e-6)]);
    const tim = `FORMAT 1\n${rows.map((row, i) => `${row} -fe ${i % 2 ? 'L' : 'R'}`).join('\n')}\n`;
    const cwd = scratchFolder({ 'in.par': par, 'in.tim': tim });
    const { page, complaints } = await startApp(scratchFolder(), {
      files: [join(cwd, 'in.par'), join(cwd, 'in.tim')],
    });
    await untilSettled(page);
    const automatic = await lnEvidence(page);
    const tried = async (act: () => Promise<unknown>, ...pins: RegExp[]) => {
      await act();
      await expect.poll(() => pinsOf(page)).toEqual(pins.map((pin) => expect.stringMatching(pin)));
      await untilRefitted(page);
      expect(await lnEvidence(page)).toBeLessThan(automatic - 1);
      await evidence(page).getByText(/worse/).waitFor();
      await untilSettled(page);
      expect(await lnEvidence(page)).toBeLessThan(automatic - 1);
      await press(page, /^Undo/);
      await untilSettled(page);
      expect([await lnEvidence(page), await pinsOf(page)]).toEqual([automatic, []]);
    };
    const at = (mjd: number) => placeOfDate(page, 'f', mjd);

    await page.mouse.click(...(await at(55020.5)));
    await page.keyboard.press('ArrowRight');
    await tried(() => page.keyboard.press('t'), /gap at 55021\.\d has 1 turn more/);
    await tried(() => page.keyboard.press('b'), /broken at 55021/);
    await tried(() => page.keyboard.press('g'), /^Glitch in the gap at 55021/);

    const box = await markers(page).boundingBox();
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
    await tried(
      async () => drag(page, [x, y], [(await at(55044.5))[0], y]),
      /^Glitch at 55044\.\d+, no other/,
    );
    await tried(() => markers(page).press('ArrowLeft'), /^Glitch in the gap at 55039/);
    await tried(() => markers(page).press('Delete'), /^No glitch from/);
    await markers(page).focus();
    await tried(() => press(page, 'Add a recovery'), /1 recovery/);
    await tried(
      async () => {
        await press(page, 'Add a JUMP…');
        await press(page, 'Drag the dates…');
        await drag(page, await at(55055.5), await at(55065.5));
      },
      /^JUMP from 55055/,
      /^JUMP from 55065/,
    );

    await press(page, 'Add a JUMP…');
    await press(page, 'Flag');
    await press(page, 'Add it to the par file');
    await showTab(page, 'Parameters');
    await page.getByRole('checkbox', { name: 'Fit JUMP1', checked: true }).waitFor();
    await untilSettled(page);

    await markers(page).click();
    await page.getByRole('main', { name: 'Search' }).waitFor();
    expect(complaints).toEqual([]);
  });

  test(
    'the first screen offers the giant glitch, which is found with the small one',
    STORY,
    async () => {
      const { page, complaints } = await startApp(scratchFolder());
      await press(page, 'Try a simulated giant glitch');
      await untilSettled(page);
      const { glitches } = readJson(ROOT, 'resources/example/giant-glitch.json');
      expect(await markedMjds(page)).toEqual(glitches.map(({ mjd }) => expect.closeTo(mjd, -0.3)));
      await markers(page).first().focus();
      const tauDays = await page.getByRole('textbox', { name: 'τ of recovery 1' }).inputValue();
      expect(Number(tauDays)).toBeCloseTo(glitches[0].tauDays, -1);
      await enter(page, 'τ of recovery 1', '24');
      await untilRefitted(page);
      expect(await pinsOf(page)).toEqual([expect.stringMatching(/τ = 24 d$/)]);
      expect(complaints).toEqual([]);
    },
  );
});
