import { app, dialog, nativeTheme, type BrowserWindow, type OpenDialogOptions } from 'electron';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import type { WindowEvent } from '#shared/protocol/channels';
import type { JobRequest } from '#shared/protocol/jobs';
import { WorkerPool } from '#shared/protocol/pool';
import { runInPool } from '#shared/protocol/run-in-pool';
import type { PathSetting, Settings } from '#shared/protocol/settings';
import { readChosenFiles } from '../files/read';
import { referencePaths } from '../files/reference-data';
import { openGateway } from './gateway';
import { launchRequest } from './launch-request';
import { installMenu } from './menu';
import { SettingsStore } from './settings';
import { spawnUtilityProcess } from './utility-processes';
import { createWindow } from './window';

const DIST_DIR = __dirname;
const PACKAGE_ROOT = dirname(DIST_DIR);
const ANY_FILE = { name: 'All files', extensions: ['*'] };

const DIALOGS: Record<PathSetting | 'files', OpenDialogOptions> = {
  files: {
    title: 'Open a par and a tim file',
    properties: ['openFile', 'multiSelections'],
    filters: [{ name: 'Timing files', extensions: ['par', 'eph', 'tim', 'toa', 'ini'] }, ANY_FILE],
  },
  clockDir: { title: 'Choose the folder of clock files', properties: ['openDirectory'] },
  ephemeris: {
    title: 'Choose an ephemeris',
    properties: ['openFile'],
    filters: [{ name: 'SPK ephemerides', extensions: ['bsp'] }, ANY_FILE],
  },
};

function serve(window: BrowserWindow, store: SettingsStore): void {
  const { files, example, overrides } = launchRequest();
  let settings: Settings = { ...store.settings, ...overrides };
  const change = (changed: Partial<Settings>): Settings => {
    store.change(changed);
    settings = { ...settings, ...changed };
    nativeTheme.themeSource = settings.theme;
    return settings;
  };
  nativeTheme.themeSource = settings.theme;

  const pool = new WorkerPool(
    spawnUtilityProcess(join(DIST_DIR, 'worker.cjs')),
    () => settings.cores ?? availableParallelism(),
  );
  const run = runInPool(pool, () => referencePaths(settings, PACKAGE_ROOT));
  pool.warm();
  window.on('closed', () => pool.close());

  const running = new Map<number, AbortController>();
  const tell = (event: WindowEvent): void => {
    if (!window.isDestroyed()) window.webContents.send('event', event);
  };
  const ask = async (options: OpenDialogOptions): Promise<string[]> => {
    const { canceled, filePaths } = await dialog.showOpenDialog(window, options);
    return canceled ? [] : filePaths;
  };

  installMenu((command) => tell({ type: 'menu', command }));
  openGateway(window, {
    launch: () => ({
      version: app.getVersion(),
      machineCores: availableParallelism(),
      defaultClockDir: referencePaths({}, PACKAGE_ROOT).clockDir,
      settings,
      example,
    }),
    launchFiles: () => readChosenFiles(files),
    chooseFiles: async () => readChosenFiles(await ask(DIALOGS.files)),
    readDropped: readChosenFiles,
    changeSettings: change,
    async choosePath(setting) {
      const [path] = await ask(DIALOGS[setting]);
      return path ? change({ [setting]: path }) : settings;
    },
    runJob({ id, name, request }) {
      const controller = new AbortController();
      running.set(id, controller);
      return run(name, request as unknown as JobRequest<typeof name>, {
        signal: controller.signal,
        onProgress: (progress) => tell({ type: 'progress', id, progress }),
      }).finally(() => running.delete(id));
    },
    cancelJob(id) {
      running.get(id)?.abort();
      return null;
    },
  });
}

if (process.env.GLITCHSCOPE_USER_DATA) app.setPath('userData', process.env.GLITCHSCOPE_USER_DATA);
app.on('window-all-closed', () => app.quit());
void app.whenReady().then(() => {
  const store = new SettingsStore();
  const window = createWindow(DIST_DIR, store);
  serve(window, store);
  return window.loadFile(join(DIST_DIR, 'page', 'index.html'));
});
