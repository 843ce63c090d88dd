import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { casePath } from '../support/cases';
import { glitchscopeJson, scratchFolder } from '../support/cli';
import { describeNeeding, missingShared } from '../support/needs';
import {
  answerDialog,
  answerSaveDialog,
  dropFiles,
  enter,
  launchApp,
  missingDesktop,
  showTab,
  untilSearched,
} from '../support/windows';

describeNeeding(missingShared ?? missingDesktop, 'the Limits tab', () => {
  test('runs, stops, resumes, saves, and agrees with the command line', async () => {
    const folder = scratchFolder();
    const [projectPath, jsonPath] = ['vela.glitchscope', 'limits.json'].map((name) =>
      join(folder, name),
    );
    const { app, page, complaints, kill } = await launchApp(scratchFolder());
    onTestFinished(async () => void (await kill()));
    const click = (name: string | RegExp) =>
      page.getByRole('button', { name, exact: true }).first().click();
    const row = page.getByRole('table', { name: 'Limits' }).getByRole('row').nth(1);
    const until = (state: string) => row.getByText(state, { exact: true }).waitFor();

    await answerDialog(
      app,
      ...['par', 'tim', 'ini'].map((end) => casePath('vela-quiet', `case.${end}`)),
    );
    await click(/^Open/);
    await untilSearched(page);
    await showTab(page, 'Limits');
    await until('not run');
    await page.getByLabel('Confidence').fill('120');
    await page.keyboard.press('Enter');
    await page.getByText(/Confidence must be from 50 to 99/).waitFor();
    await page.keyboard.press('Escape');

    await enter(page, 'Trials', '1500');
    await click('Find the limits');
    await until('running');
    await click('Stop');
    await until('unfinished');
    await click('Resume');
    await until('running');
    await click('Cancel');
    await until('unfinished');
    await click('Resume');
    await until('done');
    await click('Simulate other cadences');
    await page.getByText('1 of 1 done').waitFor();
    expect(await page.locator('main [data-figure]').count()).toBe(3);

    await answerSaveDialog(app, jsonPath);
    await click('JSON');
    await page.getByText(/^\s*Exported/).waitFor();
    await answerSaveDialog(app, projectPath);
    await click(/^Save/);
    await page.getByText(/^\s*Saved vela/).waitFor();
    const exported = JSON.parse(readFileSync(jsonPath, 'utf8'));
    const { sections, cadences } = glitchscopeJson(['limits', projectPath, '--cadences']);
    expect(exported).toMatchObject({ sections, cadences });
    expect(sections[0].trials).toBe(1500);

    const shown = await row.innerText();
    await enter(page, 'Seed', '2');
    await until('out of date');
    await click(/^Undo/);
    await until('done');

    await dropFiles(page, projectPath);
    await page.getByRole('tab', { name: 'Solution', selected: true }).waitFor();
    await showTab(page, 'Limits');
    await until('done');
    expect(await row.innerText()).toBe(shown);

    await enter(page, 'Seed', '2');
    await click(/^Save/);
    await page.getByText('Unsaved changes').waitFor({ state: 'detached' });
    await dropFiles(page, projectPath);
    await page.getByRole('tab', { name: 'Solution', selected: true }).waitFor();
    await showTab(page, 'Limits');
    await page.getByText('The saved limits are out of date').waitFor();
    await until('out of date');
    expect(complaints).toEqual([]);
  });
});
