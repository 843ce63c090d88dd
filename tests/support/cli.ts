import { spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { CLI } from './paths';

export function glitchscope(args: string[], options: { cwd?: string; env?: object } = {}) {
  const env = { ...process.env, TEMPO2: '', ...options.env };
  return spawnSync(process.execPath, [CLI, ...args], {
    ...options,
    env,
    encoding: 'utf8',
    maxBuffer: 1e9,
  });
}

/** Runs a command that must succeed, and returns its JSON. */
export function glitchscopeJson(args: string[], options = {}) {
  const { status, stdout, stderr } = glitchscope([...args, '--json'], options);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** A folder with these files, which goes when the test ends. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}) {
  // On macOS the temporary folder is behind a link, and on Windows it may have a short name.
  const folder = mkdtempSync(join(realpathSync.native(tmpdir()), 'glitchscope é '));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}
