import { spawn } from 'node:child_process';
import { LAUNCH_VARIABLE, type LaunchRequest } from '../../app/launch-request';
import { PACKAGE_ROOT } from '../paths';
import { note } from '../terminal';
import { causeOfExit } from './cause-of-exit';
import { findElectron, type Found } from './electron';

/** An exit after this long is the app's own affair, not a failure to start. */
const START_UP_MS = 10_000;
const KEPT_CHARACTERS = 65_536;

/** Chromium refuses to run as root with its sandbox on. */
export const ELECTRON_FLAGS = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

/** Electron, if there is also a display for it. */
export function findDesktop(): Found {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  const hasDisplay = process.platform !== 'linux' || DISPLAY || WAYLAND_DISPLAY;
  return hasDisplay ? findElectron() : { obstacle: 'there is no display.' };
}

/** Runs the desktop app until it is closed. Returns why it cannot start, or null if it did. */
export async function runDesktop(request: LaunchRequest): Promise<string | null> {
  const found = findDesktop();
  if ('obstacle' in found) return found.obstacle;

  const env = {
    ...process.env,
    ELECTRON_RUN_AS_NODE: undefined,
    [LAUNCH_VARIABLE]: JSON.stringify(request),
  };
  const child = spawn(found.binary, [...ELECTRON_FLAGS, PACKAGE_ROOT], {
    env,
    stdio: ['ignore', 'inherit', 'pipe'],
  });
  const started = performance.now();
  let log = '';
  child.stderr.setEncoding('utf8');
  child.stderr.on('data', (chunk) => (log = (log + chunk).slice(-KEPT_CHARACTERS)));
  return new Promise((resolve) => {
    child.on('error', (error) => resolve(`Electron did not start (${error.message}).`));
    child.on('close', (code, signal) => {
      if (code === 0 || signal === 'SIGINT' || signal === 'SIGTERM') return resolve(null);
      const cause = `(exit ${code ?? signal}).\n${causeOfExit(log, found.binary)}`.trimEnd();
      if (performance.now() - started < START_UP_MS) {
        return resolve(`Electron did not start ${cause}`);
      }
      note(`The app stopped unexpectedly ${cause}`);
      process.exitCode = 1;
      resolve(null);
    });
  });
}
