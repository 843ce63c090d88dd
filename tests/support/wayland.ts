import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { missingDesktop, onPath } from './windows';

export const missingWayland = missingDesktop ?? (onPath('weston') ? null : 'Weston on the PATH');

/** Runs a program until the test ends. Gives a way to wait for what it does, which fails if it dies. */
export function runDuringTest(command: string, args: string[], env: NodeJS.ProcessEnv) {
  const child = spawn(command, args, { env, detached: true, stdio: ['ignore', 'ignore', 'pipe'] });
  let log = '';
  child.stderr.on('data', (chunk) => (log += chunk));
  const closed = once(child, 'close');
  const hasEnded = () => child.exitCode !== null || child.signalCode !== null;
  onTestFinished(async () => {
    // Its whole group, so that no child of it still writes to a folder that is being removed.
    if (!hasEnded()) process.kill(-child.pid, 'SIGKILL');
    await closed;
  });
  return async function until(what: string, holds: (log: string) => boolean) {
    await vi.waitUntil(() => hasEnded() || holds(log), { timeout: 90_000 }).catch(() => {});
    if (!holds(log)) throw new Error(`${command} did not ${what}. It said:\n${log.slice(-3000)}`);
  };
}

/** Starts a compositor for one test, and gives the environment of a program that has no other display. */
export async function startWeston() {
  // A socket's path must be short.
  const folder = mkdtempSync(join(tmpdir(), 'weston-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const env = { ...process.env, XDG_RUNTIME_DIR: folder, WAYLAND_DISPLAY: undefined };
  // The headless backend has no keyboard, without which Electron 25 crashes. So it draws on the X display.
  const screen = ['--backend=x11-backend.so', '--use-pixman', '--width=1600', '--height=1000'];
  const rest = ['--no-config', '--idle-time=0', '--socket=wayland'];
  const until = runDuringTest('weston', [...screen, ...rest], env);
  await until(
    'start',
    (log) => existsSync(join(folder, 'wayland')) && log.includes('weston-desktop-shell'),
  );
  return { ...env, DISPLAY: undefined, WAYLAND_DISPLAY: 'wayland' };
}
