import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { promisify } from 'node:util';
import { afterAll, onTestFinished } from 'vitest';

/** As in a user's shell: without the variables and the PATH that `npm run` sets for the checkout. */
const USER_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(':')
    .filter((dir) => !dir.includes('node_modules/.bin'))
    .join(':'),
  ELECTRON_OVERRIDE_DIST_PATH: undefined,
  TEMPO2: '',
};

export async function run(command: string, args: string[], cwd: string, extra = {}) {
  const env = { ...USER_ENV, ...extra };
  return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 1e8 })).stdout;
}

/** A folder outside the checkout, which goes when the suite ends. */
export function suiteFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'glitchscope-package-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Waits for the example's first glitch, which is at MJD 48550.37. */
export const firstCandidate = (page: Page) =>
  page
    .getByText(/\b485(4\d|50)\.\d/)
    .first()
    .innerText({ timeout: 120_000 });

/** Opens the example from the first screen. */
export async function searchExample(page: Page) {
  await page
    .getByRole('button', { name: /example/i })
    .first()
    .click();
  await firstCandidate(page);
}

/** Starts a program for the length of a test, and waits until it prints an address. */
export function addressFrom(
  command: string,
  args: string[],
  address: RegExp,
  options: { cwd: string; env?: object },
) {
  const child = spawn(command, args, { cwd: options.cwd, env: { ...USER_ENV, ...options.env } });
  const exited = once(child, 'exit');
  onTestFinished(async () => void (child.kill(), await exited));
  let output = '';
  return new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        const found = address.exec((output += chunk));
        if (found) resolve(found[0]);
      });
    }
    exited.then(() => reject(new Error(output)), reject);
  });
}
