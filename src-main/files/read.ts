import { open, realpath } from 'node:fs/promises';
import { dirname, isAbsolute, relative, resolve } from 'node:path';
import { InputError, messageOf } from '#shared/base/input-error';
import { decodeTextFile, type TextFile } from '#shared/formats/text';
import { collectTim, type TimSource } from '#shared/formats/tim-source';
import type { PulsarFiles } from '#shared/timing/pulsar';

/** JavaScript's longest string is not much longer. */
const MAX_TEXT_BYTES = 500e6;

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'this is a folder, not a file',
  ENOTDIR: 'this is not a folder',
  EEXIST: 'a file is in the way',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

/** Runs a file operation, and reports its failure as bad input that names the path. */
export async function withFile<T>(path: string, operation: () => Promise<T>): Promise<T> {
  try {
    return await operation();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code = '' } = error as NodeJS.ErrnoException;
    throw new InputError(CAUSES[code] ?? messageOf(error), { file: path });
  }
}

/** The whole of a file, or only a part. */
export function readBytes(path: string, maxBytes?: number, offset = 0): Promise<Uint8Array> {
  return withFile(path, async () => {
    const file = await open(path);
    try {
      if (maxBytes === undefined) return await file.readFile();
      const { buffer, bytesRead } = await file.read(new Uint8Array(maxBytes), 0, maxBytes, offset);
      return buffer.subarray(0, bytesRead);
    } finally {
      await file.close();
    }
  });
}

export async function readTextFile(path: string): Promise<TextFile> {
  const bytes = await readBytes(path);
  if (bytes.length > MAX_TEXT_BYTES) {
    throw new InputError(`the file is over ${MAX_TEXT_BYTES / 1e6} MB`, { file: path });
  }
  return decodeTextFile(path, bytes);
}

/** Reads the files that a tim file includes, each relative to the one that names it. */
function withIncludes(tim: TextFile): Promise<TimSource> {
  return collectTim(tim, async (written, from) => {
    const path = resolve(dirname(from.name), written);
    const real = await withFile(path, () => realpath(path));
    if (real === (await realpath(tim.name))) return tim;
    return readTextFile(isAbsolute(tim.name) ? real : relative('', real));
  });
}

export async function readPulsarFiles(parPath: string, timPath: string): Promise<PulsarFiles> {
  return { par: await readTextFile(parPath), tim: await withIncludes(await readTextFile(timPath)) };
}

/** Files of any kind, as the user picked or dropped them. */
export function readChosenFiles(paths: readonly string[]): Promise<TimSource[]> {
  return Promise.all(paths.map(async (path) => withIncludes(await readTextFile(path))));
}
