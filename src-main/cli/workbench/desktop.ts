import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { LAUNCH_VARIABLE, type LaunchRequest } from '../../app/launch-request';
import { PACKAGE_ROOT } from '../paths';
import { note } from '../terminal';

const DOWNLOAD_TIMEOUT_MS = 300_000;
/** An exit after this long is the app's own affair, not a failure to start. */
const START_UP_MS = 10_000;

type Found = { binary: string } | { obstacle: string };

function hasDisplay(): boolean {
  return (
    process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
  );
}

/** Electron's npm package holds no binary, and downloads one the first time that it is wanted. */
function findElectron(): Found {
  const { ELECTRON_OVERRIDE_DIST_PATH: override } = process.env;
  let folder: string;
  try {
    folder = dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    folder = '';
  }
  const installed = (): string => {
    const record = join(folder, 'path.txt');
    const name = folder && existsSync(record) ? readFileSync(record, 'utf8') : 'electron';
    return join(override ?? join(folder, 'dist'), name);
  };
  if (!override && !folder) return { obstacle: 'Electron is not installed' };
  if (!override && !existsSync(installed())) {
    note('Downloading Electron, which is needed only once…');
    spawnSync(process.execPath, [join(folder, 'install.js')], {
      stdio: 'ignore',
      timeout: DOWNLOAD_TIMEOUT_MS,
    });
  }
  if (existsSync(installed())) return { binary: installed() };
  return {
    obstacle: override
      ? `there is no Electron binary in ${override}`
      : "Electron's binary could not be downloaded",
  };
}

/** Runs the desktop app until it is closed. Returns why it cannot start, or null if it did. */
export async function runDesktop(request: LaunchRequest): Promise<string | null> {
  if (!hasDisplay()) return 'there is no display';
  const found = findElectron();
  if ('obstacle' in found) return found.obstacle;

  // Chromium refuses to run as root with its sandbox on.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const env = {
    ...process.env,
    ELECTRON_RUN_AS_NODE: undefined,
    [LAUNCH_VARIABLE]: JSON.stringify(request),
  };
  const child = spawn(found.binary, [...flags, PACKAGE_ROOT], {
    env,
    stdio: ['ignore', 'inherit', 'pipe'],
  });
  const started = performance.now();
  let lastWords = '';
  child.stderr.on('data', (chunk) => (lastWords = (lastWords + chunk).slice(-2000)));
  return new Promise((resolve) => {
    child.on('error', (error) => resolve(`Electron did not start (${error.message})`));
    child.on('close', (code, signal) => {
      if (code === 0 || signal === 'SIGINT' || signal === 'SIGTERM') return resolve(null);
      const cause = lastWords.trim().split('\n').at(-1) || `exit ${code ?? signal}`;
      if (performance.now() - started < START_UP_MS) {
        return resolve(`Electron did not start (${cause})`);
      }
      note(`The app stopped unexpectedly: ${cause}`);
      process.exitCode = 1;
      resolve(null);
    });
  });
}
