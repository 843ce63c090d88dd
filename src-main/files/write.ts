import { constants } from 'node:fs';
import { access, mkdir, open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { withFile } from './read';

/** Makes the folder that files with this prefix go in. Done early, it saves a wasted search. */
export async function preparePrefix(prefix: string): Promise<void> {
  const folder = dirname(`${prefix}x`);
  await withFile(folder, () => mkdir(folder, { recursive: true }));
}

/** Writes each text to the prefix followed by its name, and returns the paths. */
export async function writeFiles(prefix: string, files: Record<string, string>): Promise<string[]> {
  await preparePrefix(prefix);
  for (const [name, text] of Object.entries(files)) {
    await withFile(prefix + name, () => writeFile(prefix + name, text));
  }
  return Object.keys(files).map((name) => prefix + name);
}

/**
 * Replaces a file in one step, so that a crash or a full disk leaves the old one whole. The new
 * content goes to a file beside it, which takes its name only when all of it is on the disk,
 * and has passed any `check`.
 */
export function writeAtomically(
  path: string,
  content: string | Uint8Array | Iterable<string> | AsyncIterable<Uint8Array>,
  check?: (draft: string) => Promise<void>,
): Promise<void> {
  return withFile(path, async () => {
    const target = await realpath(path).catch(() => path);
    const old = await stat(target).catch(() => null);
    // Renaming would put a plain file in the place of a device or a pipe.
    if (old && !old.isFile()) return writeFile(target, content);
    // Renaming would replace even a file that its owner has made read-only.
    if (old) await access(target, constants.W_OK);
    // The name need only be new.
    const draft = join(dirname(target), `.glitchscope-${Math.random().toString(36).slice(2)}.tmp`);
    try {
      const file = await open(draft, 'wx');
      try {
        if (old) await file.chmod(old.mode).catch(() => {});
        await writeFile(file, content);
        await file.sync();
      } finally {
        await file.close();
      }
      await check?.(draft);
      await rename(draft, target);
    } finally {
      await rm(draft, { force: true });
    }
  });
}
