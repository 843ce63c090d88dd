import { projectText } from '#shared/project/file';
import type { CallHandlers } from '#shared/protocol/channels';
import { WorkerPool } from '#shared/protocol/pool';
import { runInPool } from '#shared/protocol/run-in-pool';
import { settingsFrom, type Settings } from '#shared/protocol/settings';
import { surveyCalls } from '#shared/protocol/survey-calls';
import { version } from '../../package.json';
import ephemerisUrl from '../../resources/de405.bsp?url';
import type { Host, HostCall } from './host';
import { pageAutosave } from './page-autosave';
import { download, pickFiles, readFiles } from './page-files';
import { pickSurveyFolder } from './page-survey';
import { spawnWebWorker, type PageSources } from './web-workers';

const STORAGE_KEY = 'glitchscope-settings';

/** Of two clock files that are as good, the first is used, so their order must not be the browser's. */
const byPath = ([a]: [string, File], [b]: [string, File]): number => (a < b ? -1 : 1);

function storedSettings(): Settings {
  try {
    return settingsFrom(JSON.parse(localStorage.getItem(STORAGE_KEY) ?? '{}'));
  } catch {
    return settingsFrom({});
  }
}

/** The host of the static page: Web Workers, and only the files that the user hands over. */
export function pageHost(): Host {
  const bundled = new URL(ephemerisUrl, location.href).href;
  const machineCores = navigator.hardwareConcurrency || 1;
  const sources: PageSources = { clockFolder: null, ephemeris: bundled, catalogue: null };
  let settings = storedSettings();
  const pool = new WorkerPool(
    spawnWebWorker(
      () => new Worker(new URL('./page-worker.ts', import.meta.url), { type: 'module' }),
    ),
    () => settings.cores ?? machineCores,
  );
  pool.warm();

  let edited = false;
  addEventListener('beforeunload', (event) => edited && event.preventDefault());
  const { findUnsaved, ...autosave } = pageAutosave();

  const handlers: CallHandlers<HostCall> = {
    ...autosave,
    ...surveyCalls(pickSurveyFolder),
    launch: async () => ({
      version,
      machineCores,
      defaultClockDir: null,
      settings,
      example: location.hash === '#example',
      unsaved: await findUnsaved(),
    }),
    launchFiles: () => ({ files: [] }),
    chooseFiles: async () => readFiles(await pickFiles('files')),
    download: () => [],
    recentFiles: () => [],
    readKnown: () => ({ files: [] }),
    saveProject({ project, stem }) {
      return { id: 0, name: download(`${stem}.glitchscope`, projectText(project)), folder: '' };
    },
    exportFile: ({ stem, ending, content }) => download(`${stem}.${ending}`, content),
    setEdited: (isEdited) => void (edited = isEdited),
    closeWindow: () => close(),
    changeSettings(change) {
      settings = { ...settings, ...change };
      if (change.clockDir === null) sources.clockFolder = null;
      if (change.ephemeris === null) sources.ephemeris = bundled;
      if (change.catalogue === null) sources.catalogue = null;
      localStorage.setItem(
        STORAGE_KEY,
        JSON.stringify({ cores: settings.cores, theme: settings.theme }),
      );
      return settings;
    },
    async choosePath(setting) {
      const files = await pickFiles(setting === 'clockDir' ? 'folder' : 'file');
      if (files.length === 0) return settings;
      const label = files[0].webkitRelativePath.split('/')[0] || files[0].name;
      const within = (file: File): [string, File] => [
        file.webkitRelativePath.slice(label.length + 1),
        file,
      ];
      if (setting === 'clockDir') {
        sources.clockFolder = { label, files: files.map(within).sort(byPath) };
      } else sources[setting] = files[0];
      return (settings = { ...settings, [setting]: label });
    },
  };
  return {
    remembersPaths: false,
    canDownload: false,
    call: async (name, argument) => handlers[name](argument),
    readDropped: readFiles,
    listen() {},
    run: runInPool(pool, () => sources),
  };
}
