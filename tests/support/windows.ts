import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { _electron, chromium, type ElectronApplication, type Page } from 'playwright-core';
import { missingShared } from './needs';
import { CLI, ROOT, SHARED } from './paths';

export const onPath = (...names: string[]) =>
  names
    .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((dir) => join(dir, name)))
    .find(existsSync);

const browserPath = onPath('chromium', 'chromium-browser', 'google-chrome');
export const missingBrowser = browserPath ? null : 'Chromium on the PATH';
export const missingDesktop =
  missingShared ?? (process.env.DISPLAY ? null : 'a display (try xvfb-run -a npm test)');

export function electronFolder() {
  const script = join(SHARED, 'tools/electron-runtime');
  const { ELECTRON_OVERRIDE_DIST_PATH: given } = process.env;
  return given ?? execFileSync('bash', [script], { encoding: 'utf8' }).trim();
}

/** Collects what a page complains of, so that a test can require silence. */
export function complaintsOf(page: Page) {
  const complaints: string[] = [];
  page.on('pageerror', (error) => complaints.push(error.stack ?? error.message));
  page.on('console', (line) => line.type() === 'error' && complaints.push(line.text()));
  return complaints;
}

export async function launchApp(userData: string, launch = {}, env = {}) {
  const app = await _electron.launch({
    executablePath: join(electronFolder(), 'electron'),
    args: [ROOT],
    env: {
      ...process.env,
      TEMPO2: '',
      GLITCHSCOPE_USER_DATA: userData,
      GLITCHSCOPE_LAUNCH: JSON.stringify(launch),
      ...env,
    },
  });
  const page = await app.firstWindow();
  page.setDefaultTimeout(45_000);
  const child = app.process();
  // Its streams close only when every one of its processes has gone.
  const exited = once(child, 'close');
  /** Ends it as a crash would, with no question about unsaved work. */
  const kill = () => (child.kill('SIGKILL'), exited);
  return { app, page, complaints: complaintsOf(page), exited, kill };
}

/** Makes the next native dialog return these paths. */
export const answerDialog = (app: ElectronApplication, ...filePaths: string[]) =>
  app.evaluate(({ dialog }, paths) => {
    dialog.showOpenDialog = async () => ({ canceled: false, filePaths: paths });
  }, filePaths);

export const answerSaveDialog = (app: ElectronApplication, path: string) =>
  app.evaluate(({ dialog }, filePath) => {
    dialog.showSaveDialog = async () => ({ canceled: false, filePath });
  }, path);

/** Starts the command line as `npm start` does, with no display, and waits for its address. */
export async function startFallback(args: string[], extra = {}) {
  const env = { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '', TEMPO2: '', ...extra };
  const child = spawn(process.execPath, [CLI, ...args], { env });
  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    const read = (chunk: Buffer) => {
      output += chunk;
      const found = /http:\/\/\S+(?=\n)/.exec(output);
      if (found) resolve(found[0]);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('exit', () => reject(new Error(output)));
  });
  return { url, output, stop: () => (child.kill(), once(child, 'exit')) };
}

export const launchBrowser = () => chromium.launch({ executablePath: browserPath });

/** Until no job is left, and every section has its result. The time allowed only guards against a hang. */
export const untilSearched = (page: Page, timeout = 180_000) =>
  page.getByText(/^\s*Searched ([1-9]\d*) of \1 /).waitFor({ timeout });
export const rowsOf = (page: Page, list: 'Candidates' | 'Sections') =>
  page.getByRole('navigation').getByRole('region', { name: list }).locator('[aria-current]');
export const candidateTexts = (page: Page) => rowsOf(page, 'Candidates').allInnerTexts();
export const showTab = (page: Page, name: string) =>
  page.getByRole('tab', { name, exact: true }).click();

export async function enter(page: Page, label: string, text: string) {
  await page.getByRole('textbox', { name: label, exact: true }).fill(text);
  await page.keyboard.press('Enter');
  await page.keyboard.press('Escape');
}

/** Drops real files on the page, as a file manager would. */
export async function dropFiles(page: Page, ...paths: string[]) {
  const input = await page.evaluateHandle(() =>
    document.body.appendChild(
      Object.assign(document.createElement('input'), {
        type: 'file',
        multiple: true,
        hidden: true,
      }),
    ),
  );
  await input.setInputFiles(paths);
  await input.evaluate((element) => {
    const dataTransfer = new DataTransfer();
    for (const file of Array.from(element.files ?? [])) dataTransfer.items.add(file);
    element.remove();
    document.body.dispatchEvent(
      new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }),
    );
  });
}
