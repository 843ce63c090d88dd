import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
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
