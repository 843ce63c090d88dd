import { basename } from 'node:path';
import type { Page } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { answerSaveDialog, launchApp } from './windows';

export const PATIENCE = { timeout: 20_000 };

/** The app, which is ended when the test is. */
export async function startApp(userData: string, launch = {}, env = {}) {
  const started = await launchApp(userData, launch, env);
  onTestFinished(async () => void (await started.kill()));
  await started.page.getByRole('contentinfo').waitFor();
  return started;
}

export const press = (page: Page, name: string | RegExp) =>
  page
    .getByRole('button', { name, exact: typeof name === 'string' })
    .first()
    .click();

export const region = (page: Page, name: string) => page.getByRole('region', { name, exact: true });

export const chooseMenu = ({ app }, id: string) =>
  app.evaluate(({ Menu }, id) => Menu.getApplicationMenu().getMenuItemById(id).click(), id);

/** Does something that writes a file through the save dialog, and waits for the app to say so. */
export async function written({ app, page }, path: string, act: () => Promise<unknown>) {
  await answerSaveDialog(app, path);
  await act();
  await page.getByText(new RegExp(`(Saved|Exported) ${basename(path)}`)).waitFor();
  return path;
}
