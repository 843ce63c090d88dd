import { app, nativeTheme, type BrowserWindow } from 'electron';
import { availableParallelism } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { WindowEvent } from '#shared/protocol/channels';
import { WorkerPool } from '#shared/protocol/pool';
import { relayToPool } from '#shared/protocol/run-in-pool';
import type { Settings } from '#shared/protocol/settings';
import { surveyCalls } from '#shared/protocol/survey-calls';
import { referencePaths } from '../files/reference-data';
import { openSurveyFolder } from '../files/survey-folder';
import { Autosave } from './autosave';
import { Dialogs } from './dialogs';
import { downloadCall } from './download-call';
import { fileCalls } from './file-calls';
import { openGateway } from './gateway';
import { jobCalls } from './job-calls';
import { KnownFiles } from './known-files';
import { launchRequest } from './launch-request';
import { installMenu } from './menu';
import { PAGE_URL, registerPageScheme, servePage } from './page';
import { mayOpen } from './sandbox';
import { SettingsStore } from './settings';
import { spawnUtilityProcess } from './utility-processes';
import { createWindow } from './window';

const DIST_DIR = __dirname;
const PACKAGE_ROOT = dirname(DIST_DIR);

const { files: launchPaths, example, overrides } = launchRequest();
// A file manager gives an installed app its file as an argument, or on a Mac as an event.
if (app.isPackaged) {
  const paths = process.argv.slice(1).filter((word) => !word.startsWith('-'));
  launchPaths.push(
    ...paths.map((path) => (path.startsWith('file:') ? fileURLToPath(path) : resolve(path))),
  );
}
let openPath = (path: string): unknown => launchPaths.push(path);
app.on('open-file', (event, path) => {
  event.preventDefault();
  openPath(path);
});

function serve(window: BrowserWindow, store: SettingsStore): void {
  let settings: Settings = { ...store.settings, ...overrides };
  const change = (changed: Partial<Settings>): Settings => {
    store.change(changed);
    settings = { ...settings, ...changed };
    nativeTheme.themeSource = settings.theme;
    return settings;
  };
  const tell = (event: WindowEvent): void => {
    if (!window.isDestroyed()) window.webContents.send('event', event);
  };

  const pool = new WorkerPool(
    spawnUtilityProcess(join(DIST_DIR, 'worker.cjs')),
    () => settings.cores ?? availableParallelism(),
  );
  pool.warm();
  window.on('closed', () => pool.close());
  const run = relayToPool(pool, () => referencePaths(settings, PACKAGE_ROOT));
  const { cancelAll, ...jobs } = jobCalls(run, tell);

  const dialogs = new Dialogs(window);
  const autosave = new Autosave(join(app.getPath('userData'), 'autosave'));
  const known: KnownFiles = new KnownFiles(store, () => installMenu(known, tell));
  installMenu(known, tell);

  let edited = false;
  window.on('close', (event) => {
    if (!edited) return;
    event.preventDefault();
    tell({ type: 'command', command: 'close' });
  });
  // A page that cannot answer must not hold the window open. Its autosaved work is kept.
  window.on('unresponsive', () => (edited = false));
  window.webContents.on('render-process-gone', (_, { reason }) => {
    edited = false;
    cancelAll();
    if (['crashed', 'oom', 'killed'].includes(reason)) window.reload();
  });

  openGateway(window, {
    ...jobs,
    ...fileCalls(launchPaths, dialogs, known, autosave),
    ...surveyCalls(async () => {
      const [path] = await dialogs.open('survey');
      return path ? () => openSurveyFolder(path) : null;
    }),
    async launch() {
      openPath = (path) => tell({ type: 'open', fileId: known.admit(path).id });
      return {
        version: app.getVersion(),
        machineCores: availableParallelism(),
        defaultClockDir: referencePaths({}, PACKAGE_ROOT).clockDir,
        settings,
        example,
        unsaved: await autosave.start(),
      };
    },
    setEdited: (isEdited) => window.setDocumentEdited((edited = isEdited)),
    async closeWindow() {
      await autosave.clear();
      edited = false;
      window.close();
    },
    download: downloadCall(window),
    changeSettings: change,
    async choosePath(setting) {
      const [path] = await dialogs.open(setting);
      return path ? change({ [setting]: path }) : settings;
    },
  });
}

if (process.env.GLITCHSCOPE_USER_DATA) app.setPath('userData', process.env.GLITCHSCOPE_USER_DATA);
registerPageScheme();
app.on('window-all-closed', () => app.quit());
void app.whenReady().then(() => {
  if (!mayOpen()) return app.quit();
  servePage(join(DIST_DIR, 'page'));
  const store = new SettingsStore();
  nativeTheme.themeSource = store.settings.theme;
  const window = createWindow(DIST_DIR, store);
  serve(window, store);
  return window.loadURL(PAGE_URL);
});
