import { execFileSync, spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { _electron, chromium, type ElectronApplication, type Page } from 'playwright-core';
import { findElectron } from '../../src-main/cli/workbench/electron';
import { missingShared, onWindows } from './needs';
import { CLI, ROOT, SHARED } from './paths';

export const onPath = (...names: string[]) =>
  names
    .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((dir) => join(dir, name)))
    .find(existsSync);

const browserPath =
  onPath('chromium', 'chromium-browser', 'google-chrome') ??
  [
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    'C:/Program Files/Google/Chrome/Application/chrome.exe',
  ].find(existsSync);
export const missingBrowser = browserPath ? null : 'Chromium on the PATH';

const hasOwnElectron =
  process.env.ELECTRON_OVERRIDE_DIST_PATH ||
  existsSync(join(ROOT, 'node_modules/electron/path.txt'));
const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY;
export const missingDesktop =
  (hasOwnElectron || !missingShared ? null : 'Electron (try npx glitchscope --install-desktop)') ??
  (hasDisplay ? null : 'a display (try xvfb-run -a npm test)');

/** The one that the product would take, if that needs no download. Otherwise the test runtime. */
export function electronBinary(): string {
  if (hasOwnElectron) return (findElectron() as { binary: string }).binary;
  const script = join(SHARED, 'tools/electron-runtime');
  return join(execFileSync('bash', [script], { encoding: 'utf8' }).trim(), 'electron');
}

/** Collects what a page complains of, so that a test can require silence. */
export function complaintsOf(page: Page) {
  const complaints: string[] = [];
  page.on('pageerror', (error) => complaints.push(error.stack ?? error.message));
  page.on('console', (line) => line.type() === 'error' && complaints.push(line.text()));
  return complaints;
}

/** On Windows, Playwright's child is a shell, which the app would outlive. */
const killTree = (child: ChildProcess) =>
  onWindows ? spawnSync('taskkill', ['/pid', `${child.pid}`, '/t', '/f']) : child.kill('SIGKILL');

export async function launchApp(userData: string, launch = {}, env = {}) {
  const app = await _electron.launch({
    executablePath: electronBinary(),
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
  const kill = () => (killTree(child), exited);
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
export async function startFallback(args: string[], extra = {}, cli = CLI) {
  // Only Linux can lack a display.
  const nothing = { DISPLAY: '', WAYLAND_DISPLAY: '', ELECTRON_OVERRIDE_DIST_PATH: '/nowhere' };
  const env = { ...process.env, ...nothing, TEMPO2: '', ...extra };
  const child = spawn(process.execPath, [cli, ...args], { env });
  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    const read = (chunk: Buffer) => {
      output += chunk;
      const found = /(?<=workbench is at )\S+(?=\n)/.exec(output);
      if (found) resolve(found[0]);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('exit', () => reject(new Error(output)));
  });
  const closed = once(child, 'close');
  /** Gives all that it said, since its two streams may arrive in either order. */
  const stop = async () => (child.kill(), await closed, output);
  return { url, output, stop };
}

export const launchBrowser = () => chromium.launch({ executablePath: browserPath });

/** Until no job is left, and every section has its result. The time allowed only guards against a hang. */
export const untilSearched = (page: Page, timeout = 180_000) =>
  page
    .locator('footer')
    .getByText(/^\s*Searched ([1-9]\d*) of \1 /)
    .waitFor({ timeout });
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
