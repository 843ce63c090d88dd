// The paper's analysis from first to last, as a user would do it, in the real app.
import { decode } from 'fast-png';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { mean } from '#shared/base/numbers';
import { glitchscopeJson, scratchFolder } from '../support/cli';
import { chooseMenu, PATIENCE, press, region, startApp, written } from '../support/desktop';
import { describeNeeding, missingShared } from '../support/needs';
import { CLOCK_DIR, ROOT, SHARED } from '../support/paths';
import { drag, marksIn, placeIn, placeOfDate, rangeOf } from '../support/plots';
import { pathsOf, readJson } from '../support/pulsars';
import {
  answerDialog,
  candidateTexts,
  dropFiles,
  enter,
  missingDesktop,
  rowsOf,
  showTab,
  untilSearched,
} from '../support/windows';

const text = (path: string) => readFileSync(path, 'utf8');
const sectionDates = async (page) =>
  (await rowsOf(page, 'Sections').allInnerTexts()).map((row) => /\d{5}–\d{5}/.exec(row)[0]);

async function importSections({ app, page }, folder: string, list: string) {
  writeFileSync(join(folder, 'sections.txt'), list);
  await answerDialog(app, join(folder, 'sections.txt'));
  await press(page, 'Import a list of sections');
  await page.getByText(/^\s*Imported/).waitFor();
  await untilSearched(page);
}

async function annotate(page, tags: string, notes: string) {
  await press(page, 'Accept');
  await enter(page, 'Tags', tags);
  await page.getByLabel('Notes', { exact: true }).fill(notes);
  await page.keyboard.press('Escape');
}

/** Every word and every field of every tab, for the first candidate. */
async function everythingShown(page) {
  await untilSearched(page);
  await rowsOf(page, 'Candidates').first().click();
  const shown = { list: await candidateTexts(page), sections: await sectionDates(page) };
  for (const tab of ['Data', 'DM', 'Fit', 'Report', 'Search', 'Section']) {
    await showTab(page, tab);
    await page.keyboard.press('r');
    const fields = await page
      .locator('aside :is(input, select, textarea)')
      .evaluateAll((all) => all.map((one) => (one.type === 'checkbox' ? one.checked : one.value)));
    const words = await page.locator('aside, main table:not([role=grid])').allInnerTexts();
    // What a value was before the last edit is no part of the project.
    shown[tab] = [
      fields,
      words
        .join()
        .replace(/(· )?was \S+/g, '')
        .replace(/\s+/g, ' '),
    ];
  }
  return shown;
}

/** Quits, saving when asked, and opens the project again on a machine with no clock folder. */
async function quitAndReopen(first, userData: string, path: string) {
  await first.app.evaluate(({ dialog, BrowserWindow }, filePath) => {
    dialog.showSaveDialog = async () => ({ canceled: false, filePath });
    BrowserWindow.getAllWindows()[0].close();
  }, path);
  await first.page
    .getByRole('dialog')
    .getByRole('button', { name: 'Save', exact: true })
    .click({ noWaitAfter: true })
    .catch(() => {});
  expect((await first.exited)[0]).toBe(0);
  expect(first.complaints).toEqual([]);
  const second = await startApp(userData);
  await region(second.page, 'Recent projects').getByText(basename(path)).click();
  return second;
}

describeNeeding(missingDesktop, "the paper's story", () => {
  test('on the example: the small glitch of 1992', { timeout: 600_000 }, async () => {
    const [folder, userData] = [scratchFolder(), scratchFolder()];
    const first = await startApp(userData);
    const { page } = first;
    const stem = join(ROOT, 'resources/example/vela-simulated');
    const truth = readJson(`${stem}.json`);

    await dropFiles(page, `${stem}.par`, `${stem}.tim`);
    await showTab(page, 'Search');

    // Sections: the paper's for 1992 from a list, then one more drawn, split, merged and deleted.
    await importSections(first, folder, 'from;to\n48551;48719\n');
    expect(await candidateTexts(page)).toEqual([expect.stringMatching(/^4863[56]/)]);
    await page.getByLabel('Search after each edit').uncheck();
    await drag(
      page,
      await placeOfDate(page, 'timeline', 51300),
      await placeOfDate(page, 'timeline', 51500),
    );
    await page.getByText('This has not been run with your changes.').waitFor();
    await press(page, 'Split this section at the cursor');
    await press(page, 'Merge this section with the next');
    await drag(
      page,
      await placeOfDate(page, 'timeline', 51400, 0.4),
      await placeOfDate(page, 'timeline', 51450, 0.4),
    );
    const [, drawn] = await sectionDates(page);
    expect(drawn.split('–').map(Number)).toEqual([
      expect.closeTo(51350, -1.3),
      expect.closeTo(51550, -1.3),
    ]);
    await press(page, 'Delete this section');
    await page.keyboard.press('ControlOrMeta+z');
    expect(await sectionDates(page)).toEqual(['48551–48719', drawn]);
    await page.keyboard.press('ControlOrMeta+Shift+z');
    await page.getByLabel('Search after each edit').check();
    await untilSearched(page);

    // A veto's curve comes and goes with its toggle.
    await rowsOf(page, 'Candidates').first().click();
    const bracketing = page.getByRole('group', { name: 'Bracketing ToAs' });
    const overlay = async () => (await marksIn(page, 'lnK')).bracketing.length;
    await expect.poll(overlay, PATIENCE).toBeGreaterThan(30);
    await bracketing.getByRole('checkbox').uncheck();
    await expect.poll(overlay, PATIENCE).toBeLessThan(5);
    await bracketing.getByRole('checkbox').check();
    await bracketing.getByText(/Without the ToAs at MJD 4863/).waitFor();
    await page.getByRole('group', { name: 'Timing noise' }).getByRole('checkbox').uncheck();

    // Forcing a jump into a quiet gap changes the evidence by that gap's ln K.
    await page.mouse.click(...(await placeOfDate(page, 'f', 48615)));
    const lnK = Number(/ln K\s+−(\S+)/.exec(await region(page, 'Cursor').innerText())[1]);
    await press(page, 'Force');
    await untilSearched(page);
    expect(await candidateTexts(page)).toHaveLength(2);
    const change = Number(
      /Last change\s+−(\S+)/.exec(await region(page, 'A jump in this gap').innerText())[1],
    );
    expect(Math.abs(change - lnK)).toBeLessThan(0.25);
    await press(page, 'As found');

    // The DM model: a fitted line has the true slope, and a dragged knot parts the two bands.
    await showTab(page, 'DM');
    await page.getByLabel('Form').selectOption({ label: 'linear' });
    const slope = Number(await page.getByLabel('DM1').inputValue());
    expect(Math.abs(slope - truth.dm.series[1])).toBeLessThan(0.012);
    await page.getByLabel('Form').selectOption({ label: 'piecewise linear' });
    await page.getByLabel('Date of knot 3').waitFor();
    await untilSearched(page);
    const height = async () =>
      (await rangeOf(page, 'residuals', 'y')).reduce((low, high) => high - low);
    const [fitted, level] = [await height(), await page.getByLabel('DM at knot 1').inputValue()];
    const knot = await page.getByRole('button', { name: 'Knot 1', exact: true }).boundingBox();
    await drag(page, [knot.x + 6, knot.y + 6], await placeIn(page, 'dm', 0.02, 0.99));
    expect(Number(await page.getByLabel('DM at knot 1').inputValue())).toBeLessThan(
      Number(level) - 0.02,
    );
    expect(await height()).toBeGreaterThan(1.2 * fitted);
    await press(page, 'Fit its values');
    await untilSearched(page);

    // A mask, with its reason.
    await showTab(page, 'Data');
    await page.getByLabel('Reason').fill('RFI');
    await page.getByRole('row').nth(3).click({ button: 'right' });
    await page.getByText('Masks: 1 ToA').waitFor();
    await page.getByLabel('Reason').clear();

    await showTab(page, 'Fit');
    await enter(page, 'Window of the track fit', '30');
    await untilSearched(page);
    const sizes = await page
      .getByRole('row', { name: /the whole step/ })
      .getByRole('cell')
      .allInnerTexts();
    for (const size of sizes) {
      expect(Math.abs(parseFloat(size) * 1e-9 - truth.glitches[1].deltaFp), size).toBeLessThan(
        2e-9,
      );
    }
    await annotate(page, 'new, small', '<b>Survives</b> both vetoes.');

    // Files.
    const save = (name: string, act) => written(first, join(folder, name), act);
    const plotAs = (part: string, format: string) => async () => {
      await page.locator('[data-figure="search"]').getByLabel('Export this plot').click();
      await page
        .getByRole('group', { name: part, exact: true })
        .getByRole('button', { name: format })
        .click();
    };
    await showTab(page, 'Search');
    expect(text(await save('a.svg', plotAs('All panels', 'SVG')))).toMatch(
      /^<svg[^]*data:image\/png[^]*Barycentric MJD|^<svg[^]*Barycentric MJD[^]*data:image\/png/,
    );
    const png = decode(readFileSync(await save('a.png', plotAs('Posterior of f', 'PNG'))));
    expect([png.width, new Set(new Uint32Array(png.data.slice().buffer)).size > 200]).toEqual([
      2884,
      true,
    ]);
    expect(text(await save('a.csv', plotAs('ln K', 'CSV')))).toMatch(/^mjd,.*ln_k_round_1/);
    await showTab(page, 'Report');
    const report = text(await save('a.html', () => press(page, 'HTML report')));
    expect(report).toMatch(/accept[^]*Survives[^]*<svg[^]*1 ToA \(RFI\)/);
    expect(report).not.toContain('<b>Survives');
    expect(text(await save('b.csv', () => press(page, 'CSV table')))).toMatch(
      /accept,"new; small"/,
    );
    expect(text(await save('a.tex', () => press(page, 'LaTeX table')))).toContain('\\begin{tab');
    // The glitch of 1991 is outside the section, and in the solution all the same.
    expect(text(await save('a.par', () => press(page, 'Par file')))).toMatch(
      /GLEP_1\s+48550[^]*GLEP_2\s+4863/,
    );
    expect(text(await save('a.tim', () => press(page, 'Tim file')))).toContain(' -pn ');

    const before = await everythingShown(page);
    expect(await page.title()).toMatch(/^● /);
    const path = join(folder, 'story.glitchscope');
    const second = await quitAndReopen(first, userData, path);
    expect(await everythingShown(second.page)).toEqual(before);
    expect(await second.page.title()).toBe('story – Glitchscope');
    expect(second.complaints).toEqual([]);

    // The command line gets the same from the same file.
    const [candidate] = glitchscopeJson(['search', path]).candidates;
    expect(before.list[0]).toContain(`ln K ${candidate.lnK.toFixed(1)}`);
    expect(candidate.vetoes.map(({ name }) => name)).toEqual(['bracketing-toas', 'dispersion']);
  });
});

describeNeeding(missingShared ?? missingDesktop, "the paper's story", () => {
  test('on real ToAs: the giant glitch of 2016', { timeout: 600_000 }, async () => {
    const [folder, userData] = [scratchFolder(), scratchFolder()];
    const first = await startApp(userData);
    const { app, page } = first;
    const { par, tim } = pathsOf('utmost/J0835-4510');
    const published = readJson(SHARED, 'data/glitches.json').clear.find(
      ({ set }) => set === 'J0835-4510',
    );

    // The later ToAs are held back, to be added when there are notes to lose.
    const isLate = (line: string) => Number(/\s(5\d{4})\.\d{8}/.exec(line)?.[1]) > 57800;
    const lines = text(tim).split('\n');
    writeFileSync(join(folder, 'early.tim'), lines.filter((line) => !isLate(line)).join('\n'));
    writeFileSync(join(folder, 'late.tim'), ['FORMAT 1', ...lines.filter(isLate)].join('\n'));
    await answerDialog(app, par, join(folder, 'early.tim'));
    await press(page, /^Open files/);
    await showTab(page, 'Search');
    await page.getByLabel('Search after each edit').uncheck();
    await region(page, 'Warnings')
      .getByText(/mo2gps.clk for Molonglo is missing/)
      .waitFor();
    await answerDialog(app, CLOCK_DIR);
    await press(page, 'Choose the clock folder…');
    await region(page, 'Warnings')
      .getByText(/mo2gps.clk/)
      .waitFor({ state: 'detached' });
    writeFileSync(join(folder, 'sections.csv'), 'from,to\n57600,57801\n');
    await dropFiles(page, join(folder, 'sections.csv'));
    await press(page, 'Run it now');
    await page.getByLabel('Search after each edit').check();
    await untilSearched(page);
    expect((await candidateTexts(page)).map(parseFloat)).toEqual([
      expect.closeTo(published.mjd, -1),
    ]);

    // What is drawn: the track of f steps up at the glitch.
    const drawnAt = () =>
      page.locator('[data-figure="search"] [data-drawn]').getAttribute('data-drawn');
    const followed = await drawnAt();
    await page.getByLabel('Follow').uncheck();
    await expect.poll(drawnAt, PATIENCE).not.toBe(followed);
    const [from, to] = await rangeOf(page, 'f');
    const glitchX = (published.mjd - from) / (to - from);
    const { track } = await marksIn(page, 'f');
    expect(mean(track.filter(({ x }) => x < glitchX - 0.05).map(({ y }) => y))).toBeLessThan(0.2);
    expect(mean(track.filter(({ x }) => x > glitchX + 0.05).map(({ y }) => y))).toBeGreaterThan(
      0.8,
    );

    const dispersion = page.getByRole('group', { name: 'Dispersion' });
    await dispersion.getByText('untested').waitFor();
    await dispersion.getByRole('checkbox').uncheck();
    await annotate(page, 'giant', 'December 2016');

    await showTab(page, 'DM');
    await page.getByText('DM cannot be measured from ToAs in one band.').waitFor();
    await page.getByLabel('Form').selectOption({ label: 'constant' });
    await enter(page, 'DM', '67.97');

    await showTab(page, 'Data');
    await press(page, 'Add a rule…');
    await page.getByLabel('Mask by').selectOption({ label: 'MJD' });
    await enter(page, 'From', '57630');
    await enter(page, 'To', '57640');
    await press(page, 'Add the rule');
    const masks = await region(page, 'Masks').innerText();
    expect(masks).toMatch(/Masks: [1-9]/);
    await answerDialog(app, join(folder, 'late.tim'));
    await chooseMenu(first, 'addToas');
    await page.getByText(/^\s*Added [1-9]/).waitFor();
    expect(await region(page, 'Masks').innerText()).toBe(masks);
    expect(Number((await sectionDates(page))[0].slice(6))).toBeGreaterThan(57900);
    await showTab(page, 'Search');
    await showTab(page, 'Section');
    await enter(page, 'Last MJD', '57850');

    await showTab(page, 'Fit');
    await page.getByLabel('Recovery').selectOption({ label: 'at least one' });
    await untilSearched(page);
    expect(await page.getByLabel('Notes', { exact: true }).inputValue()).toBe('December 2016');
    const fraction = await page
      .getByRole('row', { name: 'Δf/f' })
      .getByRole('cell')
      .first()
      .innerText();
    expect((parseFloat(fraction.slice(1)) * 1e-9) / published.fractional).toBeCloseTo(1, 1.5);

    const before = await everythingShown(page);
    writeFileSync(join(userData, 'settings.json'), '{}');
    const second = await quitAndReopen(first, userData, join(folder, 'vela.glitchscope'));
    expect(await everythingShown(second.page)).toEqual(before);
    expect(
      await region(second.page, 'Warnings')
        .getByText(/clock file/)
        .count(),
    ).toBe(0);
    expect(second.complaints).toEqual([]);
  });
});
